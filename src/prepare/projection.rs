//! The options `pca` and `affine`, kept as data so that a saved model can do the same to new points.

use crate::base::error::Result;
use crate::base::linalg::length;
use crate::base::linalg::principal::principal;
use crate::{Matrix, Points};
use serde::{Deserialize, Serialize};

/// What is done to the points, in this order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Projection {
    /// The power of two by which they are divided.
    pub(crate) unit: f64,
    /// The leading singular directions, one a row, on which they are projected.
    directions: Option<Points>,
    /// A last coordinate that they all get.
    constant: Option<f64>,
}

impl Projection {
    pub(crate) const NONE: Self = Self { unit: 1.0, directions: None, constant: None };

    /// Fits a projection to some points, and gives them projected.
    pub(super) fn new(mut points: Points, unit: f64, pca: Option<usize>, affine: bool) -> Result<(Points, Self)> {
        points.values_mut().iter_mut().for_each(|value| *value /= unit);
        let directions = pca.map(|rank| principal(&points, rank)).transpose()?.map(|leading| leading.directions);
        let points = on(points, directions.as_ref());
        // A constant of the points' own size keeps the result independent of their units.
        let constant = affine.then(|| length(points.values()) / (points.count() as f64).sqrt());
        Ok((extended(points, constant), Self { unit, directions, constant }))
    }

    /// Some of the points, projected.
    pub(crate) fn apply(&self, points: &Matrix, rows: &[usize]) -> Matrix {
        if *self == Self::NONE {
            return points.select(rows);
        }
        // The points of the fit were below 2. The bound keeps sums of far larger ones finite.
        let points = points.mapped(rows, false, |_, x| (x / self.unit).clamp(-1e100, 1e100)).into_points();
        extended(on(points, self.directions.as_ref()), self.constant).into()
    }

    /// The dimension that points of this dimension get, unless it was made for another.
    pub(crate) fn output(&self, dimension: usize) -> Option<usize> {
        let (from, to) = self.directions.as_ref().map_or((dimension, dimension), |own| (own.dimension(), own.count()));
        (from == dimension).then_some(to + usize::from(self.constant.is_some()))
    }
}

fn on(points: Points, directions: Option<&Points>) -> Points {
    directions.map(|directions| points.inner_products(directions)).unwrap_or(points)
}

fn extended(points: Points, constant: Option<f64>) -> Points {
    let Some(constant) = constant else { return points };
    Points::from_fn(points.count(), points.dimension() + 1, |i, j| points.row(i).get(j).copied().unwrap_or(constant))
}
