//! Generated data: the paper's model, rendered heads, and small scenes for the figures.

pub mod bodies;
mod damage;
pub mod heads;
mod model;
pub mod scenes;

pub use damage::Damage;
#[cfg(test)]
pub use model::affinity;
pub use model::{Model, Sample, generate};
