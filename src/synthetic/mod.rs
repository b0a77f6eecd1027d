//! Points that the core makes itself: the paper's model, rendered heads and posed scenes.

pub mod heads;
mod model;
pub mod scenes;

pub use model::{Model, Sample, affinity, generate};
