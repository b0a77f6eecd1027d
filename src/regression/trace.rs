//! The intermediate values of one point's regression, for the page to show.

use super::{Fit, Given, Method, OwnRule, Regressor, Rule, Sparse, Walked, weight};
use crate::base::linalg::{dot, length};
use serde::Serialize;

/// Everything that decides one point's neighbours. The optimality conditions (Lemma 2.1) can be read from it:
/// `correlations[j]` equals `lambda · weights[j]` if j is a neighbour, and is no larger otherwise.
#[derive(Clone, Debug, Serialize)]
pub struct Trace {
    /// The coefficients c~ of step one.
    pub first_step: Sparse,
    /// The penalty of the last step, if it has one.
    pub lambda: Option<f64>,
    /// The weight w_j of every point.
    pub weights: Vec<f64>,
    /// The final coefficients c.
    pub coefficients: Sparse,
    /// Every point's correlation |y_jᵀz| with the residual z = y_i − Yc, and 0 for the point itself.
    pub correlations: Vec<f64>,
    /// The point's length, ‖y_i‖.
    pub length: f64,
    /// The residual's length, ‖z‖.
    pub residual: f64,
}

impl Regressor {
    /// Regresses point `i`, and returns the intermediate values too.
    pub fn trace(&self, i: usize, rule: &Rule) -> Trace {
        let fit = self.fit(i, rule);
        let given = &rule.given;
        if let Some(own) = &given.own {
            let earlier = Given { own: Some(OwnRule { rounds: own.rounds - 1, ..own.clone() }), ..given.clone() };
            let before = self.fit(i, &Rule { method: rule.method, given: earlier }).coefficients;
            let (usual, listed) = own.weights(&before, given.epsilon).unwrap_or((1.0, Vec::new()));
            let all: Sparse = (0..self.points().count()).map(|j| (j, usual)).chain(listed).collect();
            return self.working(i, fit, &all);
        }
        if rule.method == Method::Ensc && given.l1_ratio > 0.0 {
            // The ridge raises each neighbour's threshold, just as a weight above 1 would.
            let raised = |&(j, value): &(usize, f64)| (j, 1.0 + (1.0 / given.l1_ratio - 1.0) * value.abs());
            return self.working(i, fit.clone(), &fit.coefficients.iter().map(raised).collect::<Sparse>());
        }
        let weighted = |&(j, value): &(usize, f64)| Some((j, weight(value, rule.epsilon()?)));
        self.working(i, fit.clone(), &fit.first_step.iter().filter_map(weighted).collect::<Vec<_>>())
    }

    /// The trace of point `i`, from a finished run of `ordered`.
    pub(crate) fn visited(&self, i: usize, Walked { fits, visits }: &Walked) -> Trace {
        let visit = visits.iter().find(|visit| visit.point == i && fits[i].lambda.is_some());
        self.working(i, fits[i].clone(), visit.map_or(&[], |visit| &visit.weights))
    }

    /// The trace of point `i`, from its fit and its weights. Every weight that is not `listed` is 1.
    pub(crate) fn working(&self, i: usize, fit: Fit, listed: &[(usize, f64)]) -> Trace {
        let residual = self.solver.residual(i, &fit.coefficients);
        let unit = self.unit();
        let mut correlations: Vec<f64> =
            self.points().rows().map(|point| dot(point, &residual) * unit * unit).collect();
        let mut weights = vec![1.0; correlations.len()];
        listed.iter().for_each(|&(j, weight)| weights[j] = weight);
        // The constraint Σc = 1 adds its multiplier to every correlation. Any neighbour tells what that is.
        if let Some(&(j, value)) = fit.coefficients.first().filter(|first| first.0 < self.solver.summed()) {
            let multiplier = (fit.lambda.unwrap_or(0.0) * weights[j]).copysign(value) - correlations[j];
            correlations[..self.solver.summed()].iter_mut().for_each(|correlation| *correlation += multiplier);
        }
        correlations.iter_mut().for_each(|correlation| *correlation = correlation.abs());
        correlations[i] = 0.0;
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
