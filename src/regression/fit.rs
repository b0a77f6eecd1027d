//! What a method gives for one point.

use crate::base::sparse::Sparse;
use crate::solver::{Answer, Notes, ROUNDING};

/// The regression of one point.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Fit {
    /// The coefficients c~ of step one. Empty for methods that have no step one.
    pub first_step: Sparse,
    /// The λ at which `coefficients` solve the LASSO, if there is one.
    pub lambda: Option<f64>,
    /// The final coefficients c, before they are scaled to unit length.
    pub coefficients: Sparse,
    /// With the option `repair`, the errors e that were found in the point's own entries, by column.
    pub errors: Sparse,
    /// Anything unusual that happened while solving. The warnings are made from these.
    pub notes: Notes,
}

impl Fit {
    /// The fit of a method that has only one step, with this answer.
    pub(super) fn of(answer: &Answer, lambda: Option<f64>) -> Self {
        Self { lambda, coefficients: answer.coefficients.clone(), notes: answer.notes, ..Self::default() }
    }

    /// The fit of a dense method, from a coefficient for every point. It leaves out the point's own, and rounding error.
    pub(super) fn dense(point: usize, row: impl Iterator<Item = f64>) -> Self {
        let is_link = |&(j, value): &(usize, f64)| j != point && value.abs() > ROUNDING && value.is_finite();
        Self { coefficients: row.enumerate().filter(is_link).collect(), ..Self::default() }
    }

    /// Adds the coefficients and notes of the step one that came before this fit.
    pub(super) fn after(self, first: &Answer) -> Self {
        Self { first_step: first.coefficients.clone(), notes: self.notes.and(first.notes), ..self }
    }
}
