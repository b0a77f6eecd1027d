//! The face experiment (Section IV-B): the three rates against the number of people, each method at its best σ.
//!
//! As in the paper, σ is chosen with the true labels. The paper does not say whether that is done once for each number
//! of people or once for each draw, so the tables have both.

use super::design::{Design, Outcomes};
use super::draw::{Draw, RATES};
use super::table::row;
use super::{Estimate, Settings, Table};
use crate::base::error::{Result, fail};
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::labels::{check_truth, classes_of};
use crate::base::linalg::first_largest;
use crate::base::random::{Random, Stream};
use crate::{Method, Options, Points};

/// The values of σ that are tried. At 0.5, τ = 2σ would reach the points' unit length, and no point would have a
/// neighbour.
const SIGMAS: [f64; 12] = [0.0, 0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45];
const EPSILONS: [f64; 4] = [0.001, 0.01, 0.1, 1.0];
const MOST_PEOPLE: usize = 7;

pub(super) struct Faces<'a> {
    settings: Settings,
    points: &'a Points,
    truth: Vec<usize>,
    /// Every combination of method, σ and ε that is run. They are sorted by σ, so that those with one σ share step one.
    runs: Vec<(Method, f64, f64)>,
}

/// Draws `people` classes at random, and returns the indices of their points in ascending order.
fn draw_people(truth: &[usize], people: usize, seed: u32) -> Vec<usize> {
    let mut random = Random::new(seed, Stream::People);
    let mut left: Vec<usize> = (0..cluster_count(truth)).collect();
    let chosen: Vec<usize> = (0..people.min(left.len())).map(|_| left.swap_remove(random.below(left.len()))).collect();
    (0..truth.len()).filter(|&i| chosen.contains(&truth[i])).collect()
}

impl<'a> Faces<'a> {
    pub(super) fn new(settings: Settings, points: &'a Points, truth: &[usize]) -> Result<Self> {
        check_truth(Some(truth), points.count())?;
        let truth = classes_of(truth);
        if cluster_count(&truth) < 2 {
            fail!("label-count", "This experiment draws from labelled classes, and needs at least two.");
        }
        let mut runs = Vec::new();
        for sigma in SIGMAS {
            for &method in settings.methods.iter().filter(|&&method| method.needs_sigma() || sigma == 0.0) {
                let searched = method == Method::Reweighted && settings.best_epsilon;
                let others = EPSILONS.into_iter().filter(|&epsilon| searched && epsilon != settings.epsilon);
                runs.extend([settings.epsilon].into_iter().chain(others).map(|epsilon| (method, sigma, epsilon)));
            }
        }
        Ok(Self { settings, points, truth, runs })
    }

    /// Picks the method's run with the best CCR for each trial. If this reading picks one run for all trials, that run
    /// is also returned on its own.
    fn choose(&self, trials: &[&[f64]], method: Method, reading: Reading) -> (Vec<usize>, Option<usize>) {
        let allowed = |&run: &usize| {
            self.runs[run].0 == method && (reading.any_epsilon || self.runs[run].2 == self.settings.epsilon)
        };
        let runs: Vec<usize> = (0..self.runs.len()).filter(allowed).collect();
        let best = |trials: &[&[f64]]| {
            runs[first_largest(runs.iter().map(|run| trials.iter().map(|values| values[3 * run]).sum()))]
        };
        if reading.each_draw {
            (trials.iter().map(|&trial| best(&[trial])).collect(), None)
        } else {
            (vec![best(trials); trials.len()], Some(best(trials)))
        }
    }
}

/// One interpretation of the paper's protocol: whether σ is chosen for each draw, and whether ε is searched too.
#[derive(Clone, Copy)]
struct Reading {
    name: &'static str,
    each_draw: bool,
    any_epsilon: bool,
}

const READINGS: [Reading; 4] = [
    Reading { name: "sigma-per-count", each_draw: false, any_epsilon: false },
    Reading { name: "sigma-per-draw", each_draw: true, any_epsilon: false },
    Reading { name: "both-per-count", each_draw: false, any_epsilon: true },
    Reading { name: "both-per-draw", each_draw: true, any_epsilon: true },
];

impl Design for Faces<'_> {
    fn shape(&self) -> (usize, usize) {
        (cluster_count(&self.truth).min(MOST_PEOPLE) - 1, 3 * self.runs.len())
    }

    fn run(&self, trial: usize, cell: usize) -> Result<Vec<f64>> {
        let (people, seed) = (cell + 2, self.settings.model_of(trial).seed);
        let chosen = draw_people(&self.truth, people, seed);
        let rank = (self.settings.rank * people).min(self.points.dimension()).min(chosen.len());
        let preparation = Options { pca: (rank > 0).then_some(rank), seed, ..Options::default() };
        let truth = by_first_appearance(chosen.iter().map(|&i| self.truth[i]));
        let mut draw = Draw::new(self.points.select(&chosen), truth, preparation)?;
        let rates = self
            .runs
            .iter()
            .map(|&(method, sigma, epsilon)| draw.rates(&self.settings.options(method, sigma, epsilon)));
        Ok(rates.collect::<Result<Vec<_>>>()?.concat())
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let mut curves = Table::new("curves", "reading,people,method,sigma,epsilon,metric,mean,low,high,trials");
        let mut gains = Table::new("gains", "reading,people,metric,mean,low,high,trials");
        let mut ordering = Table::new("ordering", "reading,people,against,metric,mean,low,high,trials");
        let mean = |values: Vec<f64>| Estimate::mean(values.into_iter().filter(|value| !value.is_nan()));
        for reading in READINGS.into_iter().filter(|reading| self.settings.best_epsilon || !reading.any_epsilon) {
            for (cell, (k, metric)) in
                (0..self.shape().0).flat_map(|cell| RATES.into_iter().enumerate().map(move |rate| (cell, rate)))
            {
                let trials: Vec<&[f64]> = outcomes.of(cell).collect();
                let values = |runs: Vec<usize>| {
                    trials.iter().zip(runs).map(|(trial, run)| trial[3 * run + k]).collect::<Vec<_>>()
                };
                for &method in &self.settings.methods {
                    let (runs, shared) = self.choose(&trials, method, reading);
                    let shared = shared.map(|run| self.runs[run]);
                    let sigma = shared.filter(|_| method.needs_sigma()).map(|run| run.1);
                    let epsilon = shared.filter(|_| method.takes("epsilon")).map(|run| run.2);
                    let start = row![reading.name, cell + 2, method.name(), sigma, epsilon, metric];
                    curves.push_estimate(start, mean(values(runs)).map(Estimate::within_unit));
                }
                let gain = |pair: [Method; 2]| {
                    pair.iter().all(|method| self.settings.methods.contains(method)).then(|| {
                        let [with, without] = pair.map(|method| values(self.choose(&trials, method, reading).0));
                        mean(with.iter().zip(without).map(|(with, without)| with - without).collect())
                    })
                };
                if let Some(gain) = gain([Method::Reweighted, Method::TwoStep]) {
                    gains.push_estimate(row![reading.name, cell + 2, metric], gain);
                }
                for rival in [Method::TwoStep, Method::Reweighted] {
                    if let Some(gain) = gain([Method::Ordered, rival]) {
                        ordering.push_estimate(row![reading.name, cell + 2, rival.name(), metric], gain);
                    }
                }
            }
        }
        Ok([curves, gains]
            .into_iter()
            .chain(self.settings.methods.contains(&Method::Ordered).then_some(ordering))
            .collect())
    }
}
