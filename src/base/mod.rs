//! What every stage shares: errors, warnings, points, random numbers and linear algebra.

pub(crate) mod clock;
pub(crate) mod column;
pub(crate) mod declared;
pub(crate) mod error;
pub(crate) mod heartbeat;
pub(crate) mod labels;
pub(crate) mod linalg;
pub(crate) mod matrix;
pub(crate) mod parameters;
pub(crate) mod points;
pub(crate) mod quote;
pub(crate) mod random;
pub(crate) mod rows;
pub(crate) mod running;
pub(crate) mod sparse;
pub(crate) mod warning;

/// The site's first view has a smaller module, built with the feature `wasm-first` alone. It has only the paper's methods,
/// on undamaged data.
pub(crate) const IS_WHOLE: bool = cfg!(any(feature = "wasm-core", not(feature = "wasm-first")));
