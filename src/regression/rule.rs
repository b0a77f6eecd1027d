//! A method with its numbers.

use super::{Fit, Given, Method};
use crate::Points;
use crate::base::linalg::dot;
use crate::solver::{Asking, Target};

/// A checked choice of method and parameters.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rule {
    pub(crate) method: Method,
    pub(crate) given: Given,
}

impl Rule {
    /// min ‖c‖₁ subject to ‖y − Yc‖ ≤ 2σ (1.2).
    pub(crate) fn l1(sigma: f64) -> Self {
        Self { method: Method::L1, given: Given { sigma, ..Given::default() } }
    }

    /// min λ‖c‖₁ + ½‖y − Yc‖² (1.3).
    pub(crate) fn lasso(lambda: f64) -> Self {
        Self { method: Method::Lasso, given: Given { lambda, ..Given::default() } }
    }

    /// `l1`, then min λ Σ w_j |c_j| + ½‖y − Yc‖² (1.5). Without an ε, every weight is 1.
    pub(crate) fn two_steps(sigma: f64, epsilon: Option<f64>) -> Self {
        let method = if epsilon.is_some() { Method::Reweighted } else { Method::TwoStep };
        Self { method, given: Given { sigma, epsilon: epsilon.unwrap_or_default(), ..Given::default() } }
    }

    /// The points with the largest |cosine|.
    pub(crate) fn tsc(neighbours: usize) -> Self {
        Self { method: Method::Tsc, given: Given { neighbours, ..Given::default() } }
    }

    /// The part of the method that each point does alone.
    pub(super) fn fit(&self, point: &mut Target) -> Asking<Fit> {
        self.method.fit(point, &self.given)
    }

    /// Sets λ to μ/α, if it is relative. At λ = μ = minᵢ maxⱼ |yᵢ·yⱼ|, some point would have no neighbour (Elhamifar and
    /// Vidal). The points were divided by `unit`.
    pub(crate) fn relate_to(&mut self, points: &Points, unit: f64) {
        let Some(alpha) = self.given.alpha else { return };
        let mut least = f64::INFINITY;
        for (i, point) in points.rows().enumerate() {
            let mut largest = 0.0;
            for j in (0..points.count()).filter(|&j| j != i) {
                largest = dot(point, points.row(j)).abs().max(largest);
                if largest >= least {
                    break;
                }
            }
            // A point at right angles to all others has no neighbour at any λ.
            if largest > 1e-9 * dot(point, point) {
                least = least.min(largest);
            }
        }
        self.given.lambda = (least * unit * unit / alpha).min(f64::MAX);
    }

    /// The same method with another σ or ε, if it takes them.
    pub(crate) fn with(&self, sigma: Option<f64>, epsilon: Option<f64>) -> Self {
        let sigma = self.sigma().and(sigma).unwrap_or(self.given.sigma);
        let epsilon = self.epsilon().and(epsilon).unwrap_or(self.given.epsilon);
        Self { method: self.method, given: Given { sigma, epsilon, ..self.given.clone() } }
    }

    pub(crate) fn sigma(&self) -> Option<f64> {
        self.method.takes("sigma").then_some(self.given.sigma)
    }

    pub(crate) fn epsilon(&self) -> Option<f64> {
        self.method.takes("epsilon").then_some(self.given.epsilon)
    }
}
