//! `reweighted` with a user's own weights, and with step two repeated as Candès, Wakin and Boyd repeat it.

use super::{Fit, Formula, Notes, Sparse, penalty, tolerance};
use crate::base::error::Result;
use crate::solver::{Asking, Target};

/// The solver needs weights above zero. One this far below the others has the effect of zero.
const FREE: f64 = 1e-20;

/// What replaces the paper's step two.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct OwnRule {
    pub(crate) formula: Formula,
    pub(crate) rounds: usize,
}

pub(super) fn fit(point: &mut Target, sigma: f64, epsilon: f64, rule: &OwnRule) -> Asking<Fit> {
    let first = point.least_l1_within(tolerance(sigma))?;
    let mut fit = Fit::of(first, None).after(first);
    let Some(lambda) = penalty(sigma, &first.coefficients) else { return Ok(fit) };

    // Each round takes its weights from the coefficients of the one before. λ stays that of step one.
    for _ in 0..rule.rounds {
        let Ok((usual, weights)) = rule.weights(&fit.coefficients, epsilon) else {
            return Ok(Fit { notes: Notes(Notes::BAD_WEIGHT), ..fit });
        };
        let next = point.lasso(lambda * usual, relative(usual, weights), &fit.coefficients)?;
        fit = Fit { notes: fit.notes.and(next.notes), ..Fit::of(next, Some(lambda)).after(first) };
    }
    Ok(fit)
}

/// The solver gives every point that is not listed the weight 1. So λ takes the `usual` weight, and the others are divided
/// by it.
pub(super) fn relative(usual: f64, weights: Sparse) -> Sparse {
    weights.into_iter().map(|(j, weight)| (j, (weight / usual).clamp(FREE, 1.0 / FREE))).collect()
}

impl OwnRule {
    /// The weight of a point whose coefficient was zero, and those of the others.
    pub(super) fn weights(&self, before: &[(usize, f64)], epsilon: f64) -> Result<(f64, Sparse)> {
        let weights = before.iter().map(|&(j, value)| Ok((j, self.formula.weight(value, epsilon)?)));
        Ok((self.formula.weight(0.0, epsilon)?, weights.collect::<Result<_>>()?))
    }
}
