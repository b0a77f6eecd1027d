//! Figure 8: the ε with the highest CCR at each noise level and affinity.

use super::design::{Design, Outcomes};
use super::draw::Draw;
use super::table::row;
use super::{Settings, Table};
use crate::base::error::Result;
use crate::base::linalg::first_largest;
use crate::{Method, Model};

pub(super) const EPSILONS: [f64; 6] = [1e-4, 1e-3, 1e-2, 0.1, 1.0, 10.0];
const AFFINITIES: [f64; 7] = [0.02, 0.25, 0.5, 0.7, 0.8, 0.86, 0.92];
const SIGMAS: usize = 9;

fn setting(cell: usize) -> (f64, f64) {
    (AFFINITIES[cell / SIGMAS], (1 + cell % SIGMAS) as f64 / 20.0)
}

/// The CCR of `reweighted` on one draw, for each ε.
pub(super) fn ccr_by_epsilon(settings: &Settings, model: &Model) -> Result<Vec<f64>> {
    let mut draw = Draw::synthetic(model)?;
    EPSILONS
        .iter()
        .map(|&epsilon| Ok(draw.rates(&settings.options(Method::Reweighted, model.sigma, epsilon))?[0]))
        .collect()
}

/// The index of the ε with the highest mean CCR; among equals, the first. The CCRs begin at column `start`.
pub(super) fn best(outcomes: &Outcomes, cell: usize, start: usize) -> usize {
    first_largest((0..EPSILONS.len()).map(|k| outcomes.of(cell).map(|values| values[start + k]).sum()))
}

pub(super) struct Search(pub(super) Settings);

impl Design for Search {
    fn shape(&self) -> (usize, usize) {
        (AFFINITIES.len() * SIGMAS, EPSILONS.len())
    }

    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>> {
        let (affinity, sigma) = setting(cell);
        ccr_by_epsilon(&self.0, &Model { affinity, sigma, ..self.0.model_of(trial) })
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut map = Table::new("best", "affinity,sigma,epsilon,ties,least_tied,most_tied,mean,low,high,trials");
        let mut curves = Table::new("curves", "affinity,sigma,epsilon,standing,mean,low,high,trials");
        for cell in 0..self.shape().0 {
            let (affinity, sigma) = setting(cell);
            let winner = best(outcomes, cell, 0);
            let mut tied = Vec::new();
            for (k, &epsilon) in EPSILONS.iter().enumerate() {
                // Every ε is scored on the same draws, so we test the paired difference. Asking whether two separate
                // intervals overlap would miss real differences.
                let lead = outcomes.mean(cell, |values| values[winner] - values[k]);
                let behind = lead.is_some_and(|lead| lead.count > 1 && lead.low > 0.0);
                let standing = if behind {
                    "worse"
                } else if k == winner {
                    "best"
                } else {
                    "tied"
                };
                tied.extend((!behind).then_some(epsilon));
                curves.push_estimate(row![affinity, sigma, epsilon, standing], outcomes.rate(cell, k));
            }
            let ties = match tied.len() {
                1 => "none",
                count if count == EPSILONS.len() => "all",
                _ => "some",
            };
            let start = row![affinity, sigma, EPSILONS[winner], ties, tied.first().copied(), tied.last().copied()];
            map.push_estimate(start, outcomes.rate(cell, winner));
        }
        Ok(vec![map, curves])
    }
}
