//! The points in their leading singular coordinates, from which every candidate is made.

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::principal::principal;
use crate::base::linalg::{ascending, dot, normalize};
use crate::base::random::{Random, Stream};

/// Unit points as Y ≈ U S Vᵀ, in an order that depends on the points alone.
pub(super) struct Space {
    /// The input's index of each point.
    pub(super) order: Vec<usize>,
    /// U S.
    coordinates: Points,
    /// The non-zero singular values.
    pub(super) values: Vec<f64>,
}

impl Space {
    /// Keeps at most `rank` directions.
    pub(super) fn new(points: &Points, rank: usize) -> Result<Self> {
        // Sorting along a fixed direction makes every later seed and tie blind to the order of the rows.
        let mut direction = vec![0.0; points.dimension()];
        Random::new(0, Stream::Order).fill_normal(&mut direction);
        let mut unit = points.clone();
        unit.rows_mut().for_each(normalize);
        let order = ascending(&unit.rows().map(|point| dot(point, &direction).abs()).collect::<Vec<_>>());
        let unit = unit.select(&order);
        let leading = principal(&unit, rank)?;
        let values: Vec<f64> = leading.singular_values.into_iter().take_while(|&value| value > 0.0).collect();
        let directions = leading.directions.select(&(0..values.len()).collect::<Vec<_>>());
        Ok(Self { order, coordinates: unit.inner_products(&directions), values })
    }

    pub(super) fn count(&self) -> usize {
        self.order.len()
    }

    /// The number of leading directions that hold this share of the energy.
    pub(super) fn rank_holding(&self, share: f64) -> usize {
        let mut missing = share * dot(&self.values, &self.values);
        let is_needed = |value: &&f64| {
            let needed = missing > 0.0;
            missing -= *value * *value;
            needed
        };
        self.values.iter().take_while(is_needed).count()
    }

    /// At most `most` of the points, evenly spread along the order.
    pub(super) fn thinned(&self, most: usize) -> Self {
        let kept: Vec<usize> = (0..self.count()).step_by(self.count().div_ceil(most)).collect();
        Self {
            order: kept.iter().map(|&k| self.order[k]).collect(),
            coordinates: self.coordinates.select(&kept),
            values: self.values.clone(),
        }
    }

    /// The rows of U·gain(S) on the first `rank` directions, at unit length.
    pub(super) fn filtered(&self, rank: usize, gain: impl Fn(f64) -> f64) -> Points {
        let factors: Vec<f64> = self.values.iter().take(rank).map(|&value| gain(value) / value).collect();
        let mut points = Points::from_fn(self.count(), factors.len(), |i, k| self.coordinates.row(i)[k] * factors[k]);
        points.rows_mut().for_each(normalize);
        points
    }

    /// U S^½: halfway to white, where a few strong directions no longer drown the rest.
    pub(super) fn half_white(&self) -> Points {
        self.filtered(usize::MAX, f64::sqrt)
    }

    /// The position in this order of each of the input's points. It must hold them all.
    pub(super) fn positions(&self) -> Vec<usize> {
        let mut positions = vec![0; self.count()];
        self.order.iter().enumerate().for_each(|(position, &i)| positions[i] = position);
        positions
    }
}
