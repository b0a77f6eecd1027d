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

// Much of the crate serves only the command or only the page. With both features on, the compiler sees what serves neither.
#![cfg_attr(not(all(feature = "cli", feature = "wasm")), allow(dead_code, unused_imports))]

// In the order in which data flows. Each uses only those before it.
use subspace_lab_base as base;
#[cfg(feature = "cli")]
use subspace_lab_read as read;

mod rounds;
mod saving;
mod system;

mod prepare;
mod synthetic;

pub mod graph;
pub mod spectral;

mod solver;

pub mod regression;

pub mod metrics;

mod fitted;

pub mod auto;

pub mod pipeline;

mod display;
mod experiments;
mod export;

mod explore;

mod analysis;
#[allow(missing_docs, reason = "it is public only for the doors")]
mod compare;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "wasm")]
mod wasm;

/// What the command and the Python package of the same release need. It changes freely.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod doors;

#[cfg(test)]
mod generated;
// The tests reach inside the crate, and call it by its name.
#[cfg(test)]
extern crate self as subspace_lab;
#[cfg(test)]
#[path = "../tests/core/mod.rs"]
mod tests;

pub use base::labels::NO_LABEL;
pub use base::running::Running;
pub use base::warning::Warning;
pub use base::{Error, Matrix, Points, Result};
pub use fitted::{Fitted, Prediction};
pub use pipeline::{Clustering, Options, Preset, Scale, cluster, cluster_with, fit, fit_with};
pub use regression::Method;
pub use synthetic::{Damage, Model, Sample, generate};
