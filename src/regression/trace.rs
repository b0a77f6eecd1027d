//! One point's way through the method, for display.

use super::{Fit, Regressor, Rule, Sparse, weight};
use crate::base::linalg::{dot, length};
use serde::Serialize;

/// Everything that decides one point's neighbours. Lemma 2.1 can be read from it:
/// `correlations[j]` equals `lambda · weights[j]` on the support, and is no larger off it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Trace {
    /// c~.
    pub first_step: Sparse,
    /// The penalty of the last step, if it has one.
    pub lambda: Option<f64>,
    /// w_j for every point.
    pub weights: Vec<f64>,
    /// c.
    pub coefficients: Sparse,
    /// |y_jᵀz| for every point, and 0 for the point itself.
    pub correlations: Vec<f64>,
    /// ‖y_i‖.
    pub length: f64,
    /// ‖z‖.
    pub residual: f64,
}

impl Regressor {
    /// Regresses point `i` and keeps the working.
    pub fn trace(&self, i: usize, rule: Rule) -> Trace {
        self.working(i, self.fit(i, rule), rule.sigma_and_epsilon().1)
    }

    /// The working behind a fit of point `i`, which was weighted if there is an ε.
    pub(crate) fn working(&self, i: usize, fit: Fit, epsilon: Option<f64>) -> Trace {
        let residual = self.solver.residual(i, &fit.coefficients);
        let unit = self.unit();
        let mut correlations: Vec<f64> =
            self.points().rows().map(|point| dot(point, &residual).abs() * unit * unit).collect();
        correlations[i] = 0.0;
        let mut weights = vec![1.0; correlations.len()];
        if let Some(epsilon) = epsilon {
            fit.first_step.iter().for_each(|&(j, value)| weights[j] = weight(value, epsilon));
        }
        Trace {
            weights,
            first_step: fit.first_step,
            lambda: fit.lambda,
            coefficients: fit.coefficients,
            correlations,
            length: length(self.points().row(i)) * unit,
            residual: length(&residual) * unit,
        }
    }
}
