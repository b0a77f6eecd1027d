//! Any cloud can be cut, so the data's cuts are compared with those of a Gaussian cloud of the same shape. That is the gap
//! statistic (Tibshirani, Walther and Hastie), on conductance.

use super::neighbours::{distances, votes};
use crate::Points;
use crate::base::linalg::{length, orthonormalize, scale};
use crate::base::matrix::spread;
use crate::base::random::{Random, Stream};
use crate::spectral::tree::Tree;

const SAMPLE: usize = 400;
const COUNTS: [usize; 7] = [2, 3, 4, 6, 9, 14, 20];

/// The logarithm of how much more costly the cloud's cut is than that of the points, at the count where that is most.
pub(super) fn gap(points: &Points) -> f64 {
    let points = points.select(&spread(points.count(), SAMPLE));
    let count = points.count();
    let costs = |points: &Points| {
        let tree = Tree::of_rows(&votes(&distances(points)));
        let counts = COUNTS.into_iter().filter(move |clusters| 3 * clusters <= count);
        let conductances = counts.map(move |clusters| tree.graph.conductance(&tree.cut(clusters)).min(0.99));
        conductances.map(|conductance| libm::log(conductance / (1.0 - conductance) + 0.01))
    };
    let mut cloud = Points::zeros(count, points.dimension().min(count));
    Random::new(0, Stream::Cloud).fill_normal(cloud.values_mut());
    let mut columns = cloud.centred().transposed();
    orthonormalize(&mut columns);
    columns.rows_mut().zip(points.transposed().rows()).for_each(|(column, own)| scale(column, length(own)));
    costs(&columns.transposed()).zip(costs(&points)).map(|(cloud, own)| cloud - own).fold(0.0, f64::max)
}
