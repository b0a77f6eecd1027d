//! A shortcut for points that are linearly independent, as raw images often are.
//!
//! If no coefficients bring the residual within τ, the path ends at least squares on all other points. With H the
//! inverse of the Gram matrix, that solution is c_j = −H_ij / H_ii, and ‖z‖² = 1 / H_ii. So one inverse serves every
//! point.

use super::super::answer::{Answer, Notes, Stop};
use super::super::dictionary::{Dictionary, Whole};
use super::super::factor::Factor;
use super::super::lasso::Lasso;
use super::margins::{ROOM, SLIGHT};
use crate::Points;
use crate::base::linalg::dot;
use crate::base::sparse::Sparse;

/// Each point's squared distance from the span of the others must be above this share of its
/// squared length, so that the inverse keeps about nine digits.
const INDEPENDENT: f64 = 1e-6;

/// The least-squares solution, if that is this LASSO's answer and no coefficient is so small that it might be zero.
pub(super) fn solve(whole: &Whole, lasso: &Lasso) -> Option<Answer> {
    let tau = match lasso.stop {
        Stop::Residual(tau) => tau,
        Stop::Penalty(lambda) => (lambda == 0.0).then_some(0.0)?,
    };
    let (i, lengths) = (lasso.target, whole.lengths());
    let row = whole.inverse.get_or_init(|| invert(whole)).as_ref()?.row(i);
    (tau * tau * row[i] < 1.0 - ROOM).then_some(())?;
    let coefficients: Sparse = (0..row.len()).filter(|&j| j != i).map(|j| (j, -row[j] / row[i])).collect();
    let clear = coefficients.iter().all(|&(j, value)| value.abs() * lengths[j] > SLIGHT * lengths[i]);
    clear.then_some(Answer { coefficients, lambda: 0.0, notes: Notes::default() })
}

fn invert(whole: &Whole) -> Option<Points> {
    let gram = whole.gram.as_ref().filter(|gram| gram.count() <= whole.dimension())?;
    let (mut factor, mut inverse) = (Factor::new(0.0), Points::zeros(gram.count(), gram.count()));
    for (k, products) in gram.rows().enumerate() {
        let mut row = products[..k].to_vec();
        factor.substitute_forward(&mut row);
        let remainder = products[k] - dot(&row, &row);
        (remainder > INDEPENDENT * products[k]).then_some(())?;
        factor.push(&row, remainder.sqrt(), [0.0; 2]);
    }
    for (k, row) in inverse.rows_mut().enumerate() {
        row[k] = 1.0;
        factor.substitute_forward(row);
        factor.substitute_back(row);
        (INDEPENDENT * row[k] * gram.row(k)[k] < 1.0).then_some(())?;
    }
    Some(inverse)
}
