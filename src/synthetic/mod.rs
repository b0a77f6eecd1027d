//! Generated data: the paper's model, rendered heads, and small scenes for the figures.

pub mod bodies;
mod damage;
#[cfg(feature = "cli")]
pub mod digits;
pub mod heads;
mod model;
pub mod scenes;

pub use damage::Damage;
#[cfg(test)]
pub use model::affinity;
pub use model::{Model, Sample, generate};
