//! One weighted LASSO for one point, whichever way it is solved.

use super::answer::{Answer, Notes, Stop};
use super::dictionary::{Dictionary, Ridged, Whole};
use super::homotopy::Path;
use crate::base::linalg::length;
use crate::base::sparse::Sparse;

/// With a ridge, the dimension no longer bounds a support, so this does. The work grows with its cube.
pub(crate) const MOST_RIDGED: usize = 1000;

/// min λ Σ w_j |c_j| + μ/2 ‖c‖² + ½‖y − Yc‖², in the solver's units.
pub(super) struct Lasso {
    pub(super) target: usize,
    pub(super) stop: Stop,
    /// μ, which is 0 but for the elastic net.
    pub(super) ridge: f64,
    /// By ascending point. Every weight that is not listed is 1.
    pub(super) weights: Sparse,
    /// Where the dense search starts: the method's guess, or the solution at which the path gave up.
    pub(super) start: Answer,
}

impl Lasso {
    /// Solves it by the path. `None` if the guess or the support reaches `most` points.
    pub(super) fn follow(&mut self, dictionary: &dyn Dictionary, most: usize) -> Option<Answer> {
        if self.start.coefficients.len() >= most {
            return None;
        }
        let ridged = (self.ridge > 0.0).then(|| Ridged::new(dictionary, self.ridge, MOST_RIDGED));
        let mut path = Path::new(ridged.as_ref().map_or(dictionary, |ridged| ridged), self.target, &self.weights);
        let ended = path.descend(self.stop, most);
        // A ridge makes the solution unique, whatever ties there were on the way.
        let tied = Notes::when(Notes::TIED, path.tied && ridged.is_none());
        let notes = tied.and(Notes::when(Notes::EXHAUSTED, path.exhausted));
        let answer = Answer { coefficients: path.coefficients(), lambda: path.lambda, notes };
        if ended {
            return Some(answer);
        }
        self.start = answer;
        None
    }

    /// Adds the note `UNREACHABLE` if the residual was to reach τ and even least squares leaves more, and
    /// `CROWDED` if the support is at its bound.
    pub(super) fn conclude(&self, whole: &Whole, answer: Answer) -> Answer {
        let crowded = Notes::when(Notes::CROWDED, self.ridge > 0.0 && answer.coefficients.len() >= MOST_RIDGED);
        let Stop::Residual(tau) = self.stop else { return Answer { notes: answer.notes.and(crowded), ..answer } };
        let short = answer.lambda == 0.0
            && length(&whole.residual(self.target, &answer.coefficients)) > tau + 1e-7 * whole.lengths()[self.target];
        Answer { notes: answer.notes.and(Notes::when(Notes::UNREACHABLE, short)), ..answer }
    }
}
