//! A method with its numbers.

use super::{Fit, Given, Method};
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
