//! Each point as a sparse combination of the others (the paper's Table II).

mod active_set;
#[cfg(test)]
mod agreement;
mod dense;
mod dictionary;
mod factor;
mod greedy;
mod homotopy;
mod problem;
mod regressor;
mod report;
mod screen;
mod screened;
mod steps;
mod trace;

pub use regressor::Regressor;
pub(crate) use report::warnings;
#[doc(hidden)]
pub use screen::exercise_kernel;
pub(crate) use screened::BATCH;
pub use trace::Trace;

use homotopy::Path;

/// Non-zero coefficients as (point, value), by ascending point.
pub type Sparse = Vec<(usize, f64)>;

/// Each place that sorts would otherwise add its own copy of the algorithm to the page's download.
#[inline(never)]
pub(crate) fn sort_by_point(entries: &mut [(usize, f64)]) {
    entries.sort_unstable_by_key(|entry| entry.0);
}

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
}

impl Rule {
    pub(crate) fn sigma_and_epsilon(self) -> (Option<f64>, Option<f64>) {
        match self {
            Self::TwoStep { sigma, epsilon } => (Some(sigma), epsilon),
            Self::L1 { sigma } | Self::Omp { sigma, .. } => (Some(sigma), None),
            Self::Lasso { .. } | Self::Tsc { .. } => (None, None),
        }
    }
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

/// The weights that differ from 1.
fn weights(first_step: &[(usize, f64)], epsilon: Option<f64>) -> Sparse {
    epsilon.map_or_else(Vec::new, |epsilon| first_step.iter().map(|&(j, value)| (j, weight(value, epsilon))).collect())
}

/// The unusual things that happened to one point, as a set of bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Notes(pub(crate) u8);

impl Notes {
    pub(crate) const WITHIN_TOLERANCE: u8 = 1;
    pub(crate) const UNREACHABLE: u8 = 2;
    pub(crate) const TIED: u8 = 4;
    pub(crate) const EXHAUSTED: u8 = 8;

    fn note(&mut self, bit: u8, happened: bool) {
        self.0 |= if happened { bit } else { 0 };
    }

    fn note_path(&mut self, path: &Path) {
        self.note(Self::TIED, path.tied);
        self.note(Self::EXHAUSTED, path.exhausted);
    }
}

/// The regression of one point.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// c~. Empty for methods without step one.
    pub first_step: Sparse,
    /// The λ at which `coefficients` solve the LASSO, if there is one.
    pub lambda: Option<f64>,
    /// c, before scaling to unit length.
    pub coefficients: Sparse,
    /// What the warnings are made from.
    pub notes: Notes,
}
