//! Describes the clusters of a result: their members, what sets them apart, and a map. Nothing here affects a result.

mod bootstrap;
mod contrast;
mod core;
mod edited;
mod links;
mod map;
mod names;
mod stability;
mod stand_in;
mod summary;
pub mod svg;
mod tables;
mod traits;
mod words;

pub use links::links;
pub use map::Map;
pub use names::{Names, are_anonymous};
pub use stand_in::stand_in;
pub use summary::{Cluster, Exploration, Findings, Split, letters, portraits};
pub use traits::Traits;
