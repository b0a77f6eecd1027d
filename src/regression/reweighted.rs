//! `reweighted`: the paper's two-step reweighted ℓ1-minimization (Table II).
//!
//! y is the point, the columns of Y are all the others, and σ is the noise level.

use super::Fit;
use crate::solver::{Asking, Target};

pub(super) fn fit(point: &mut Target, sigma: f64, epsilon: f64) -> Asking<Fit> {
    // Step one (1.2): c~ = argmin ‖c‖₁ subject to ‖y − Yc‖ ≤ τ.
    let first = point.least_l1_within(tolerance(sigma))?;

    // The point's own λ. With c~ = 0 there is none, and the point has no neighbour.
    let Some(lambda) = penalty(sigma, &first.coefficients) else {
        return Ok(Fit::of(first, None));
    };

    // The weights (1.4). A point that step one left out has the weight 1, and need not be listed.
    let weights = first.coefficients.iter().map(|&(j, value)| (j, weight(value, epsilon))).collect();

    // Step two (1.5): c = argmin λ Σ w_j |c_j| + ½‖y − Yc‖².
    let second = point.lasso(lambda, weights, &first.coefficients)?;
    Ok(Fit::of(second, Some(lambda)).after(first))
}

/// The residual that step one may leave: τ = 2σ.
pub fn tolerance(sigma: f64) -> f64 {
    2.0 * sigma
}

/// The penalty of step two, λ = 0.707σ / ‖c~‖₁. It is undefined when c~ = 0.
pub fn penalty(sigma: f64, first_step: &[(usize, f64)]) -> Option<f64> {
    let norm: f64 = first_step.iter().map(|entry| entry.1.abs()).sum();
    (norm > 0.0).then(|| 0.707 * sigma / norm)
}

/// The weight w = ε / (|c~| + ε) (1.4).
pub fn weight(first_step: f64, epsilon: f64) -> f64 {
    epsilon / (first_step.abs() + epsilon)
}
