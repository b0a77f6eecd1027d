//! `auto`, our extension of the paper: it decides what the data is and finds its clusters, with no σ, ε or labels.
//! Its score also chooses σ and ε for the paper's methods. `docs/auto.md` describes the recipe, and `search.rs` is it.

mod data;
mod rounds;
mod space;
mod stock;

mod cloud;
mod groups;
mod nearness;

mod candidates;
mod choice;
mod count;
mod flats;
mod model;
mod signs;
mod subspaces;
mod union;

mod answer;
mod levels;
mod report;
mod search;
mod settings;

pub(crate) use answer::{Answer, Blueprint};
pub(crate) use levels::steadiness;
pub use report::{Counted, Explanation, Level, Structure, Tried, Verdict};
pub(crate) use rounds::Rounds;
pub use rounds::{Round, Trial};
pub(crate) use search::Search;
pub(crate) use settings::{Open, Tuning};
pub use subspaces::Subspace;

/// The number of the recipe. It rises when a search may give another answer than before.
pub const RECIPE: u32 = 2;
