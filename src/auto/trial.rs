//! One candidate's outcome.

use crate::graph::Graph;
use crate::regression::Fit;

/// The eigenvalues say nothing of loose points, so a graph loses this much of its log gap times their share.
pub(super) const LOOSE: f64 = 20.0;

/// What one candidate graph gave. Trials are independent, so threads may share them out.
#[derive(Clone, Debug, PartialEq)]
pub struct Trial {
    /// The logarithm of its eigengap.
    pub(crate) gap: f64,
    pub(crate) likelihood: f64,
    pub(crate) margin: f64,
    pub(crate) labels: Vec<usize>,
}

pub(super) fn graph(fits: &[Fit]) -> Graph {
    Graph::from_coefficients(fits.iter().map(|fit| fit.coefficients.as_slice()))
}
