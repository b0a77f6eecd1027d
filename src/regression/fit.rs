//! What a method gives for one point.

use crate::base::sparse::Sparse;
use crate::solver::{Answer, Notes};

/// The regression of one point.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// The coefficients c~ of step one. Empty for methods that have no step one.
    pub first_step: Sparse,
    /// The λ at which `coefficients` solve the LASSO, if there is one.
    pub lambda: Option<f64>,
    /// The final coefficients c, before they are scaled to unit length.
    pub coefficients: Sparse,
    /// Anything unusual that happened while solving. The warnings are made from these.
    pub notes: Notes,
}

impl Fit {
    /// The fit of a method that has only one step, with this answer.
    pub(super) fn of(answer: &Answer, lambda: Option<f64>) -> Self {
        Self { first_step: Vec::new(), lambda, coefficients: answer.coefficients.clone(), notes: answer.notes }
    }

    /// Adds the coefficients and notes of the step one that came before this fit.
    pub(super) fn after(self, first: &Answer) -> Self {
        Self { first_step: first.coefficients.clone(), notes: self.notes.and(first.notes), ..self }
    }
}
