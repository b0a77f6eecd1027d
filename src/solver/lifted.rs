//! The constraint Σc = 1, exactly, as an ordinary regression on other points.
//!
//! Under it, y − Yc = −Σ c_j (y_j − y). So we lift each point to (y_j − y, √K) and the target to (0, √K), for any height K.
//! If c′ solves the LASSO on those at the penalty t, and S is its sum, then c′/S solves the constrained one at λ = t/S.

use super::answer::{Answer, Stop};
use super::dictionary::Dictionary;
use super::factor::Factor;
use crate::base::linalg::largest_magnitude;

/// A dictionary of all points, lifted for one target.
pub(super) struct Lifted<'a> {
    plain: &'a dyn Dictionary,
    target: usize,
    /// The sum is over this many points. Any others are columns of the identity, which stand for errors and stay as they are.
    summed: usize,
    height: f64,
    /// Yᵀy.
    products: Vec<f64>,
    lengths: Vec<f64>,
}

impl<'a> Lifted<'a> {
    pub(super) fn new(plain: &'a dyn Dictionary, target: usize, summed: usize) -> Self {
        let mut products = Vec::new();
        plain.append_column(target, &mut products);
        // At the size of the inner products, the solver's margins for their rounding still hold.
        let longest = largest_magnitude(&plain.lengths()[..summed]);
        let height = if longest > 0.0 { longest * longest } else { 1.0 };
        let mut lengths = plain.lengths().to_vec();
        for (length, product) in lengths[..summed].iter_mut().zip(&products) {
            *length = (*length * *length - 2.0 * product + products[target] + height).sqrt();
        }
        Self { plain, target, summed, height, products, lengths }
    }

    /// From c′ and t to c and λ.
    pub(super) fn lower(&self, mut answer: Answer) -> Answer {
        let sum: f64 = answer.coefficients.iter().filter(|entry| entry.0 < self.summed).map(|entry| entry.1).sum();
        if sum > 0.0 {
            answer.coefficients.iter_mut().for_each(|entry| entry.1 /= sum);
            answer.lambda /= sum;
        }
        answer
    }
}

impl Dictionary for Lifted<'_> {
    fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    fn dimension(&self) -> usize {
        self.plain.dimension() + 1
    }

    fn point(&self, position: usize) -> usize {
        position
    }

    fn position(&self, point: usize) -> usize {
        point
    }

    fn height(&self) -> Option<f64> {
        Some(self.height)
    }

    fn append_column(&self, position: usize, output: &mut Vec<f64>) {
        let start = output.len();
        self.plain.append_column(position, output);
        let column = &mut output[start..];
        let mut offset = -self.products[position];
        if position < self.summed {
            column.iter_mut().zip(&self.products).for_each(|(entry, product)| *entry -= product);
            offset += self.products[self.target] + self.height;
        }
        column[..self.summed].iter_mut().for_each(|entry| *entry += offset);
    }
}

/// The penalty t at which the constrained solution reaches `stop` on the present segment, where S = A − tB. It is `knot`
/// if that holds all along the segment.
pub(super) fn end_of_segment(factor: &Factor, height: f64, stop: Stop, knot: f64) -> f64 {
    let sum = |term: fn(&[f64; 2]) -> f64| factor.forward.iter().map(term).sum::<f64>();
    let a = sum(|[fit, _]| fit * fit) / height;
    let b = sum(|[fit, slope]| fit * slope) / height;
    let lambda = match stop {
        Stop::Penalty(lambda) => lambda,
        Stop::Residual(tau) => {
            // ‖y − Yc‖² = least + curvature · λ². While no coefficient is negative, λ changes nothing.
            let least = height * (1.0 / a - 1.0);
            let unconstrained = sum(|[_, slope]| slope * slope);
            let curvature = unconstrained - height * b * b / a;
            if tau * tau <= least {
                return 0.0;
            } else if curvature <= 1e-9 * unconstrained {
                return knot;
            }
            ((tau * tau - least) / curvature).sqrt()
        }
    };
    a / (1.0 / lambda + b).max(0.0)
}
