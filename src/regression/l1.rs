//! `l1`: step one of Table II alone.

use super::{Fit, tolerance};
use crate::solver::{Asking, Target};

/// c = argmin ‖c‖₁ subject to ‖y − Yc‖ ≤ τ (1.2).
pub(super) fn fit(point: &mut Target, sigma: f64) -> Asking<Fit> {
    let first = point.least_l1_within(tolerance(sigma))?;
    Ok(Fit::of(first, point.penalty_of(first)).after(first))
}
