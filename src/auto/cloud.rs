//! Tells groups from one cloud. Any cloud can be cut, so the data's cuts are compared with those of a reference cloud
//! of the same shape that has no clusters. That is the gap statistic (Tibshirani, Walther and Hastie), on conductance.

use super::clean;
use super::graphs::Graphs;
use super::neighbours::{Scaling, blend, distance_views};
use super::space::{Space, spread};
use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{length, orthonormalize, scale};
use crate::base::random::{Random, Stream};
use crate::spectral::tree::Tree;

/// For a few numbers of clusters, the logarithm of how much more costly the reference's cut is than the data's.
pub(super) fn gaps(graphs: &Graphs, scaling: Scaling) -> Result<Vec<f64>> {
    let chosen = spread(graphs.data.sample, 500);
    let space = graphs.scaled(scaling)?.select(&chosen);
    let costs = |space: &Space| -> Vec<f64> {
        let tree = Tree::of_rows(&blend(&distance_views(space)));
        let counts = [2, 3, 4, 6, 9, 14, 20].into_iter().filter(|&count| 3 * count <= chosen.len());
        let conductances = counts.map(|count| tree.conductance(&tree.cut(count)).min(0.99));
        conductances.map(|conductance| libm::log(conductance / (1.0 - conductance) + 0.01)).collect()
    };
    let points = graphs.data.measured(
        &chosen.iter().map(|&place| graphs.data.order[place]).collect::<Vec<_>>(),
        scaling == Scaling::Columns,
    );
    let reference = reference(points, &space, scaling)?;
    Ok(costs(&reference).into_iter().zip(costs(&space)).map(|(cloud, own)| cloud - own).collect())
}

/// The largest gap, after averaging over the scalings.
pub(super) fn largest(gaps: &[Vec<f64>]) -> f64 {
    (0..gaps[0].len()).map(|k| gaps.iter().map(|own| own[k]).sum::<f64>() / gaps.len() as f64).fold(0.0, f64::max)
}

/// A Gaussian cloud with the same singular values. Random bits and counts are lumpier than any Gaussian, so for such
/// data the cloud starts from its own columns, each shuffled.
fn reference(points: Points, space: &Space, scaling: Scaling) -> Result<Space> {
    let (count, mut random) = (points.count(), Random::new(scaling as u32, Stream::Cloud));
    let mut directions = Points::zeros(space.values.len().min(count), count);
    random.fill_normal(directions.values_mut());
    let columns = clean::columns(&points);
    if columns.iter().filter(|column| column.spread > 0.0).map(|column| column.at_ends - 0.6).sum::<f64>() > 0.0 {
        let mut shuffled = points.transposed();
        for column in shuffled.rows_mut() {
            (1..count).for_each(|i| column.swap(i, random.below(i + 1)));
        }
        let own = scaling.space(shuffled.transposed())?.coordinates.transposed();
        directions.rows_mut().zip(own.rows()).for_each(|(direction, own)| direction.copy_from_slice(own));
    }
    for direction in directions.rows_mut() {
        let mean = direction.iter().sum::<f64>() / count as f64;
        direction.iter_mut().for_each(|x| *x -= mean);
    }
    orthonormalize(&mut directions);
    directions
        .rows_mut()
        .zip(space.coordinates.transposed().rows())
        .for_each(|(direction, own)| scale(direction, length(own)));
    Ok(Space { values: space.values[..directions.count()].to_vec(), coordinates: directions.transposed() })
}
