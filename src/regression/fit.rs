//! What a method gives for one point.

use crate::base::sparse::Sparse;
use crate::solver::{Answer, Notes};

/// The regression of one point.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Fit {
    /// c~. Empty for methods without step one.
    pub first_step: Sparse,
    /// The λ at which `coefficients` solve the LASSO, if there is one.
    pub lambda: Option<f64>,
    /// c, before scaling to unit length.
    pub coefficients: Sparse,
    /// What the warnings are made from.
    pub notes: Notes,
}

impl Fit {
    /// The fit of a method whose only step gave this.
    pub(super) fn of(answer: &Answer, lambda: Option<f64>) -> Self {
        Self { first_step: Vec::new(), lambda, coefficients: answer.coefficients.clone(), notes: answer.notes }
    }

    /// The same, after a step one.
    pub(super) fn after(self, first: &Answer) -> Self {
        Self { first_step: first.coefficients.clone(), notes: self.notes.and(first.notes), ..self }
    }
}
