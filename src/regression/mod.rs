//! Each point as a sparse combination of the others: one file for each method.
//!
//! The paper's Table II is `reweighted.rs`, and `method.rs` lists them all.

mod ensc;
mod k_means;
pub(crate) mod k_subspaces;
mod l1;
mod lasso;
mod lrr;
mod lsr;
mod omp;
mod ordered;
mod own_rule;
mod reweighted;
mod tsc;
mod two_step;

#[cfg(test)]
mod agreement;
mod copies;
mod damaged;
mod fit;
mod formula;
mod limits;
mod method;
mod outliers;
mod regressor;
mod report;
mod rule;
mod trace;
mod walk;
mod weighted;

pub use crate::base::sparse::Sparse;
pub use crate::solver::Notes;
#[doc(hidden)]
pub use crate::solver::exercise_kernel;
pub(crate) use damaged::Remedies;
pub use fit::Fit;
pub use formula::Formula;
pub(crate) use method::Given;
pub use method::Method;
pub(crate) use ordered::Visit;
pub use outliers::Outliers;
pub(crate) use own_rule::OwnRule;
pub use regressor::Regressor;
pub(crate) use report::warnings;
pub use reweighted::{penalty, tolerance, weight};
pub use rule::{Listed, Rule};
pub use trace::Trace;
pub(crate) use walk::Order;
pub use weighted::{Weigher, weighted_lasso};
