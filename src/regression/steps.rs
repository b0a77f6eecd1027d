//! The methods' steps for one point, on any dictionary that holds it.

use super::dictionary::{Dictionary, Whole};
use super::homotopy::Stop;
use super::problem::{Problem, Solution};
use super::{Fit, Notes, Rule, Sparse, greedy, penalty, sort_by_point, tolerance, weights};
use crate::linalg::{add_scaled, wide};

/// A fit, or the step whose support grew too large for the path.
pub(super) type Outcome = Result<Fit, Box<Problem>>;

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
    /// The size of support at which a path gives up.
    pub(super) most: usize,
    /// Filled only if it is `Some`.
    pub(super) conditions: Option<Vec<Condition>>,
}

impl Steps<'_> {
    pub(super) fn fit(&mut self, rule: Rule) -> Outcome {
        let (dictionary, target) = (self.dictionary, self.target);
        let unit = self.unit;
        let mut require = |coefficients: &dyn Fn() -> Sparse, threshold| self.require(coefficients, threshold, true);
        match rule {
            Rule::Omp { neighbours, sigma } => {
                let tau = tolerance(sigma) / unit;
                let coefficients = greedy::matching_pursuit(dictionary, target, neighbours, tau, &mut require);
                Ok(Fit { coefficients, ..Fit::default() })
            }
            Rule::Tsc { neighbours } => {
                let coefficients = greedy::thresholding(dictionary, target, neighbours, &mut require);
                Ok(Fit { coefficients, ..Fit::default() })
            }
            Rule::L1 { sigma } => self.first_step(sigma),
            Rule::Lasso { lambda } => self.lasso(lambda, Vec::new(), Fit::default()),
            Rule::TwoStep { sigma, epsilon } => {
                let first = self.first_step(sigma)?;
                self.second_step(first, sigma, epsilon)
            }
        }
    }

    fn require(&mut self, coefficients: &dyn Fn() -> Sparse, threshold: f64, per_length: bool) {
        if let Some(conditions) = &mut self.conditions {
            conditions.push(Condition { coefficients: coefficients(), threshold, per_length });
        }
    }

    fn first_step(&mut self, sigma: f64) -> Outcome {
        let tau = tolerance(sigma) / self.unit;
        let target_length = self.whole.lengths()[self.target];
        // A point scaled to unit length is 1 only up to rounding, and must not slip past τ = 1.
        if target_length <= tau * (1.0 + 1e-12) {
            let notes = Notes(if target_length > 0.0 { Notes::WITHIN_TOLERANCE } else { 0 });
            return Ok(Fit { notes, ..Fit::default() });
        }
        self.follow(Stop::Residual(tau), Vec::new(), Fit::default())
    }

    pub(super) fn second_step(&mut self, first: Fit, sigma: f64, epsilon: Option<f64>) -> Outcome {
        match penalty(sigma, &first.first_step) {
            Some(lambda) => self.lasso(lambda, weights(&first.first_step, epsilon), first),
            None => Ok(Fit { lambda: None, ..first }),
        }
    }

    pub(super) fn lasso(&mut self, lambda: f64, mut weights: Sparse, earlier: Fit) -> Outcome {
        sort_by_point(&mut weights);
        let stop = Stop::Penalty(lambda / self.unit / self.unit);
        self.follow(stop, weights, Fit { lambda: Some(lambda), ..earlier })
    }

    fn follow(&mut self, stop: Stop, weights: Sparse, fit: Fit) -> Outcome {
        let problem = Problem { target: self.target, stop, weights, fit, start: Solution::default() };
        let solution = match problem.follow(self.dictionary, self.most) {
            Ok(solution) => solution,
            Err(start) => return Err(Box::new(Problem { start, ..problem })),
        };
        let threshold = if let Stop::Penalty(lambda) = problem.stop { lambda } else { solution.lambda };
        self.require(&|| solution.coefficients.clone(), threshold, false);
        Ok(problem.conclude(self.whole, self.unit, solution))
    }
}

/// z = y_i − Yc, the solution of the dual problem (2.1).
pub(super) fn residual(whole: &Whole, i: usize, coefficients: &[(usize, f64)]) -> Vec<f64> {
    let mut residual = whole.points.row(i).to_vec();
    wide(
        #[inline(always)]
        || {
            for &(j, value) in coefficients {
                add_scaled(&mut residual, -value, whole.points.row(j));
            }
        },
    );
    residual
}
