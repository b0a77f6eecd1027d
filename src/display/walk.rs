//! The order in which `ordered` solves the points, with each one's weights, for the animation in its chapter.

use crate::pipeline::Job;
use crate::regression::{Fit, Order, Rule, Sparse, weight};
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Turn {
    point: usize,
    /// Its weights from its own step one, and from the fused prior. Those that are not listed are 1.
    weights: [Sparse; 2],
    coefficients: Sparse,
}

#[derive(Serialize)]
pub(crate) struct Walked {
    turns: Vec<Turn>,
    /// How many more false discoveries the planted mistake caused, in `reweighted` and in `ordered`.
    harm: [i32; 2],
}

impl Job {
    /// Runs `ordered` and records each turn. With `mistake`, it first plants an error in step one: the first point's
    /// largest coefficient moves to the nearest point of another subspace that it does not use yet.
    pub(crate) fn walk(&self, truth: &[usize], sigma: f64, epsilon: f64, mistake: bool) -> Walked {
        let regressor = self.regressor();
        let mut first = regressor.fit_range(0..self.count(), Rule::L1 { sigma });
        let run = |first: &[Fit]| {
            let (fits, visits) = regressor.ordered(first.to_vec(), sigma, epsilon, Order::Neighbours);
            let alone = |(i, fit): (usize, &Fit)| regressor.second_step(i, fit.clone(), sigma, Some(epsilon));
            let strangers =
                |(i, fit): (usize, &Fit)| fit.coefficients.iter().filter(|entry| truth[entry.0] != truth[i]).count();
            let wrong = |fits: &[Fit]| fits.iter().enumerate().map(strangers).sum::<usize>() as i32;
            ([wrong(&first.iter().enumerate().map(alone).collect::<Vec<_>>()), wrong(&fits)], fits, visits)
        };
        let (intact, mut fits, mut visits) = run(&first);
        let (start, mut wrong) = (visits[0].point, intact);
        let cosines = regressor.fit(start, Rule::Tsc { neighbours: self.count() }).coefficients;
        let by_size = |a: &(usize, f64), b: &(usize, f64)| a.1.abs().total_cmp(&b.1.abs());
        let own = &mut first[start].coefficients;
        let is_stranger =
            |entry: &(usize, f64)| truth[entry.0] != truth[start] && own.iter().all(|own| own.0 != entry.0);
        let stranger = cosines.into_iter().filter(is_stranger).max_by(by_size).filter(|_| mistake);
        if let (Some(stranger), Some(largest)) = (stranger, own.iter_mut().max_by(|a, b| by_size(a, b))) {
            largest.0 = stranger.0;
            (wrong, fits, visits) = run(&first);
        }
        let turn = |visit: crate::regression::Visit| Turn {
            point: visit.point,
            weights: [
                first[visit.point].coefficients.iter().map(|&(j, c)| (j, weight(c, epsilon))).collect(),
                visit.weights,
            ],
            coefficients: fits[visit.point].coefficients.clone(),
        };
        Walked { turns: visits.into_iter().map(turn).collect(), harm: [0, 1].map(|k| wrong[k] - intact[k]) }
    }
}
