//! Each point as a sparse combination of the others (the paper's Table II).

mod active_set;
mod dictionary;
mod greedy;
mod homotopy;
mod report;
mod screen;
mod screened;
mod steps;
mod trace;

pub(crate) use report::warnings;
#[doc(hidden)]
pub use screen::exercise_kernel;
pub(crate) use screened::BATCH;
pub use trace::Trace;

use crate::Points;
use dictionary::{Dictionary, Whole};
use homotopy::Path;
use screen::Screen;
use std::ops::Range;
use steps::Steps;

/// Non-zero coefficients as (point, value), by ascending point.
pub type Sparse = Vec<(usize, f64)>;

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

/// Up to this many points, all inner products are kept (8 MB) and every path sees every point.
/// Beyond, each point has a working set.
const MOST_UNSCREENED: usize = 1024;

/// Solves any point of one data set. Points are independent, so threads may share it.
pub struct Regressor {
    whole: Whole,
    screen: Option<Screen>,
    /// The points were divided by this. Every σ and λ outside this type is in the original units.
    unit: f64,
}

impl Regressor {
    pub(crate) fn new(points: Points, unit: f64) -> Self {
        Self::with_limit(points, unit, MOST_UNSCREENED)
    }

    fn with_limit(points: Points, unit: f64, most_unscreened: usize) -> Self {
        let screened = points.count() > most_unscreened && points.dimension() <= screen::MOST_DIMENSIONS;
        let whole = Whole::new(points, !screened);
        Self { screen: screened.then(|| Screen::new(&whole.points, whole.lengths())), whole, unit }
    }

    /// The points as the solver sees them.
    pub(crate) fn points(&self) -> &Points {
        &self.whole.points
    }

    pub(crate) fn unit(&self) -> f64 {
        self.unit
    }

    /// Regresses point `i` on all others.
    pub fn fit(&self, i: usize, rule: Rule) -> Fit {
        self.fit_range(i..i + 1, rule).swap_remove(0)
    }

    /// Regresses several points, which is quicker than one by one and gives the same.
    pub fn fit_range(&self, points: Range<usize>, rule: Rule) -> Vec<Fit> {
        match &self.screen {
            Some(screen) => screened::fit_range(&self.whole, screen, self.unit, points, rule),
            None => points.map(|i| self.steps(i).fit(rule)).collect(),
        }
    }

    /// Step two for all points from their step one, which therefore serves any number of ε.
    pub(crate) fn second_steps(&self, first: &[Fit], sigma: f64, epsilon: Option<f64>) -> Vec<Fit> {
        if self.screen.is_some() {
            // Working sets are not kept, and finding them again is most of step one.
            return self.fit_range(0..first.len(), Rule::TwoStep { sigma, epsilon });
        }
        first.iter().enumerate().map(|(i, fit)| self.second_step(i, fit.clone(), sigma, epsilon)).collect()
    }

    /// Step two from any result of step one.
    pub(crate) fn second_step(&self, i: usize, first: Fit, sigma: f64, epsilon: Option<f64>) -> Fit {
        self.steps(i).second_step(first, sigma, epsilon)
    }

    /// The weighted LASSO. Every weight that is not listed is 1.
    pub(crate) fn lasso(&self, i: usize, lambda: f64, weights: &[(usize, f64)]) -> Fit {
        self.steps(i).lasso(lambda, weights, Fit::default())
    }

    fn steps(&self, target: usize) -> Steps<'_> {
        Steps { whole: &self.whole, dictionary: &self.whole, unit: self.unit, target, conditions: None }
    }
}
