//! `two-step`: Table II with every weight 1, which is the method that the paper improves on.

use super::{Fit, penalty, tolerance};
use crate::solver::{Asking, Target};

pub(super) fn fit(point: &mut Target, sigma: f64) -> Asking<Fit> {
    // Step one (1.2): c~ = argmin ‖c‖₁ subject to ‖y − Yc‖ ≤ τ.
    let first = point.least_l1_within(tolerance(sigma))?;

    let Some(lambda) = penalty(sigma, &first.coefficients) else {
        return Ok(Fit::of(first, None));
    };

    // Step two (1.3): c = argmin λ‖c‖₁ + ½‖y − Yc‖².
    let second = point.lasso(lambda, Vec::new(), &first.coefficients)?;
    Ok(Fit::of(second, Some(lambda)).after(first))
}
