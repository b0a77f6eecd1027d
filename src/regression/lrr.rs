//! `lrr`: low-rank representation (Liu, Lin and Yu), in Vidal and Favaro's closed form for noise.

use super::{Fit, Notes};
use crate::solver::Target;

/// C = argmin λ‖C‖_* + ½‖Y − A‖² subject to A = AC, where A is the data without its noise.
///
/// With Y = U S Vᵀ, the solution is C = V Vᵀ on the directions that have s² > 2λ. Without noise those are all that the
/// data spans, and C is the shape interaction matrix of Costeira and Kanade. Its diagonal is no link, and is left out.
pub(super) fn fit(point: &Target, lambda: f64) -> Fit {
    let least = 2.0 * point.scaled(point.scaled(lambda));
    let row = point.row_of(|energy| f64::from(energy > least));
    let notes = Notes::when(Notes::SELF_EXPLAINED, row[point.point()] > 1.0 - 1e-9);
    Fit { notes, ..Fit::dense(point.point(), row.into_iter()) }
}
