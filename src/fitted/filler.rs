//! Estimates the missing values of a new point from its other values alone, by probabilistic PCA (Tipping and Bishop).

use crate::base::completion::ridged;
use crate::base::error::Result;
use crate::base::linalg::principal::quick_principal;
use crate::base::linalg::{add_scaled, dot, length, scale};
use crate::base::matrix::spread;
use crate::{Matrix, Points};
use serde::{Deserialize, Serialize};

const SAMPLE: usize = 500;
const RANK: usize = 12;
/// Wider points get the means.
const MOST_COLUMNS: usize = 2500;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Filler {
    means: Vec<f64>,
    /// What each column is divided by.
    spreads: Vec<f64>,
    /// The leading directions, each times the deviation along it.
    loadings: Option<Points>,
    noise: f64,
}

impl Filler {
    /// From points that have no gaps.
    pub(super) fn new(points: &Matrix) -> Result<Self> {
        let rows = spread(points.count(), SAMPLE);
        let mut means = vec![0.0; points.dimension()];
        rows.iter().for_each(|&i| points.entries(i, |j, x| means[j] += x / rows.len() as f64));
        let rank = RANK.min(points.dimension() / 2).min(rows.len() / 4);
        if rank == 0 || points.dimension() > MOST_COLUMNS {
            return Ok(Self { means, spreads: Vec::new(), loadings: None, noise: 0.0 });
        }
        let mut columns = points.dense(&rows).centred().transposed();
        let spreads: Vec<f64> = columns.rows().map(|column| length(column).clamp(1e-150, 1e150)).collect();
        columns
            .rows_mut()
            .zip(&spreads)
            .for_each(|(column, spread)| column.iter_mut().for_each(|x| *x = (*x / spread).clamp(-1.0, 1.0)));
        let mut leading = quick_principal(&columns.transposed(), rank)?;
        let values = &leading.singular_values;
        let noise =
            ((dot(columns.values(), columns.values()) - dot(values, values)) / (means.len() - rank) as f64).max(1e-9);
        leading
            .directions
            .rows_mut()
            .zip(values)
            .for_each(|(row, value)| scale(row, (value * value - noise).max(0.0).sqrt()));
        Ok(Self { means, spreads, loadings: Some(leading.directions), noise })
    }

    pub(super) fn fill(&self, point: &mut [f64]) {
        let mut estimate = vec![0.0; point.len()];
        if let Some(loadings) = self.loadings.as_ref().filter(|_| point.iter().any(|x| x.is_nan())) {
            let seen = |j: usize, value: f64| if point[j].is_nan() { 0.0 } else { value };
            let own = Points::from_fn(loadings.count(), point.len(), |k, j| seen(j, loadings.row(k)[j]));
            let centred: Vec<f64> = (0..point.len())
                .map(|j| seen(j, ((point[j] - self.means[j]) / self.spreads[j]).clamp(-1e6, 1e6)))
                .collect();
            let weights = ridged(&own, self.noise, own.rows().map(|loading| dot(loading, &centred)).collect());
            loadings.rows().zip(weights).for_each(|(loading, weight)| add_scaled(&mut estimate, weight, loading));
            estimate.iter_mut().zip(&self.spreads).for_each(|(x, spread)| *x *= spread);
        }
        for ((x, mean), offset) in point.iter_mut().zip(&self.means).zip(estimate).filter(|entry| entry.0.0.is_nan()) {
            *x = mean + offset;
        }
    }

    pub(super) fn is_sound(&self, dimension: usize) -> bool {
        self.means.len() == dimension
            && self.loadings.iter().all(|own| [own.dimension(), self.spreads.len()] == [dimension; 2])
    }
}
