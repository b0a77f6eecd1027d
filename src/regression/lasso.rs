//! `lasso`: one λ for all points.

use super::Fit;
use crate::solver::{Asking, Target};

/// c = argmin λ Σ w_j |c_j| + ½‖y − Yc‖². Every weight that is not listed is 1, and with none this is (1.3).
pub(super) fn fit(point: &mut Target, lambda: f64, weights: &[(usize, f64)]) -> Asking<Fit> {
    Ok(Fit::of(point.lasso(lambda, weights.to_vec(), &[])?, Some(lambda)))
}
