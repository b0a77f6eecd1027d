//! The settings of an experiment.

use crate::base::error::{Result, fail};
use crate::base::parameters::{CORRUPTION, EPSILON, FALSE_AT_MOST, LAMBDA, NEIGHBOURS, RANK, TRIALS, TRUE_AT_LEAST};
use crate::{Method, Model, Options};
use serde::Deserialize;

/// The settings of an experiment. Each experiment ignores those that it does not need. Later releases add fields, so
/// end a literal with `..Settings::default()`.
#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
pub struct Settings {
    /// The data. Trial t uses the seed plus t. An experiment replaces the fields that it sweeps.
    pub model: Model,
    /// The number of draws for each setting.
    pub trials: usize,
    /// The methods to compare.
    pub methods: Vec<Method>,
    /// ε, in the weights ε / (|c~| + ε).
    pub epsilon: f64,
    /// Whether to choose the best ε for each setting. It is chosen on other draws than those that are scored, except in
    /// the face experiment, which uses the same draws, as the paper does.
    pub best_epsilon: bool,
    /// In the experiment `rule`, the formula that is compared with the paper's weights.
    pub weights: Option<String>,
    /// Its rounds of reweighting.
    pub rounds: usize,
    /// The penalty of the methods that have one for all points.
    pub lambda: f64,
    /// The neighbours of `omp` and `tsc`.
    pub neighbours: usize,
    /// The point whose path is shown, from 0.
    pub point: usize,
    /// k_t of Theorem 3.2: the least number of true discoveries that is wanted.
    pub kt: usize,
    /// k_f of Theorem 3.2: the most false discoveries that are allowed.
    pub kf: usize,
    /// The chance that a coefficient of step one moves to a random point, in tenths from 0 to 1.
    pub corruption: f64,
    /// The PCA rank for each person in the face experiment, or 0 for no projection.
    pub rank: usize,
    /// The points of the dual problem's plane.
    pub plane: Plane,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            model: Model::default(),
            trials: TRIALS.default as usize,
            methods: vec![Method::TwoStep, Method::Reweighted],
            epsilon: EPSILON.default,
            best_epsilon: false,
            weights: None,
            rounds: 1,
            lambda: LAMBDA.default,
            neighbours: NEIGHBOURS.default as usize,
            point: 0,
            kt: TRUE_AT_LEAST.default as usize,
            kf: FALSE_AT_MOST.default as usize,
            corruption: CORRUPTION.default,
            rank: RANK.default as usize,
            plane: Plane::default(),
        }
    }
}

impl Settings {
    /// The settings on which the chapter of this name opens.
    pub fn of_chapter(name: &str) -> Self {
        let usual = Self::default();
        match name {
            "lambda" => Self { trials: 1, ..usual },
            "dual" => Self { trials: 2000, lambda: 0.5, model: Model { sigma: 0.5, ..Model::default() }, ..usual },
            "noise" => Self { epsilon: 0.001, ..usual },
            "epsilon" => Self { trials: 80, ..usual },
            "recovery" => {
                Self { trials: 4000, epsilon: 0.001, model: Model { sigma: 0.4, ..Model::default() }, ..usual }
            }
            "ordering" => Self { trials: 60, ..usual },
            "methods" => {
                let is_rival = |method: &Method| !matches!(method, Method::L1 | Method::Ordered);
                Self { trials: 10, methods: Method::ALL.iter().copied().filter(is_rival).collect(), ..usual }
            }
            "density" => Self { trials: 10, lambda: 0.3, model: Model { sigma: 0.3, ..Model::default() }, ..usual },
            "rule" => Self { trials: 30, ..usual },
            "faces" => Self { trials: 10, ..usual },
            _ => usual,
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        self.model.check()?;
        TRIALS.check_count(self.trials)?;
        EPSILON.check(self.epsilon)?;
        LAMBDA.check(self.lambda)?;
        NEIGHBOURS.check_count(self.neighbours)?;
        TRUE_AT_LEAST.check_count(self.kt)?;
        FALSE_AT_MOST.check_count(self.kf)?;
        RANK.check_count(self.rank)?;
        CORRUPTION.check(self.corruption)?;
        if self.methods.is_empty() {
            fail!("bad-option", "There is no method to compare. Name at least one.");
        }
        Ok(())
    }

    /// The model of one trial.
    pub(super) fn model_of(&self, trial: usize) -> Model {
        Model { seed: self.model.seed.wrapping_add(trial as u32), ..self.model.clone() }
    }

    /// The options of one method at one noise level.
    pub(super) fn options(&self, method: Method, sigma: f64, epsilon: f64) -> Options {
        Options {
            method: Some(method),
            sigma: method.needs_sigma().then_some(sigma),
            epsilon,
            lambda: self.lambda,
            normalize: false,
            neighbours: Some(self.neighbours),
            dim: self.model.dimensions().into_iter().max().unwrap_or(1),
            ..Options::default()
        }
    }
}

/// The example of the dual problem: three points in the plane, and the coefficients that step one is assumed to have
/// found.
#[derive(Clone, Debug, Deserialize)]
#[serde(default)]
pub struct Plane {
    /// y₁, y₂ and y₃.
    pub points: [[f64; 2]; 3],
    /// |c~₁| and |c~₂|.
    pub prior: [f64; 2],
}

impl Default for Plane {
    /// The prior is the example of Section II-C.
    fn default() -> Self {
        Self { points: [[1.0, 0.2], [0.3, 1.0], [1.5, 0.4]], prior: [0.02, 0.91] }
    }
}
