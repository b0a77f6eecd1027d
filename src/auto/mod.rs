//! `auto`, our extension of the paper. It decides what kind of clusters the data has and finds them, with no σ, ε or
//! labels. `recipe.rs` has its steps, `rule.rs` and `constants.rs` its numbers, and `docs/auto.md` explains them.
//!
//! `settings.rs` chooses σ and ε for the paper's methods.

mod constants;

// Prepare.
mod clean;
mod columns;
mod data;
mod measures;
mod sample;
mod table;

// Build the graphs.
mod candidate;
mod flats;
mod graphs;
mod lines;
mod motions;
mod neighbours;

// Propose.
mod centres;
mod gaussians;
mod hierarchy;
mod view;

// Describe and choose.
mod cloud;
mod contest;
mod describe;
mod images;
mod mixture;
mod proposal;
mod rigid;
#[allow(clippy::approx_constant, reason = "a fitted weight may happen to be 3.14")]
mod rule;
mod score;
mod scouts;
mod search;

// Report.
mod answer;
mod report;
mod subspaces;

mod crowd;
mod evidence;
mod recipe;
mod settings;
mod spreading;

pub(crate) use answer::Chosen;
pub(crate) use candidate::Candidate;
pub use evidence::evidence;
pub(crate) use graphs::Graphs;
pub(crate) use mixture::Ground;
pub(crate) use neighbours::lifted;
pub(crate) use recipe::recipe;
pub use report::{Counted, Explanation, Level, Structure, Subspace, Tried, Verdict};
pub(crate) use settings::{Open, Tuning};

/// The number of the recipe. It rises when a search may give another answer than before.
pub const RECIPE: u32 = 4;
