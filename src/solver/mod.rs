//! One exact weighted LASSO, for every point of a data set. It knows no method.
//!
//! A method is a function of a [`Target`], which it asks for one regression after another. The solver
//! answers the questions of many points together, by whichever way suits each:
//!
//! | Way              | When                                                                 |
//! | ---------------- | -------------------------------------------------------------------- |
//! | [`homotopy`]     | Always first: the exact path, as λ falls                             |
//! | [`working_sets`] | With many points: the path on a few, checked against all by `screen` |
//! | [`dense`]        | When a support grows large                                           |

mod active_set;
mod dense;
mod dictionary;
mod dispatch;
mod factor;
mod homotopy;
mod inquiry;
mod lasso;
mod screen;
mod target;
mod working_sets;

pub(crate) use active_set::ActiveSet;
pub(crate) use dictionary::Dictionary;
pub(crate) use dispatch::Solver;
pub(crate) use homotopy::ROUNDING;
pub(crate) use lasso::Answer;
pub use lasso::Notes;
pub use screen::exercise_kernel;
pub(crate) use target::{Asking, Choice, Require, Target};
pub(crate) use working_sets::BATCH;
