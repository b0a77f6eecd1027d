//! The experiments by name.

use super::design::{Design, Outcomes};
use super::{Settings, Table};
use crate::Points;
use crate::base::error::{Result, fail};

/// An experiment that is ready to run. It consists of units, each of which is one trial of one setting. They are
/// independent, so any number of threads gives the same tables.
pub struct Study<'a> {
    design: Box<dyn Design + 'a>,
    trials: usize,
}

impl<'a> Study<'a> {
    /// The experiments that [`Study::new`] knows.
    pub const NAMES: [&'static str; 9] =
        ["lambda", "dual", "noise", "epsilon", "recovery", "ordering", "methods", "density", "rule"];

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
            "ordering" => Box::new(super::ordering::Effects(settings)),
            "methods" => Box::new(super::rivals::Rivals::new(settings)),
            "density" => Box::new(super::links::Density(settings)),
            "rule" => Box::new(super::links::Pairing(settings)),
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

    /// The number of units. They are ordered by trial, so a run that is stopped early gives the same tables from fewer
    /// trials.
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

    /// Builds the tables. `values` holds the values of the units run so far, in order from unit 0.
    ///
    /// # Errors
    /// If the pipeline refuses a draw that a table shows.
    pub fn tables(&self, values: &[f64]) -> Result<Vec<Table>> {
        let (cells, width) = self.design.shape();
        self.design.tables(&Outcomes { values, cells, width })
    }
}
