//! One point's way through the method, for display.

use super::{Fit, Order, Regressor, Rule, Sparse, Visit, weight};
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
        if let Rule::Ordered { sigma, epsilon } = rule {
            let first = self.fit_alone(0..self.points().count(), rule);
            return self.visited(i, &self.ordered(first, sigma, epsilon, Order::Neighbours));
        }
        let (fit, epsilon) = (self.fit(i, rule), rule.sigma_and_epsilon().1);
        let weighted = |&(j, value): &(usize, f64)| Some((j, weight(value, epsilon?)));
        self.working(i, fit.clone(), &fit.first_step.iter().filter_map(weighted).collect::<Vec<_>>())
    }

    /// The same from a finished run of `ordered`.
    pub(crate) fn visited(&self, i: usize, (fits, visits): &(Vec<Fit>, Vec<Visit>)) -> Trace {
        let visit = visits.iter().find(|visit| visit.point == i && fits[i].lambda.is_some());
        self.working(i, fits[i].clone(), visit.map_or(&[], |visit| &visit.weights))
    }

    /// The working behind a fit of point `i`. Every weight that is not `listed` is 1.
    pub(crate) fn working(&self, i: usize, fit: Fit, listed: &[(usize, f64)]) -> Trace {
        let residual = self.solver.residual(i, &fit.coefficients);
        let unit = self.unit();
        let mut correlations: Vec<f64> =
            self.points().rows().map(|point| dot(point, &residual).abs() * unit * unit).collect();
        correlations[i] = 0.0;
        let mut weights = vec![1.0; correlations.len()];
        listed.iter().for_each(|&(j, weight)| weights[j] = weight);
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
