//! The experiment for `ordered` (Section VI, item III): how much is gained by fusing the priors of neighbouring points,
//! and how much more by the order in which they are solved.

use super::design::{Design, Outcomes};
use super::draw::{Draw, RATES, rates};
use super::table::row;
use super::{Settings, Table};
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::regression::{Order, Rule};
use crate::{Model, Running};

/// `reweighted`, fusion in a random order, and `ordered`.
const FUSIONS: [&str; 3] = ["none", "random", "neighbours"];
const SIGMAS: usize = 9;

fn sigma_of(cell: usize) -> f64 {
    (1 + cell) as f64 / 20.0
}

pub(super) struct Effects(pub(super) Settings);

impl Design for Effects {
    fn shape(&self) -> (usize, usize) {
        (SIGMAS, FUSIONS.len() * RATES.len())
    }

    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>> {
        let (sigma, epsilon) = (sigma_of(cell), self.0.epsilon);
        let model = Model { sigma, ..self.0.model_of(trial) };
        let draw = Draw::synthetic(&model)?;
        let regressor = &draw.prepared.regressor;
        let first = regressor.fit_all(&Rule::l1(sigma));
        let given = Rule::two_steps(sigma, Some(epsilon)).given;
        let fused = |order: Order| regressor.ordered(first.clone(), &given, order, &Running::default());
        let runs = [
            regressor.second_steps(&first, sigma, Some(epsilon)),
            fused(Order::Random(model.seed))?.fits,
            fused(Order::Neighbours)?.fits,
        ];
        let scored = runs.iter().map(|fits| Ok(rates(draw.score_fits(fits, Some(cluster_count(&draw.truth)))?.0)));
        Ok(scored.collect::<Result<Vec<_>>>()?.concat())
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut curves = Table::new("curves", "sigma,fusion,metric,mean,low,high,trials");
        let mut gains = Table::new("gains", "sigma,effect,metric,mean,low,high,trials");
        for cell in 0..SIGMAS {
            for (k, metric) in RATES.into_iter().enumerate() {
                for (run, fusion) in FUSIONS.into_iter().enumerate() {
                    curves.push_estimate(row![sigma_of(cell), fusion, metric], outcomes.rate(cell, 3 * run + k));
                }
                for (effect, with, without) in [("fusion", 1, 0), ("order", 2, 1), ("both", 2, 0)] {
                    let gain = outcomes.mean(cell, |values| values[3 * with + k] - values[3 * without + k]);
                    gains.push_estimate(row![sigma_of(cell), effect, metric], gain);
                }
            }
        }
        Ok(vec![curves, gains])
    }
}
