//! What every experiment has in common: its settings, and its division into independent units.

use super::{Estimate, Table};
use crate::error::{Result, fail};
use crate::parameters::{CORRUPTION, EPSILON, FALSE_AT_MOST, LAMBDA, NEIGHBOURS, RANK, TRIALS, TRUE_AT_LEAST};
use crate::{Method, Model, Options, Points};
use serde::Deserialize;

/// The settings of an experiment; each uses those that concern it. Later releases add fields, so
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
    /// The constant of the weights.
    pub epsilon: f64,
    /// Choose ε for each setting, on other draws than those it is scored on. The face experiment
    /// searches it on the same draws, as the paper does.
    pub best_epsilon: bool,
    /// The penalty of `lasso`.
    pub lambda: f64,
    /// The neighbours of `omp` and `tsc`.
    pub neighbours: usize,
    /// The point whose path is shown, from 0.
    pub point: usize,
    /// k_t of Theorem 3.2.
    pub kt: usize,
    /// k_f of Theorem 3.2.
    pub kf: usize,
    /// The chance that a coefficient of step one moves to a random point, in tenths from 0 to 1.
    pub corruption: f64,
    /// The PCA rank for each person in the face experiment, or 0 for no projection.
    pub rank: usize,
    /// The points of the dual problem's plane.
    pub plane: super::dual::Plane,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            model: Model::default(),
            trials: TRIALS.default as usize,
            methods: vec![Method::TwoStep, Method::Reweighted],
            epsilon: EPSILON.default,
            best_epsilon: false,
            lambda: LAMBDA.default,
            neighbours: NEIGHBOURS.default as usize,
            point: 0,
            kt: TRUE_AT_LEAST.default as usize,
            kf: FALSE_AT_MOST.default as usize,
            corruption: CORRUPTION.default,
            rank: RANK.default as usize,
            plane: super::dual::Plane::default(),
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
            sigma: (method != Method::Omp).then_some(sigma),
            epsilon,
            lambda: self.lambda,
            neighbours: Some(self.neighbours),
            ..Options::default()
        }
    }
}

/// An experiment: a number of trials, each of which visits the same cells.
pub(super) trait Design: Sync {
    /// The number of cells, and of values that one trial of one cell gives.
    fn shape(&self) -> (usize, usize);
    /// The values of one trial of one cell, with NaN for an undefined one.
    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>>;
    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>>;
}

/// The values of the first so many units.
pub(super) struct Outcomes<'a> {
    values: &'a [f64],
    cells: usize,
    width: usize,
}

impl Outcomes<'_> {
    /// The values of one cell, trial by trial.
    pub(super) fn of(&self, cell: usize) -> impl Iterator<Item = &[f64]> {
        self.values.chunks_exact(self.width).skip(cell).step_by(self.cells)
    }

    /// The mean of a quantity of one cell, over the trials in which it is defined.
    pub(super) fn mean(&self, cell: usize, quantity: impl Fn(&[f64]) -> f64) -> Option<Estimate> {
        Estimate::mean(self.of(cell).map(quantity).filter(|value| !value.is_nan()))
    }

    /// The mean of a rate, whose interval stays between 0 and 1.
    pub(super) fn rate(&self, cell: usize, column: usize) -> Option<Estimate> {
        self.mean(cell, |values| values[column]).map(Estimate::within_unit)
    }
}

/// An experiment that is ready to run. Its units are independent, so any number of threads gives
/// the same tables.
pub struct Study<'a> {
    design: Box<dyn Design + 'a>,
    trials: usize,
}

impl<'a> Study<'a> {
    /// The experiments on the synthetic model, named as their chapters.
    pub const NAMES: [&'static str; 5] = ["lambda", "dual", "noise", "epsilon", "recovery"];

    /// Checks the settings.
    ///
    /// # Errors
    /// If the name is unknown or a setting is out of range.
    pub fn new(name: &str, settings: Settings) -> Result<Self> {
        settings.check()?;
        let trials = settings.trials;
        let design: Box<dyn Design> = match name {
            "lambda" => Box::new(super::lambda::Regimes(settings)),
            "dual" => Box::new(super::dual::Cloud::new(settings)?),
            "noise" => Box::new(super::noise::Curves(settings)),
            "epsilon" => Box::new(super::epsilon::Search(settings)),
            "recovery" => Box::new(super::recovery::Events::new(settings)?),
            _ => fail!("bad-option", "There is no experiment \"{name}\". Choose from {}.", Self::NAMES.join(", ")),
        };
        Ok(Self { design, trials })
    }

    /// The face experiment, on any labelled points.
    ///
    /// # Errors
    /// If a setting is out of range, or there are fewer than two classes.
    pub fn faces(settings: Settings, points: &'a Points, truth: &[usize]) -> Result<Self> {
        settings.check()?;
        Ok(Self { trials: settings.trials, design: Box::new(super::faces::Faces::new(settings, points, truth)?) })
    }

    /// The number of units. Each trial's units come before the next trial's, so any first part of
    /// them gives a rough version of the whole.
    pub fn units(&self) -> usize {
        self.design.shape().0 * self.trials
    }

    /// The values of one unit.
    ///
    /// # Errors
    /// If the pipeline refuses the draw.
    pub fn run(&self, unit: usize) -> Result<Vec<f64>> {
        let cells = self.design.shape().0;
        self.design.run(unit / cells, unit % cells)
    }

    /// The tables from the values of the first so many units, end to end.
    ///
    /// # Errors
    /// If the pipeline refuses a draw that a table shows.
    pub fn tables(&self, values: &[f64]) -> Result<Vec<Table>> {
        let (cells, width) = self.design.shape();
        self.design.tables(&Outcomes { values, cells, width })
    }
}
