//! Every method in several situations, each at the setting that suits it best there.

use super::design::{Design, Outcomes};
use super::draw::Draw;
use super::table::row;
use super::{Estimate, Settings, Table};
use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::{dot, first_largest, scale};
use crate::{Method, Model, Options, generate};

/// The settings that a method is tried with, on noisy points of unit length.
fn settings_to_try(method: Method) -> Vec<(f64, Options)> {
    let usual = Options { method: Some(method), ..Options::default() };
    let each = |values: &[f64], set: fn(&mut Options, f64)| {
        let with = |&value: &f64| {
            let mut options = usual.clone();
            set(&mut options, value);
            (value, options)
        };
        values.iter().map(with).collect()
    };
    let lambda = |options: &mut Options, value: f64| options.lambda = value;
    match method {
        Method::Lsr => each(&[10.0, 1.0, 0.1, 0.01], lambda),
        Method::Lrr => each(&[1.0, 0.3, 0.1, 0.03], lambda),
        Method::Ssc => each(&[2.0, 5.0, 20.0, 80.0], |own, x| own.alpha = Some(x)),
        _ if method.takes("lambda") => each(&[0.3, 0.1, 0.03, 0.01], lambda),
        _ if method.needs_sigma() => each(&[0.4, 0.25, 0.1, 0.04], |own, x| own.sigma = Some(x)),
        _ if method.takes("neighbours") => each(&[20.0, 10.0, 5.0, 3.0], |own, x| own.neighbours = Some(x as usize)),
        _ if method.takes("dim") => each(&[9.0, 5.0, 4.0, 3.0], |own, x| own.dim = x as usize),
        _ => vec![(f64::NAN, usual)],
    }
}

const SITUATIONS: [&str; 6] = ["close", "noisy", "scarce", "unequal", "crowded", "groups"];

fn model_of(situation: &str, seed: u32) -> Model {
    let usual = Model { seed, ..Model::default() };
    match situation {
        "close" => Model { affinity: 0.92, sigma: 0.3, ..usual },
        "noisy" => Model { sigma: 1.2, ..usual },
        "scarce" => Model { subspaces: 6, density: 2.0, affinity: 0.7, ..usual },
        "unequal" => Model { dims: Some(vec![1, 3, 8]), ambient: 30, affinity: 0.8, sigma: 0.3, ..usual },
        "crowded" => Model { subspaces: 4, ambient: 6, density: 6.0, sigma: 0.02, ..usual },
        _ => Model { dim: 1, ambient: 10, density: 20.0, affinity: 0.7, sigma: 0.7, ..usual },
    }
}

pub(super) struct Rivals {
    settings: Settings,
    runs: Vec<(Method, f64, Options)>,
}

impl Rivals {
    pub(super) fn new(settings: Settings) -> Self {
        let of_method = |&method: &Method| {
            settings_to_try(method).into_iter().map(move |(value, options)| (method, value, options))
        };
        Self { runs: settings.methods.iter().flat_map(of_method).collect(), settings }
    }
}

impl Design for Rivals {
    fn shape(&self) -> (usize, usize) {
        (SITUATIONS.len(), self.runs.len())
    }

    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>> {
        let seed = self.settings.model_of(trial).seed;
        let mut sample = generate(&model_of(SITUATIONS[cell], seed))?;
        // The points of a line lie in two clouds, on opposite sides of the origin. Folding one onto the other gives a group.
        for (basis, own) in sample.bases.iter().zip(members(&sample.labels)).filter(|_| SITUATIONS[cell] == "groups") {
            for i in own {
                let side = dot(sample.points.row(i), basis.row(0)).signum();
                scale(sample.points.row_mut(i), side);
            }
        }
        let mut draw = Draw::new(sample.points, sample.labels, Options { seed, ..Options::default() })?;
        self.runs.iter().map(|run| Ok(draw.rates(&run.2)?[0])).collect()
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut table = Table::new("wins", "situation,method,setting,standing,mean,low,high,trials");
        for (cell, situation) in SITUATIONS.into_iter().enumerate() {
            let trials: Vec<&[f64]> = outcomes.of(cell).collect();
            // Each draw is scored at the setting that does best on all the others, so that no method gains by luck.
            let best = |method: Method, without: Option<usize>| {
                let others = || trials.iter().enumerate().filter(|trial| Some(trial.0) != without);
                let total = |k: usize| if self.runs[k].0 == method { others().map(|own| own.1[k]).sum() } else { -1.0 };
                first_largest((0..self.runs.len()).map(total))
            };
            let scores = |&method: &Method| (0..trials.len()).map(|k| trials[k][best(method, Some(k))]).collect();
            let scores: Vec<Vec<f64>> = self.settings.methods.iter().map(scores).collect();
            let winner = first_largest(scores.iter().map(|own| own.iter().sum()));
            for (k, (&method, own)) in self.settings.methods.iter().zip(&scores).enumerate() {
                let lead = Estimate::mean(scores[winner].iter().zip(own).map(|(winner, own)| winner - own));
                let is_behind = lead.is_some_and(|lead| lead.count > 1 && lead.low > 0.0);
                let standing = if k == winner { "best" } else { ["tied", "worse"][usize::from(is_behind)] };
                let start = row![situation, method.name(), self.runs[best(method, None)].1, standing];
                table.push_estimate(start, Estimate::mean(own.iter().copied()).map(Estimate::within_unit));
            }
        }
        Ok(vec![table])
    }
}
