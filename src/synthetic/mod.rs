//! Generated data: the paper's model, rendered heads, and small scenes for the figures.

pub mod heads;
mod model;
pub mod scenes;

pub use model::{Model, Sample, affinity, generate};
