//! Tells groups from one cloud. Any cloud can be cut, so the data's cuts are compared with those of a reference cloud
//! of the same shape that has no clusters. That is the gap statistic (Tibshirani, Walther and Hastie), on conductance.

use super::clean;
use super::data::Measure;
use super::graphs::Graphs;
use super::neighbours::{blend, distance_views};
use crate::base::error::Result;
use crate::base::linalg::{add_scaled, length, orthonormalize, scale};
use crate::base::matrix::{all, spread};
use crate::base::random::{Random, Stream};
use crate::prepare::{Cleaning, Space};
use crate::spectral::tree::Tree;
use crate::{Matrix, Points};

/// The reference is drawn this many times, since one cloud may be easy or hard to cut by chance.
const DRAWS: usize = 3;

/// For a few numbers of clusters, the logarithm of how much more costly the reference's cut is than the data's.
pub(super) fn gaps(graphs: &Graphs, measure: Measure) -> Result<Vec<f64>> {
    let chosen = spread(graphs.data.sample, 500);
    let space = graphs.scaled(measure)?.select(&chosen);
    let costs = |space: &Space| -> Vec<f64> {
        let tree = Tree::of_rows(&blend(&distance_views(space)));
        let counts = [2, 3, 4, 6, 9, 14, 20].into_iter().filter(|&count| 3 * count <= chosen.len());
        let conductances = counts.map(|count| tree.conductance(&tree.cut(count)).min(0.99));
        conductances.map(|conductance| libm::log(conductance / (1.0 - conductance) + 0.01)).collect()
    };
    let (points, mut random) = (graphs.data.points.select(&chosen), Random::new(measure as u32, Stream::Cloud));
    let mut gaps: Vec<f64> = costs(&space).iter().map(|own| -own).collect();
    for _ in 0..DRAWS {
        add_scaled(&mut gaps, 1.0 / DRAWS as f64, &costs(&reference(graphs, &points, &space, measure, &mut random)?));
    }
    Ok(gaps)
}

/// The largest gap, after averaging over the measures.
pub(super) fn largest(gaps: &[Vec<f64>]) -> f64 {
    (0..gaps[0].len()).map(|k| gaps.iter().map(|own| own[k]).sum::<f64>() / gaps.len() as f64).fold(0.0, f64::max)
}

/// A Gaussian cloud with the same singular values. Random bits and counts are lumpier than any Gaussian, so for such
/// data the cloud starts from its own columns, each shuffled.
fn reference(graphs: &Graphs, points: &Matrix, space: &Space, measure: Measure, random: &mut Random) -> Result<Space> {
    let count = points.count();
    let mut directions = Points::zeros(space.values.len().min(count), count);
    random.fill_normal(directions.values_mut());
    let (scaling, as_it_is) = (graphs.data.scaling(measure), Cleaning { unit: 1.0, wild: Vec::new(), sparse: false });
    let columns = clean::columns(points, &all(count), &as_it_is).into_iter().zip(&scaling.factors);
    if columns.filter(|(own, factor)| own.spread * *factor > 0.0).map(|(own, _)| own.at_ends - 0.6).sum::<f64>() > 0.0 {
        let (columns, mut rows, mut entries) = (points.transposed(), all(count), Vec::new());
        for j in 0..columns.count() {
            let mut dealt = 0;
            columns.entries(j, |_, x| {
                rows.swap(dealt, dealt + random.below(count - dealt));
                entries.push((rows[dealt], j, x));
                dealt += 1;
            });
        }
        let shuffled =
            Matrix::of_entries(count, points.dimension(), entries).mapped(&rows, points.is_sparse(), |_, x| x);
        let own = Space::new(scaling.apply(&shuffled, &rows), space.values.len(), true)?.coordinates.transposed();
        directions.rows_mut().zip(own.rows()).for_each(|(direction, own)| direction.copy_from_slice(own));
    }
    directions = directions.transposed().centred().transposed();
    orthonormalize(&mut directions);
    directions
        .rows_mut()
        .zip(space.coordinates.transposed().rows())
        .for_each(|(direction, own)| scale(direction, length(own)));
    Ok(Space { values: space.values[..directions.count()].to_vec(), coordinates: directions.transposed() })
}
