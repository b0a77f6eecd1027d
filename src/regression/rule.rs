//! The methods with their parameters.

use super::{Fit, Given, Method, k_means, k_subspaces};
use crate::Points;
use crate::base::IS_WHOLE;
use crate::base::error::Result;
use crate::base::running::Running;
use crate::solver::{Asking, Target};

/// A checked choice of method and parameters. [`Options::rule`](crate::Options::rule) makes one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Rule {
    /// min ‖c‖₁ subject to ‖y − Yc‖ ≤ 2σ (1.2).
    L1 {
        /// The noise level.
        sigma: f64,
    },
    /// min λ‖c‖₁ + ½‖y − Yc‖² (1.3).
    Lasso {
        /// The penalty.
        lambda: f64,
    },
    /// `L1`, then min λ Σ w_j |c_j| + ½‖y − Yc‖² (1.5).
    TwoStep {
        /// The noise level.
        sigma: f64,
        /// The constant of the weights (1.4); without it every weight is 1.
        epsilon: Option<f64>,
    },
    /// Orthogonal matching pursuit, until either limit is met.
    Omp {
        /// The most neighbours.
        neighbours: usize,
        /// It stops at a residual of 2σ.
        sigma: f64,
    },
    /// The points with the largest |cosine|.
    Tsc {
        /// How many.
        neighbours: usize,
    },
    /// `TwoStep` with weights from priors that are fused as the points are solved in turn. The points depend on each
    /// other, so any of them costs as much as all.
    Ordered {
        /// The noise level.
        sigma: f64,
        /// The constant of the weights.
        epsilon: f64,
    },
    /// Any other method. One that is added to the list needs no variant of its own.
    Other(Listed),
}

/// A method with its numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Listed {
    method: Method,
    given: Given,
}

impl Rule {
    pub(crate) fn new(method: Method, given: Given) -> Self {
        let Given { sigma, epsilon, lambda, neighbours, own, .. } = given;
        match method {
            Method::L1 => Self::L1 { sigma },
            Method::Lasso => Self::Lasso { lambda },
            Method::TwoStep => Self::TwoStep { sigma, epsilon: None },
            Method::Reweighted if own.is_none() => Self::TwoStep { sigma, epsilon: Some(epsilon) },
            Method::Omp => Self::Omp { neighbours, sigma },
            Method::Tsc => Self::Tsc { neighbours },
            Method::Ordered => Self::Ordered { sigma, epsilon },
            method => Self::Other(Listed { method, given }),
        }
    }

    pub(super) fn parts(self) -> (Method, Given) {
        let none = Given::default();
        match self {
            Self::L1 { sigma } => (Method::L1, Given { sigma, ..none }),
            Self::Lasso { lambda } => (Method::Lasso, Given { lambda, ..none }),
            Self::TwoStep { sigma, epsilon: None } => (Method::TwoStep, Given { sigma, ..none }),
            Self::TwoStep { sigma, epsilon: Some(epsilon) } => (Method::Reweighted, Given { sigma, epsilon, ..none }),
            Self::Omp { neighbours, sigma } => (Method::Omp, Given { neighbours, sigma, ..none }),
            Self::Tsc { neighbours } => (Method::Tsc, Given { neighbours, ..none }),
            Self::Ordered { sigma, epsilon } => (Method::Ordered, Given { sigma, epsilon, ..none }),
            Self::Other(Listed { method, given }) => (method, given),
        }
    }

    pub(crate) fn method(self) -> Method {
        self.parts().0
    }

    /// The part of the method that each point does alone.
    pub(super) fn fit(self, point: &mut Target) -> Asking<Fit> {
        let (method, given) = self.parts();
        method.fit(point, given)
    }

    /// The labels of a method that builds no graph, and `None` for any other.
    pub(crate) fn partition(
        self,
        points: &Points,
        clusters: Option<usize>,
        seed: u32,
        running: &Running,
    ) -> Option<Result<Vec<usize>>> {
        match (self.parts(), clusters.filter(|_| IS_WHOLE)?) {
            ((Method::KSubspaces, given), count) => Some(k_subspaces::labels(points, count, given.dim, seed, running)),
            ((Method::KMeans, _), count) => Some(k_means::labels(points, count, seed, running)),
            _ => None,
        }
    }

    /// The same method with another σ or ε, if it takes them.
    pub(crate) fn with(self, sigma: Option<f64>, epsilon: Option<f64>) -> Self {
        let ((method, given), own) = (self.parts(), self.sigma_and_epsilon());
        let (sigma, epsilon) = (own.0.and(sigma).unwrap_or(given.sigma), own.1.and(epsilon).unwrap_or(given.epsilon));
        Self::new(method, Given { sigma, epsilon, ..given })
    }

    /// Its σ and ε, if it takes them.
    pub(crate) fn sigma_and_epsilon(self) -> (Option<f64>, Option<f64>) {
        let (method, given) = self.parts();
        (method.takes("sigma").then_some(given.sigma), method.takes("epsilon").then_some(given.epsilon))
    }
}
