//! Each point as a sparse combination of the others: one file for each method.
//!
//! The paper's Table II is `reweighted.rs`, and `method.rs` lists them all.

mod l1;
mod lasso;
mod omp;
mod ordered;
mod reweighted;
mod tsc;
mod two_step;

#[cfg(test)]
mod agreement;
mod copies;
mod fit;
mod method;
mod regressor;
mod report;
mod rule;
mod trace;
mod walk;

pub use crate::base::sparse::Sparse;
pub use crate::solver::Notes;
#[doc(hidden)]
pub use crate::solver::exercise_kernel;
pub use fit::Fit;
pub(crate) use method::Given;
pub use method::Method;
pub(crate) use ordered::Visit;
pub use regressor::Regressor;
pub(crate) use report::warnings;
pub use reweighted::{penalty, tolerance, weight};
pub use rule::{Listed, Rule};
pub use trace::Trace;
pub(crate) use walk::Order;
