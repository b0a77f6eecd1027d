//! The graph for groups that are not subspaces: who is near whom, by the vote of six views.
//!
//! Nobody has said what the numbers measure, so they are scaled in three ways. Each scaling is seen on its leading
//! centred directions, as they are and half whitened. A pair that is near in every view gets the strongest edge.

use super::data::{Data, spread};
use super::space::{Space, mean};
use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{ascending, length, normalize, scale, squared_distance};
use crate::base::sparse::{Sparse, sort_by_point};
use crate::graph::Graph;
use crate::regression::{Fit, Regressor, Rule, Trace};
use std::ops::Range;

pub(super) const NAME: &str = "nearest points in six views";
/// The directions kept, as is usual for single cells and for images.
pub(super) const RANK: usize = 50;
/// The powers of the singular values in the two views of a scaling.
const POWERS: [f64; 2] = [1.0, 0.5];
/// The largest pieces of a graph that get edges between them.
const MOST_BRIDGED: usize = 300;
/// A column whose range is below this share of its size varies by rounding alone.
const CONSTANT: f64 = 1e-10;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scaling {
    /// Without the points' lengths, which are brightness or word count. With few coordinates the length is too
    /// large a part of the data to drop, so in D dimensions its power 2/D stays.
    Directions,
    /// The same after a square root, which evens out counts and intensities. Values of both signs stay as they are.
    Roots,
    /// Each column in units of its own spread, for tables of unlike measurements.
    Columns,
}

pub(super) const SCALINGS: [Scaling; 3] = [Scaling::Directions, Scaling::Roots, Scaling::Columns];

impl Scaling {
    pub(super) fn space(self, mut points: Points) -> Result<Space> {
        let has_signs = points.values().iter().any(|&x| x < 0.0);
        match self {
            Self::Columns => standardize(&mut points),
            Self::Roots if has_signs => {}
            Self::Roots | Self::Directions => {
                if self == Self::Roots {
                    points.values_mut().iter_mut().for_each(|x| *x = x.sqrt());
                }
                let power = (1.0 - 2.0 / points.dimension() as f64).max(0.0);
                points.rows_mut().for_each(|point| scale(point, libm::pow(length(point).max(1e-150), -power)));
            }
        }
        Space::centred(points, RANK)
    }
}

/// Divides each column by the geometric mean of its range and its standard deviation. The deviation alone would
/// blow up a column that is nearly always zero, and the range alone would silence one with a single wild value.
pub(super) fn standardize(points: &mut Points) {
    let means = mean(points);
    let mut columns = vec![(f64::INFINITY, f64::NEG_INFINITY, 0.0); points.dimension()];
    for point in points.rows() {
        for ((column, &x), mean) in columns.iter_mut().zip(point).zip(&means) {
            *column = (column.0.min(x), column.1.max(x), column.2 + (x - mean) * (x - mean));
        }
    }
    let factor = |&(low, high, squares): &(f64, f64, f64)| {
        let spread = ((high - low) * (squares / points.count() as f64).sqrt()).sqrt();
        let size = low.abs().max(high.abs());
        1.0 / if high - low > CONSTANT * size && spread > 1e-100 { spread } else { size.max(1e-100) }
    };
    let factors: Vec<f64> = columns.iter().map(factor).collect();
    points.rows_mut().for_each(|point| point.iter_mut().zip(&factors).for_each(|(x, factor)| *x *= factor));
}

/// The angle between points that are lifted by their typical radius acts as distance near the centre, and as angle
/// far from it. That keeps points near the centre from being everybody's neighbours.
fn view(space: &Space, power: f64) -> Regressor {
    let flat = space.weighted(RANK, |value| libm::pow(value, power));
    let (lift, last) = (length(flat.values()) / (flat.count() as f64).sqrt(), flat.dimension());
    let mut lifted = Points::from_fn(flat.count(), last + 1, |i, k| if k < last { flat.row(i)[k] } else { lift });
    lifted.rows_mut().for_each(normalize);
    Regressor::for_nearest(lifted)
}

