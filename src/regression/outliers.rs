//! Finds the points that lie on no subspace, by how much their regressions cost (Soltanolkotabi and Candès).

use super::{Regressor, Rule, Sparse};
use crate::Points;
use crate::base::linalg::{dot, to_unit_length};
use serde::Serialize;

/// A point is beyond the inliers if its log score is this many of their standard deviations above their mean.
const BEYOND: f64 = 3.0;
/// The least standard deviation that is assumed, so that very tight subspaces do not make the others look like outliers.
const LEAST_SPREAD: f64 = 0.1;
/// A random direction passes as an inlier about this often.
const CHANCE: f64 = 0.05;
const HIGHEST: f64 = 1e6;

/// The points that lie on no subspace.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Outliers {
    /// For each point, the ℓ1 norm of its coefficients for each unit of its length that they explain. It is 1 if its
    /// neighbours lie on its own line, and large for an outlier.
    pub scores: Vec<f64>,
    /// The points that are taken for outliers.
    pub points: Vec<usize>,
}

impl Outliers {
    /// `links` gives a point's coefficients. A point that has none is judged by the five at the smallest angles to it.
    ///
    /// An outlier must fail two tests. No other point is nearer to it in angle than a random direction would find one
    /// (Heckel and Bölcskei), and its score is far above those of the points that pass that test. The first test keeps a
    /// subspace of high dimension from being taken for outliers, and it holds however many outliers there are.
    pub(crate) fn find<'a>(mut points: Points, links: impl Fn(usize) -> &'a [(usize, f64)]) -> Self {
        let (count, dimension) = (points.count(), points.dimension());
        let lengths: Vec<f64> = points.rows_mut().map(to_unit_length).collect();
        let regressor = Regressor::for_nearest(points);
        let nearest: Vec<Sparse> = regressor.fit_all(&Rule::tsc(5)).into_iter().map(|fit| fit.coefficients).collect();
        let score = |i: usize| {
            let (mut cost, mut explained) = (0.0, 0.0);
            for &(j, value) in if links(i).is_empty() { &nearest[i][..] } else { links(i) } {
                cost += (value * lengths[j]).abs();
                explained += value * lengths[j] * dot(regressor.points().row(i), regressor.points().row(j));
            }
            (cost / explained.abs()).min(HIGHEST)
        };
        let scores: Vec<f64> = (0..count).map(score).collect();

        // The chance that a random direction has a sine below s to a given point is at most s^(n − 1).
        let sine = libm::pow(CHANCE / count as f64, 1.0 / (dimension as f64 - 1.0));
        let is_near = |&i: &usize| nearest[i].iter().any(|link| 1.0 - link.1 * link.1 < sine * sine);
        let logs: Vec<f64> = (0..count).filter(is_near).map(|i| libm::log(scores[i])).collect();
        let mean = logs.iter().sum::<f64>() / logs.len() as f64;
        let spread = (logs.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / logs.len() as f64).sqrt();
        let is_beyond = |i: usize| libm::log(scores[i]) > mean + BEYOND * spread.max(LEAST_SPREAD);
        // If hardly any point passes, the data is too crowded to tell.
        let points = (0..count).filter(|i| 20 * logs.len() >= count && !is_near(i) && is_beyond(*i)).collect();
        Self { scores, points }
    }
}
