//! The order in which `ordered` solves the points, with each one's weights, for the animation in its chapter.

use crate::regression::{self, Fit, Given, Order, Regressor, Rule, Sparse, weight};
use crate::{Result, Running};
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

/// Runs `ordered` and records each turn. With `mistake`, it first plants an error in step one: the first point's
/// largest coefficient moves to the nearest point of another subspace that it does not use yet.
pub(crate) fn walk(regressor: &Regressor, truth: &[usize], given: &Given, mistake: bool) -> Result<Walked> {
    let Given { sigma, epsilon, .. } = *given;
    let mut first = regressor.fit_all(&Rule::l1(sigma));
    let run = |first: &[Fit]| regressor.ordered(first.to_vec(), given, Order::Neighbours, &Running::default());
    let strangers =
        |(i, fit): (usize, &Fit)| fit.coefficients.iter().filter(|entry| truth[entry.0] != truth[i]).count();
    let false_discoveries = |first: &[Fit], ordered: &regression::Walked| {
        let alone = regressor.second_steps(first, sigma, Some(epsilon));
        [&alone, &ordered.fits].map(|fits| fits.iter().enumerate().map(strangers).sum::<usize>() as i32)
    };
    let mut ordered = run(&first)?;
    let intact = false_discoveries(&first, &ordered);
    let mut harm = [0; 2];

    let start = ordered.visits[0].point;
    let cosines = regressor.fit(start, &Rule::tsc(truth.len())).coefficients;
    let by_size = |a: &(usize, f64), b: &(usize, f64)| a.1.abs().total_cmp(&b.1.abs());
    let own = &mut first[start].coefficients;
    let is_stranger = |entry: &(usize, f64)| truth[entry.0] != truth[start] && own.iter().all(|own| own.0 != entry.0);
    let stranger = cosines.into_iter().filter(is_stranger).max_by(by_size).filter(|_| mistake);
    if let (Some(stranger), Some(largest)) = (stranger, own.iter_mut().max_by(|a, b| by_size(a, b))) {
        largest.0 = stranger.0;
        ordered = run(&first)?;
        let harmed = false_discoveries(&first, &ordered);
        harm = [0, 1].map(|k| harmed[k] - intact[k]);
    }
    let turn = |visit: regression::Visit| Turn {
        point: visit.point,
        weights: [
            first[visit.point].coefficients.iter().map(|&(j, c)| (j, weight(c, epsilon))).collect(),
            visit.weights,
        ],
        coefficients: ordered.fits[visit.point].coefficients.clone(),
    };
    Ok(Walked { turns: ordered.visits.into_iter().map(turn).collect(), harm })
}
