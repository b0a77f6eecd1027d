//! What the core and the readers share: errors, warnings, points, random numbers and linear algebra.

pub mod column;
pub mod completion;
pub mod declared;
pub mod encoding;
pub mod error;
mod gaps;
#[cfg(feature = "wasm")]
pub mod js;
pub mod labels;
pub mod linalg;
pub mod low_rank;
pub mod matrix;
pub mod parameters;
mod points;
pub mod quote;
pub mod random;
pub mod rows;
pub mod running;
pub mod sparse;
pub mod warning;
pub mod words;

pub use error::{Error, Result};
pub use matrix::Matrix;
pub use points::Points;
