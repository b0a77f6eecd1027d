//! The methods' steps for one point, on any dictionary that holds it.

use super::dictionary::{Dictionary, Whole};
use super::homotopy::{Path, Stop};
use super::{Fit, Notes, Rule, Sparse, greedy, penalty, tolerance, weights};
use crate::linalg::{add_scaled, length};

/// What makes a step's result that of the whole data: no point outside the dictionary may have
/// |y_jᵀz| at or above the threshold, where z is the residual of these coefficients.
pub(super) struct Condition {
    pub(super) coefficients: Sparse,
    pub(super) threshold: f64,
    /// Whether the threshold is to be multiplied by ‖y_j‖.
    pub(super) per_length: bool,
}

pub(super) struct Steps<'a> {
    pub(super) whole: &'a Whole,
    pub(super) dictionary: &'a dyn Dictionary,
    /// The points were divided by this. Every σ and λ outside this type is in the original units.
    pub(super) unit: f64,
    pub(super) target: usize,
    /// Filled only if it is `Some`.
    pub(super) conditions: Option<Vec<Condition>>,
}

impl Steps<'_> {
    pub(super) fn fit(&mut self, rule: Rule) -> Fit {
        let (dictionary, target) = (self.dictionary, self.target);
        let unit = self.unit;
        let mut require = |coefficients: &dyn Fn() -> Sparse, threshold| self.require(coefficients, threshold, true);
        match rule {
            Rule::Omp { neighbours, sigma } => {
                let tau = tolerance(sigma) / unit;
                Fit {
                    coefficients: greedy::matching_pursuit(dictionary, target, neighbours, tau, &mut require),
                    ..Fit::default()
                }
            }
            Rule::Tsc { neighbours } => Fit {
                coefficients: greedy::thresholding(dictionary, target, neighbours, &mut require),
                ..Fit::default()
            },
            Rule::L1 { sigma } => self.first_step(sigma),
            Rule::Lasso { lambda } => self.lasso(lambda, &[], Fit::default()),
            Rule::TwoStep { sigma, epsilon } => {
                let first = self.first_step(sigma);
                self.second_step(first, sigma, epsilon)
            }
        }
    }

    fn require(&mut self, coefficients: &dyn Fn() -> Sparse, threshold: f64, per_length: bool) {
        if let Some(conditions) = &mut self.conditions {
            conditions.push(Condition { coefficients: coefficients(), threshold, per_length });
        }
    }

    fn first_step(&mut self, sigma: f64) -> Fit {
        let tau = tolerance(sigma) / self.unit;
        let target_length = self.whole.lengths()[self.target];
        // A point scaled to unit length is 1 only up to rounding, and must not slip past τ = 1.
        if target_length <= tau * (1.0 + 1e-12) {
            let notes = Notes(if target_length > 0.0 { Notes::WITHIN_TOLERANCE } else { 0 });
            return Fit { notes, ..Fit::default() };
        }
        let mut path = Path::new(self.dictionary, self.target, &[]);
        path.descend(Stop::Residual(tau));
        let coefficients = path.coefficients();
        self.require(&|| coefficients.clone(), path.lambda, false);
        let mut notes = Notes::default();
        notes.note_path(&path);
        let short = path.lambda == 0.0
            && length(&residual(self.whole, self.target, &coefficients)) > tau + 1e-7 * target_length;
        notes.note(Notes::UNREACHABLE, short);
        let lambda = Some(path.lambda * self.unit * self.unit).filter(|lambda| lambda.is_finite());
        Fit { first_step: coefficients.clone(), lambda, coefficients, notes }
    }

    pub(super) fn second_step(&mut self, first: Fit, sigma: f64, epsilon: Option<f64>) -> Fit {
        match penalty(sigma, &first.first_step) {
            Some(lambda) => self.lasso(lambda, &weights(&first.first_step, epsilon), first),
            None => Fit { lambda: None, ..first },
        }
    }

    pub(super) fn lasso(&mut self, lambda: f64, weights: &[(usize, f64)], mut fit: Fit) -> Fit {
        let (mut path, scaled) = (Path::new(self.dictionary, self.target, weights), lambda / self.unit / self.unit);
        path.descend(Stop::Penalty(scaled));
        fit.notes.note_path(&path);
        let coefficients = path.coefficients();
        self.require(&|| coefficients.clone(), scaled, false);
        Fit { lambda: Some(lambda), coefficients, ..fit }
    }
}

/// z = y_i − Yc, the solution of the dual problem (2.1).
pub(super) fn residual(whole: &Whole, i: usize, coefficients: &[(usize, f64)]) -> Vec<f64> {
    let mut residual = whole.points.row(i).to_vec();
    coefficients.iter().for_each(|&(j, value)| add_scaled(&mut residual, -value, whole.points.row(j)));
    residual
}
