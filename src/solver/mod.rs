//! Solves sparse regressions exactly, for every point of a data set. The methods themselves are in `regression`.
//!
//! A method is a function of a [`Target`], from which it asks for one regression after another. The solver works on the
//! regressions of many points together, and solves each in one of three ways:
//!
//! | Way              | When                                                                              |
//! | ---------------- | --------------------------------------------------------------------------------- |
//! | [`homotopy`]     | Always first: follow the exact solution (the path) as λ falls                     |
//! | [`working_sets`] | With many points: run the path on a few likely ones, and then check all the rest  |
//! | [`dense`]        | When a support grows large                                                        |
//!
//! [`lifted`] adds the constraint Σc = 1, and [`deviations`] solves the linear program of SSC with sparse errors.
//!
//! Throughout, y is the target, the columns of Y are the other points, and z = y − Yc is the residual. The support is
//! the set of points whose coefficient is not zero, and those are its members. A point's correlation is y_jᵀz, and its
//! threshold is λw_j. A solution is optimal when each member's correlation equals its threshold times the sign of its
//! coefficient, and no other correlation exceeds its threshold in size (the paper's Lemma 2.1).

mod active_set;
mod answer;
mod dense;
mod deviations;
mod dictionary;
mod dispatch;
mod factor;
mod homotopy;
mod inquiry;
mod lasso;
mod lifted;
mod nearest;
mod screen;
mod spectrum;
mod target;
mod working_sets;

pub(crate) use active_set::ActiveSet;
pub(crate) use answer::Answer;
pub use answer::Notes;
pub(crate) use deviations::Deviations;
pub(crate) use dictionary::Dictionary;
pub(crate) use dispatch::Solver;
pub(crate) use homotopy::ROUNDING;
pub(crate) use lasso::MOST_RIDGED;
pub(crate) use nearest::cosines_with;
pub use screen::exercise_kernel;
pub(crate) use target::{Asking, Choice, Require, Target};
pub(crate) use working_sets::BATCH;
