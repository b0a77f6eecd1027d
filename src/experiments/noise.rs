//! Figures 9 and 10: the three rates against the noise, with every method on the same draws.

use super::design::{Design, Outcomes};
use super::draw::{Draw, RATES};
use super::epsilon::{EPSILONS, best, ccr_by_epsilon};
use super::table::row;
use super::{Settings, Table};
use crate::base::error::Result;
use crate::{Method, Model};

const AFFINITIES: [f64; 3] = [0.02, 0.5, 0.86];
const SIGMAS: usize = 10;
/// The draws on which ε is tuned have this bit of their seed flipped, so they differ from the draws that are scored.
const TUNING_SEEDS: u32 = 1 << 31;

fn setting(cell: usize) -> (f64, f64) {
    (AFFINITIES[cell / SIGMAS], (1 + cell % SIGMAS) as f64 / 20.0)
}

pub(super) struct Curves(pub(super) Settings);

impl Curves {
    /// Every pair of method and ε that is run. A unit's values are the three rates of each pair, followed, if ε is
    /// tuned, by the tuning draw's CCR for each ε.
    fn runs(&self) -> Vec<(Method, f64)> {
        let fixed = [self.0.epsilon];
        let epsilons =
            |method| if method == Method::Reweighted && self.0.best_epsilon { &EPSILONS[..] } else { &fixed };
        self.0
            .methods
            .iter()
            .flat_map(|&method| epsilons(method).iter().map(move |&epsilon| (method, epsilon)))
            .collect()
    }
}

impl Design for Curves {
    fn shape(&self) -> (usize, usize) {
        (AFFINITIES.len() * SIGMAS, 3 * self.runs().len() + if self.0.best_epsilon { EPSILONS.len() } else { 0 })
    }

    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>> {
        let (affinity, sigma) = setting(cell);
        let model = Model { affinity, sigma, ..self.0.model_of(trial) };
        let mut draw = Draw::synthetic(&model)?;
        let mut values = Vec::new();
        for (method, epsilon) in self.runs() {
            values.extend(draw.rates(&self.0.options(method, sigma, epsilon))?);
        }
        if self.0.best_epsilon {
            values.extend(ccr_by_epsilon(&self.0, &Model { seed: model.seed ^ TUNING_SEEDS, ..model })?);
        }
        Ok(values)
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut curves = Table::new("curves", "affinity,sigma,method,epsilon,metric,mean,low,high,trials");
        let mut gains = Table::new("gains", "affinity,sigma,epsilon,metric,mean,low,high,trials");
        let runs = self.runs();
        for cell in 0..self.shape().0 {
            let (affinity, sigma) = setting(cell);
            let epsilon =
                if self.0.best_epsilon { EPSILONS[best(outcomes, cell, 3 * runs.len())] } else { self.0.epsilon };
            let start = |method| {
                let chosen =
                    |run: &(Method, f64)| run.0 == method && (method != Method::Reweighted || run.1 == epsilon);
                runs.iter().position(chosen).map(|run| 3 * run)
            };
            for (k, metric) in RATES.into_iter().enumerate() {
                for (method, start) in self.0.methods.iter().filter_map(|&method| Some((method, start(method)?))) {
                    let used = (method == Method::Reweighted)
                        .then_some(epsilon)
                        .or((method == Method::Ordered).then_some(self.0.epsilon));
                    curves.push_estimate(
                        row![affinity, sigma, method.name(), used, metric],
                        outcomes.rate(cell, start + k),
                    );
                }
                if let (Some(with), Some(without)) = (start(Method::Reweighted), start(Method::TwoStep)) {
                    let gain = outcomes.mean(cell, |values| values[with + k] - values[without + k]);
                    gains.push_estimate(row![affinity, sigma, epsilon, metric], gain);
                }
            }
        }
        Ok(vec![curves, gains])
    }
}
