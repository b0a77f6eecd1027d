//! Two experiments on what the links of a graph are worth: from sparse to dense, and a user's weights against the paper's.

use super::design::{Design, Outcomes};
use super::table::row;
use super::{Settings, Table, trial};
use crate::base::error::Result;
use crate::{Method, Model, Options};

const MEASURES: [&str; 4] = ["ccr", "dcr", "tdr", "connectivity"];

/// As on the page, the points are not normalised.
fn measures(model: &Model, options: Options) -> Result<[f64; 4]> {
    let clusters = Some(model.dimensions().len());
    let own = trial(model, &Options { clusters, normalize: false, ..options }, model.seed)?;
    Ok([own.ccr, Some(own.dcr), own.tdr, own.connectivity].map(|value| value.unwrap_or(f64::NAN)))
}

/// `ensc`, as its ratio α goes from 0 to 1.
pub(super) struct Density(pub(super) Settings);

const RATIOS: [f64; 11] = [0.0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0];

impl Design for Density {
    fn shape(&self) -> (usize, usize) {
        (RATIOS.len(), MEASURES.len())
    }

    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>> {
        let options = Options { l1_ratio: RATIOS[cell], ..self.0.options(Method::Ensc, 0.0, self.0.epsilon) };
        Ok(measures(&self.0.model_of(trial), options)?.into())
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut curves = Table::new("curves", "l1_ratio,metric,mean,low,high,trials");
        for (cell, ratio) in RATIOS.into_iter().enumerate() {
            for (k, metric) in MEASURES.into_iter().enumerate() {
                curves.push_estimate(row![ratio, metric], outcomes.rate(cell, k));
            }
        }
        Ok(vec![curves])
    }
}

/// `reweighted` with the settings' weights and rounds, and with the paper's, on the same draws at each noise level.
pub(super) struct Pairing(pub(super) Settings);

const SIGMAS: [f64; 5] = [0.1, 0.2, 0.3, 0.4, 0.45];

impl Design for Pairing {
    fn shape(&self) -> (usize, usize) {
        (SIGMAS.len(), 2 * MEASURES.len())
    }

    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>> {
        let model = Model { sigma: SIGMAS[cell], ..self.0.model_of(trial) };
        let paper = self.0.options(Method::Reweighted, model.sigma, self.0.epsilon);
        let own = Options { weights: self.0.weights.clone(), rounds: self.0.rounds, ..paper.clone() };
        Ok([measures(&model, own)?, measures(&model, paper)?].concat())
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut gains = Table::new("gains", "sigma,metric,mean,low,high,trials");
        let mut curves = Table::new("curves", "sigma,rule,metric,mean,low,high,trials");
        for (cell, sigma) in SIGMAS.into_iter().enumerate() {
            for (k, metric) in MEASURES.into_iter().enumerate() {
                let gain = outcomes.mean(cell, |values| values[k] - values[MEASURES.len() + k]);
                gains.push_estimate(row![sigma, metric], gain);
                curves.push_estimate(row![sigma, "own", metric], outcomes.rate(cell, k));
                curves.push_estimate(row![sigma, "paper", metric], outcomes.rate(cell, MEASURES.len() + k));
            }
        }
        Ok(vec![gains, curves])
    }
}
