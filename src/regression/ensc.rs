//! `ensc`: elastic net subspace clustering (You, Li, Robinson and Vidal).
//!
//! The ℓ1 norm keeps a point's links within its subspace, and the ℓ2 norm spreads them over more of its points.

use super::{Fit, lsr};
use crate::solver::{Asking, Target};

/// c = argmin λ (α‖c‖₁ + (1 − α)/2 ‖c‖²) + ½‖y − Yc‖², where α is the `ratio`.
pub(super) fn fit(point: &mut Target, lambda: f64, ratio: f64) -> Asking<Fit> {
    if ratio == 0.0 {
        return Ok(lsr::fit(point, lambda));
    }
    Ok(Fit::of(point.elastic_net(lambda * ratio, lambda * (1.0 - ratio))?, Some(lambda * ratio)))
}
