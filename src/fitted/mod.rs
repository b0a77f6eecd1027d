//! A fitted model, which places new points. `docs/model.md` explains it, and `classifier.rs` has the rule.

mod classifier;
mod columns;
mod file;
mod filler;
mod hash;
mod model;
mod placer;
mod products;
mod rehearsal;
mod view;

pub use model::{Fitted, Prediction};
pub(crate) use placer::{BLOCK, LINKS, Lesson, Placed, Placer};
pub(crate) use products::Precision;
pub(crate) use rehearsal::Rehearsal;
