//! What all experiments share: how they divide into pieces that can run in parallel.
//!
//! A cell is one combination of settings, such as a σ and an affinity. A trial is one random draw of the data. A unit
//! is one trial of one cell, and gives a fixed number of values.

use super::{Estimate, Table};
use crate::base::error::Result;

/// An experiment. Every trial runs on every cell.
pub(super) trait Design: Sync {
    /// The number of cells, and the number of values that each unit gives.
    fn shape(&self) -> (usize, usize);
    /// The values of one trial of one cell, with NaN for an undefined one.
    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>>;
    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>>;
}

/// The values of the units that have run so far, one unit after another.
pub(super) struct Outcomes<'a> {
    pub(super) values: &'a [f64],
    pub(super) cells: usize,
    pub(super) width: usize,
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
