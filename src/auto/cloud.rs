//! Whether points are one cloud. A cut can always be found, so it is held against the cuts of a cloud of the same shape.

use super::nearness::neighbours;
use super::space::Space;
use crate::Points;
use crate::base::linalg::{length, normalize, orthonormalize, scale};
use crate::base::random::{Random, Stream};
use crate::spectral::tree::Tree;

/// The numbers of clusters at which the cuts are compared.
const COUNTS: [usize; 7] = [2, 3, 4, 6, 9, 14, 20];
/// Directions within this factor of the strongest give the cloud its outline.
const STRONG: f64 = 3.0;
/// The data is judged on at most this many points.
const SAMPLE: usize = 512;
/// The contrast that any cloud can reach.
const BY_LUCK: f64 = 0.2;
/// More, over the number of its strong directions: a box is not a ball.
const BY_SHAPE: f64 = 0.7;
/// And more, over the root of the number of points.
const BY_SIZE: f64 = 1.5;

/// How far the contrasts in all the scalings exceed chance, at the count where they do so most.
pub(super) fn evidence(contrasts: &[Vec<f64>]) -> f64 {
    let mean = |place: usize| contrasts.iter().map(|contrast| contrast[place]).sum::<f64>() / contrasts.len() as f64;
    (0..contrasts[0].len()).map(mean).fold(-1.0, f64::max)
}

fn strong_directions(space: &Space) -> usize {
    space.values.iter().filter(|&&value| STRONG * value >= space.values[0]).count()
}

/// For each count, the logarithm of how much more a cloud's cut leaks than the data's, less what chance explains.
pub(super) fn contrast(space: &Space, seed: u32) -> Vec<f64> {
    let space = space.thinned(SAMPLE, usize::MAX);
    let leaks = |space: &Space| -> Vec<f64> {
        let tree = Tree::of_rows(&neighbours(space, 0..space.count()));
        let counts = COUNTS.into_iter().filter(|&count| 4 * count <= space.count());
        // One point's edges are the least that a leak can be measured to.
        counts.map(|count| tree.leak(&tree.cut(count)) + 1.0 / space.count() as f64).collect()
    };
    let chance = BY_LUCK + BY_SHAPE / strong_directions(&space) as f64 + BY_SIZE / (space.count() as f64).sqrt();
    leaks(&look_alike(&space, seed))
        .into_iter()
        .zip(leaks(&space))
        .map(|(cloud, own)| libm::log(cloud / own) - chance)
        .collect()
}

/// Points in random directions with the same singular values. Along the strong directions their radii have the data's
/// mean and spread, so that a shell, such as the unit points of one subspace, is held against a shell.
fn look_alike(space: &Space, seed: u32) -> Space {
    let (count, rank) = (space.count(), space.values.len().min(space.count()));
    let mut columns = Points::zeros(rank, count);
    let mut random = Random::new(seed, Stream::Cloud);
    random.fill_normal(columns.values_mut());
    orthonormalize(&mut columns);
    let mut white = columns.transposed();
    // Along one direction alone, equal radii would copy a pair of clusters.
    let strong = strong_directions(space).max(2);
    if strong <= rank {
        let radii: Vec<f64> = space.weighted(strong, |_| 1.0).rows().map(length).collect();
        let mean = radii.iter().sum::<f64>() / count as f64;
        let spread = (radii.iter().map(|radius| (radius - mean) * (radius - mean)).sum::<f64>() / count as f64).sqrt();
        let mut offsets = vec![0.0; count];
        random.fill_normal(&mut offsets);
        for (point, offset) in white.rows_mut().zip(offsets) {
            normalize(&mut point[..strong]);
            scale(&mut point[..strong], mean + spread * offset);
        }
    }
    let mut columns = white.transposed();
    for (column, own) in columns.rows_mut().zip(space.coordinates.transposed().rows()) {
        normalize(column);
        scale(column, length(own));
    }
    Space { coordinates: columns.transposed(), values: space.values[..rank].to_vec() }
}
