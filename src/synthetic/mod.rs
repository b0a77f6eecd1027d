//! Points that the core makes itself: the paper's model, and rendered heads.

pub mod heads;
mod model;

pub use model::{Model, Sample, affinity, generate};
