//! Each point as a sparse combination of the others: one file for each method.
//!
//! The paper's Table II is `reweighted.rs`, and `method.rs` lists them all.

mod ensc;
pub(crate) mod k_means;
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
pub(crate) mod weighted;

pub use method::Method;
pub use outliers::Outliers;
pub use weighted::weighted_lasso;

pub(crate) use crate::base::sparse::Sparse;
pub(crate) use crate::solver::{Notes, exercise_kernel};
pub(crate) use damaged::Remedies;
pub(crate) use fit::Fit;
pub(crate) use formula::Formula;
pub(crate) use method::Given;
pub(crate) use ordered::{Visit, Walked};
pub(crate) use own_rule::OwnRule;
pub(crate) use regressor::Regressor;
pub(crate) use report::warnings;
pub(crate) use reweighted::{penalty, tolerance, weight};
pub(crate) use rule::Rule;
pub(crate) use trace::Trace;
pub(crate) use walk::Order;
pub(crate) use weighted::Weigher;
