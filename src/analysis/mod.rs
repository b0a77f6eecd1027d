//! A result with its user's edits. It describes the clusters, and gives every table, the map and the model. The page, the
//! JavaScript API, the command and Python all work through it. `docs/explore.md` is its manual.

// What is stored.
mod edit;
mod link;
mod record;

// From a result and its edits to the present clusters.
mod adding;
mod basis;
mod naming;
mod work;

// The analysis, and what can be done with it.
mod actions;
mod outputs;
mod saved;
mod state;

pub use actions::Action;
pub(crate) use basis::Basis;
pub use outputs::Table;
pub use record::{About, Record};
pub use saved::Saved;
pub use state::Analysis;
