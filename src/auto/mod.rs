//! `auto`, our extension of the paper. It decides what kind of clusters the data has and finds them, with no σ, ε or
//! labels. `recipe.rs` has its steps, `constants.rs` its numbers, and `docs/auto.md` explains both.
//!
//! `settings.rs` uses the same score to choose σ and ε for the paper's methods.

mod constants;

// Prepare.
mod clean;
mod data;
mod sample;

// Build the graphs.
mod flats;
mod graphs;
mod motions;
mod neighbours;

// Choose and refine.
mod choose;
mod cloud;
mod count;
mod gaussians;
mod mixture;
mod score;
mod signs;
mod valley;

// Report.
mod answer;
mod report;
mod stability;
mod subspaces;

mod recipe;
mod settings;

pub(crate) use answer::Chosen;
pub(crate) use graphs::{Candidate, Graphs};
pub(crate) use mixture::Ground;
pub(crate) use neighbours::lifted;
pub(crate) use recipe::recipe;
pub use report::{Counted, Explanation, Level, Structure, Subspace, Tried, Verdict};
pub(crate) use settings::{Open, Tuning};
pub(crate) use stability::{of_graph, overlaps, stability};

/// The number of the recipe. It rises when a search may give another answer than before.
pub const RECIPE: u32 = 4;
