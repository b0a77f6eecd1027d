//! One point's way through the method, for display.

use super::dictionary::Dictionary;
use super::homotopy::{Path, Stop};
use super::{Regressor, Rule, Sparse};
use crate::linalg::{dot, length};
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
    /// An inner product of scaled points, in the original units.
    fn squared_units(&self, value: f64) -> f64 {
        value * self.unit * self.unit
    }

    /// The LASSO's coefficients of point `i` at each of the falling `stations`, and at every knot between them.
    pub fn lasso_path(&self, i: usize, stations: &[f64]) -> Vec<(f64, Sparse)> {
        let mut path = Path::new(&self.whole, i, &[]);
        let mut solutions = Vec::new();
        for &station in stations {
            while path.step(Stop::Penalty(station / self.unit / self.unit)) {
                if !solutions.is_empty() {
                    solutions.push((self.squared_units(path.lambda), path.coefficients()));
                }
            }
            solutions.push((station, path.coefficients()));
        }
        solutions
    }

    /// Regresses point `i` and keeps the working.
    pub fn trace(&self, i: usize, rule: Rule) -> Trace {
        let fit = self.fit(i, rule);
        let epsilon = if let Rule::TwoStep { epsilon, .. } = rule { epsilon } else { None };
        let residual = super::steps::residual(&self.whole, i, &fit.coefficients);
        let mut correlations: Vec<f64> =
            self.points().rows().map(|point| self.squared_units(dot(point, &residual).abs())).collect();
        correlations[i] = 0.0;
        let mut weights = vec![1.0; correlations.len()];
        super::weights(&fit.first_step, epsilon).into_iter().for_each(|(j, weight)| weights[j] = weight);
        Trace {
            weights,
            first_step: fit.first_step,
            lambda: fit.lambda,
            coefficients: fit.coefficients,
            correlations,
            length: self.whole.lengths()[i] * self.unit,
            residual: length(&residual) * self.unit,
        }
    }
}
