//! Sparse subspace clustering by two-step reweighted ℓ1-minimization (Wu, Huang, Yang and Liu).
//!
//! ```
//! use subspace_lab::{Method, Model, Options, cluster, generate};
//!
//! let data = generate(&Model::default())?;
//! let options = Options {
//!     method: Some(Method::Reweighted),
//!     sigma: Some(0.2),
//!     clusters: Some(3),
//!     ..Options::default()
//! };
//! let result = cluster(&data.points, Some(&data.labels), &options)?;
//! assert_eq!(result.metrics.ccr, Some(1.0));
//! # Ok::<(), subspace_lab::Error>(())
//! ```
//!
//! Every result is the same to the last bit on every platform: sums have a fixed order, nothing
//! is fused, and transcendental functions come from `libm`.

// In the order in which data flows. Each uses only those before it.
mod base;

mod prepare;

#[cfg(feature = "read-common")]
pub mod read;
pub mod synthetic;

pub mod graph;
pub mod spectral;

mod solver;

pub mod regression;

pub mod metrics;

mod fitted;

pub mod auto;

pub mod pipeline;

pub mod display;
pub mod experiments;
pub mod export;

pub mod explore;

#[cfg(feature = "wasm")]
mod wasm;

#[cfg(all(test, feature = "read"))]
mod generated;

/// The range and default of every number, and the tables that describe the structs of options.
pub mod parameters {
    pub use crate::base::declared::{Declared, Kind, Setting};
    pub use crate::base::parameters::*;
}

pub use base::column::{Column, Values};
pub use base::error::{Error, Result};
pub use base::labels::NO_LABEL;
pub use base::matrix::{Contents, Matrix};
pub use base::points::Points;
#[cfg(any(feature = "cli", feature = "wasm-first"))]
pub use base::random::fresh_seed;
pub use base::rows::{row_names, rows_kept};
pub use base::warning::Warning;
pub use fitted::{Fitted, Prediction};
pub use pipeline::{Clustering, Method, Options, Running, cluster, cluster_with, fit, fit_with};
pub use synthetic::{Damage, Model, generate, heads};
