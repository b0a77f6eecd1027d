//! One step for one point, whichever solver takes it.

use super::dictionary::{Dictionary, Whole};
use super::homotopy::{Path, Stop};
use super::steps::residual;
use super::{Fit, Notes, Sparse};
use crate::linalg::length;

/// A weighted LASSO, in the solver's units. It is step one if it stops at a residual.
pub(super) struct Problem {
    pub(super) target: usize,
    pub(super) stop: Stop,
    /// By ascending point. Every weight that is not listed is 1.
    pub(super) weights: Sparse,
    /// What is known before this step.
    pub(super) fit: Fit,
    /// Where the path gave up.
    pub(super) start: Solution,
}

#[derive(Default)]
pub(super) struct Solution {
    pub(super) coefficients: Sparse,
    pub(super) lambda: f64,
    pub(super) notes: Notes,
}

impl Problem {
    /// The solution by the path. If this step's support or the last one's reaches `most` points, the
    /// error is that support, with the λ down to which it was followed.
    pub(super) fn follow(&self, dictionary: &dyn Dictionary, most: usize) -> Result<Solution, Solution> {
        if self.fit.first_step.len() >= most {
            return Err(Solution { coefficients: self.fit.first_step.clone(), ..Solution::default() });
        }
        let mut path = Path::new(dictionary, self.target, &self.weights);
        let (ended, mut notes) = (path.descend(self.stop, most), Notes::default());
        notes.note_path(&path);
        let solution = Solution { coefficients: path.coefficients(), lambda: path.lambda, notes };
        if ended { Ok(solution) } else { Err(solution) }
    }

    /// The fit after this step. The points were divided by `unit`.
    pub(super) fn conclude(self, whole: &Whole, unit: f64, solution: Solution) -> Fit {
        let Solution { coefficients, lambda, mut notes } = solution;
        let Stop::Residual(tau) = self.stop else {
            return Fit { coefficients, notes: Notes(self.fit.notes.0 | notes.0), ..self.fit };
        };
        let short = lambda == 0.0
            && length(&residual(whole, self.target, &coefficients)) > tau + 1e-7 * whole.lengths()[self.target];
        notes.note(Notes::UNREACHABLE, short);
        let lambda = Some(lambda * unit * unit).filter(|lambda| lambda.is_finite());
        Fit { first_step: coefficients.clone(), lambda, coefficients, notes }
    }
}
