//! Each point as a sparse combination of the others (the paper's Table II).

mod active_set;
mod dictionary;
mod greedy;
mod homotopy;
mod report;
mod trace;

pub(crate) use report::warnings;
pub use trace::Trace;

use crate::Points;
use crate::linalg::{add_scaled, length};
use dictionary::Dictionary;
use homotopy::{Path, Stop};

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

/// Solves any point of one data set. Points are independent, so threads may share it.
pub struct Regressor {
    dictionary: Dictionary,
    /// The points were divided by this. Every σ and λ outside this type is in the original units.
    unit: f64,
}

impl Regressor {
    pub(crate) fn new(points: Points, unit: f64) -> Self {
        Self { dictionary: Dictionary::new(points), unit }
    }

    /// The points as the solver sees them.
    pub(crate) fn points(&self) -> &Points {
        &self.dictionary.points
    }

    /// Regresses point `i` on all others.
    pub fn fit(&self, i: usize, rule: Rule) -> Fit {
        match rule {
            Rule::L1 { sigma } => self.first_step(i, sigma),
            Rule::Lasso { lambda } => self.lasso(i, lambda, &[], Fit::default()),
            Rule::Omp { neighbours, sigma } => {
                let tau = tolerance(sigma) / self.unit;
                Fit { coefficients: greedy::matching_pursuit(&self.dictionary, i, neighbours, tau), ..Fit::default() }
            }
            Rule::Tsc { neighbours } => {
                Fit { coefficients: greedy::thresholding(&self.dictionary, i, neighbours), ..Fit::default() }
            }
            Rule::TwoStep { sigma, epsilon } => self.second_step(i, self.first_step(i, sigma), sigma, epsilon),
        }
    }

    /// Regresses several points.
    pub fn fit_range(&self, points: std::ops::Range<usize>, rule: Rule) -> Vec<Fit> {
        points.map(|i| self.fit(i, rule)).collect()
    }

    fn first_step(&self, i: usize, sigma: f64) -> Fit {
        let tau = tolerance(sigma) / self.unit;
        let target_length = self.dictionary.lengths[i];
        // A point scaled to unit length is 1 only up to rounding, and must not slip past τ = 1.
        if target_length <= tau * (1.0 + 1e-12) {
            let notes = Notes(if target_length > 0.0 { Notes::WITHIN_TOLERANCE } else { 0 });
            return Fit { notes, ..Fit::default() };
        }
        let mut path = Path::new(&self.dictionary, i, &[]);
        path.descend(Stop::Residual(tau));
        let coefficients = path.coefficients();
        let mut notes = Notes::default();
        notes.note_path(&path);
        notes.note(
            Notes::UNREACHABLE,
            path.lambda == 0.0 && length(&self.residual(i, &coefficients)) > tau + 1e-7 * target_length,
        );
        let lambda = Some(self.squared_units(path.lambda)).filter(|lambda| lambda.is_finite());
        Fit { first_step: coefficients.clone(), lambda, coefficients, notes }
    }

    /// Step two from the result of step one, which therefore serves any number of ε.
    pub(crate) fn second_step(&self, i: usize, first: Fit, sigma: f64, epsilon: Option<f64>) -> Fit {
        match penalty(sigma, &first.first_step) {
            Some(lambda) => self.lasso(i, lambda, &weights(&first.first_step, epsilon), first),
            None => Fit { lambda: None, ..first },
        }
    }

    /// Every weight that is not listed is 1.
    pub(crate) fn lasso(&self, i: usize, lambda: f64, weights: &[(usize, f64)], mut fit: Fit) -> Fit {
        let mut path = Path::new(&self.dictionary, i, weights);
        path.descend(Stop::Penalty(lambda / self.unit / self.unit));
        fit.notes.note_path(&path);
        Fit { lambda: Some(lambda), coefficients: path.coefficients(), ..fit }
    }

    /// z = y_i − Yc, the solution of the dual problem (2.1).
    fn residual(&self, i: usize, coefficients: &[(usize, f64)]) -> Vec<f64> {
        let mut residual = self.points().row(i).to_vec();
        coefficients.iter().for_each(|&(j, value)| add_scaled(&mut residual, -value, self.points().row(j)));
        residual
    }

    /// An inner product of scaled points, in the original units.
    fn squared_units(&self, value: f64) -> f64 {
        value * self.unit * self.unit
    }
}