/// The neighbours that each of so many points keeps.
pub(super) fn neighbours_among(points: usize) -> usize {
    (((points as f64).sqrt() / 2.5).round() as usize).clamp(6, 15)
}

/// The weights of some points' neighbours in one scaling. In each view they fall with the rank, and sum to 1.
pub(super) fn neighbours(space: &Space, points: Range<usize>) -> Vec<Sparse> {
    let by_rank = |mut cosines: Sparse| -> Sparse {
        cosines.retain(|entry| entry.1 > 0.0);
        let order = ascending(&cosines.iter().map(|entry| -entry.1).collect::<Vec<_>>());
        let total: f64 = (0..order.len()).map(|rank| 1.0 / (rank + 2) as f64).sum();
        order.iter().enumerate().map(|(rank, &k)| (cosines[k].0, 1.0 / (rank + 2) as f64 / total)).collect()
    };
    let of_view = |view: Regressor| -> Vec<Sparse> {
        let rule = Rule::Tsc { neighbours: neighbours_among(space.count()) };
        view.fit_range(points.clone(), rule).into_iter().map(|fit| by_rank(fit.coefficients)).collect()
    };
    let each: Vec<Vec<Sparse>> = POWERS.into_iter().map(|power| of_view(view(space, power))).collect();
    blend(&each)
}

/// The mean of several lists of neighbours.
pub(super) fn blend(lists: &[Vec<Sparse>]) -> Vec<Sparse> {
    let of_point = |i: usize| -> Sparse {
        let mut all: Sparse = lists.iter().flat_map(|list| &list[i]).copied().collect();
        sort_by_point(&mut all);
        // An unstable sort may order equal points differently on another machine, so the sum is made exact.
        let exact = |weight: f64| (weight * 65536.0 * 65536.0).round() / (65536.0 * 65536.0);
        let mean = |run: &[(usize, f64)]| run.iter().map(|entry| exact(entry.1)).sum::<f64>() / lists.len() as f64;
        all.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, mean(run))).collect()
    };
    (0..lists[0].len()).map(of_point).collect()
}

/// The neighbours of the input's points `sample`, with faint edges between the pieces of their graph. Those fall
/// steeply with distance, so that where pieces must be joined, the nearest are.
pub(super) fn bridged(mut rows: Vec<Sparse>, data: &Data, sample: &[usize]) -> Vec<Sparse> {
    let mut pieces = Graph::from_coefficients(rows.iter().map(Vec::as_slice)).pieces();
    pieces.truncate(MOST_BRIDGED);
    let centre =
        |piece: &Vec<usize>| mean(&data.unscaled(&spread(piece, 100).iter().map(|&i| sample[i]).collect::<Vec<_>>()));
    let centres: Vec<Vec<f64>> = pieces.iter().map(centre).collect();
    let pairs = || (0..pieces.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
    let apart: Vec<f64> = pairs().map(|(a, b)| squared_distance(&centres[a], &centres[b]) + 1e-30).collect();
    let least = apart.iter().copied().fold(f64::INFINITY, f64::min);
    for ((a, b), apart) in pairs().zip(apart) {
        let shares = (pieces[a].len() as f64 / rows.len() as f64) * (pieces[b].len() as f64 / rows.len() as f64);
        rows[pieces[a][0]].push((pieces[b][0], 1e-6 * shares * libm::pow(least / apart, 4.0)));
    }
    rows
}

/// One point's weights, with what they leave of it in the first view.
pub(super) fn trace(spaces: &[&Space], point: usize) -> Trace {
    let lists: Vec<Vec<Sparse>> = spaces.iter().map(|space| neighbours(space, point..point + 1)).collect();
    let coefficients = blend(&lists).swap_remove(0);
    view(spaces[0], POWERS[0]).working(point, Fit { coefficients, ..Fit::default() }, &[])
}
