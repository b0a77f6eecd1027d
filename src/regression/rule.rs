//! The methods with their parameters.

use super::{Fit, l1, lasso, omp, reweighted, tsc, two_step};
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
}

impl Rule {
    /// The part of the method that each point does alone.
    pub(super) fn fit(self, point: &mut Target) -> Asking<Fit> {
        match self {
            Self::L1 { sigma } | Self::Ordered { sigma, .. } => l1::fit(point, sigma),
            Self::Lasso { lambda } => lasso::fit(point, lambda, &[]),
            Self::TwoStep { sigma, epsilon: None } => two_step::fit(point, sigma),
            Self::TwoStep { sigma, epsilon: Some(epsilon) } => reweighted::fit(point, sigma, epsilon),
            Self::Omp { neighbours, sigma } => omp::fit(point, neighbours, sigma),
            Self::Tsc { neighbours } => tsc::fit(point, neighbours),
        }
    }

    /// With these values in place of its own, where it has such.
    pub(crate) fn with(mut self, new_sigma: Option<f64>, new_epsilon: Option<f64>) -> Self {
        if let Self::L1 { sigma }
        | Self::TwoStep { sigma, .. }
        | Self::Omp { sigma, .. }
        | Self::Ordered { sigma, .. } = &mut self
        {
            *sigma = new_sigma.unwrap_or(*sigma);
        }
        if let Self::TwoStep { epsilon: Some(epsilon), .. } | Self::Ordered { epsilon, .. } = &mut self {
            *epsilon = new_epsilon.unwrap_or(*epsilon);
        }
        self
    }

    pub(crate) fn sigma_and_epsilon(self) -> (Option<f64>, Option<f64>) {
        match self {
            Self::TwoStep { sigma, epsilon } => (Some(sigma), epsilon),
            Self::Ordered { sigma, epsilon } => (Some(sigma), Some(epsilon)),
            Self::L1 { sigma } | Self::Omp { sigma, .. } => (Some(sigma), None),
            Self::Lasso { .. } | Self::Tsc { .. } => (None, None),
        }
    }
}
