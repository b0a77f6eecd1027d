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

pub mod auto;
pub mod display;
mod error;
pub mod experiments;
pub mod export;
pub mod graph;
pub mod heads;
mod linalg;
pub mod metrics;
mod options;
pub mod parameters;
pub mod pipeline;
mod points;
mod prepare;
mod random;
#[cfg(feature = "read")]
pub mod read;
pub mod regression;
pub mod spectral;
pub mod synthetic;
mod warning;
#[cfg(feature = "wasm")]
mod wasm;

pub use error::{Error, Result};
pub use options::{Method, Options};
pub use pipeline::{Clustering, cluster};
pub use points::Points;
pub use synthetic::{Model, generate};
pub use warning::Warning;
