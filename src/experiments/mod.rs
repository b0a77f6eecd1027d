//! The experiments behind the paper's figures. Each repeats random draws, and gives tables of means with 95% intervals.

mod design;
mod draw;
pub mod dual;
mod epsilon;
mod faces;
mod lambda;
mod links;
mod noise;
mod ordering;
mod recovery;
mod rivals;
mod settings;
mod statistics;
mod study;
mod table;

pub use settings::Settings;
pub use statistics::Estimate;
pub use study::Study;
pub use table::{Cell, Table};

pub use draw::trial;

use crate::metrics::Metrics;
use serde::Serialize;

/// The three rates over many trials.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Means {
    /// The correct clustering rate.
    pub ccr: Option<Estimate>,
    /// The discovery rate.
    pub dcr: Option<Estimate>,
    /// The true discovery rate, over the trials that have a discovery.
    pub tdr: Option<Estimate>,
}

impl Means {
    /// Averages the trials.
    pub fn of(trials: &[Metrics]) -> Self {
        Self {
            ccr: Estimate::mean(trials.iter().filter_map(|trial| trial.ccr)),
            dcr: Estimate::mean(trials.iter().map(|trial| trial.dcr)),
            tdr: Estimate::mean(trials.iter().filter_map(|trial| trial.tdr)),
        }
    }
}
