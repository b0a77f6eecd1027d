//! Theorem 3.2 bounds the chances of three events, but gives its constants no values. So we estimate the chances by
//! simulation.
//!
//! Each trial regresses only the last point of a fresh draw, as the theorem does. Points of one draw are not
//! independent, and using them all would make the intervals too narrow.

use super::design::{Design, Outcomes};
use super::draw::Draw;
use super::table::row;
use super::{Estimate, Settings, Table};
use crate::base::error::{Result, fail};
use crate::base::random::{Random, Stream};
use crate::regression::{Fit, Rule, Sparse};
use std::collections::BTreeMap;

/// Corruption is simulated at 0, 0.1, …, 1.
const LEVELS: usize = 11;

pub(super) struct Events {
    settings: Settings,
    level: usize,
}

impl Events {
    pub(super) fn new(settings: Settings) -> Result<Self> {
        let tenths = 10.0 * settings.corruption;
        if (tenths - tenths.round()).abs() > 1e-9 {
            fail!("bad-option", "corruption must be one of 0, 0.1, …, 1, not {}.", settings.corruption);
        }
        Ok(Self { level: tenths.round() as usize, settings })
    }
}

/// Makes the prior less accurate: with probability `chance`, each coefficient moves to a random point that has none.
///
/// The ℓ1 norm, and so λ, is unchanged. The random numbers do not depend on `chance`, so a higher one moves the same
/// coefficients and some more.
fn corrupt(first_step: &Sparse, chance: f64, others: usize, seed: u32) -> Sparse {
    let mut random = Random::new(seed, Stream::Corruption);
    let mut free: Vec<usize> = (0..others).filter(|&j| first_step.iter().all(|entry| entry.0 != j)).collect();
    let moved = |&(j, value): &(usize, f64)| {
        let elsewhere = if free.is_empty() { j } else { free.swap_remove(random.below(free.len())) };
        (if random.uniform() < chance { elsewhere } else { j }, value)
    };
    first_step.iter().map(moved).collect()
}

impl Design for Events {
    /// A unit gives the numbers of true and false discoveries: first without weights, then with weights at each level
    /// of corruption.
    fn shape(&self) -> (usize, usize) {
        (1, 2 * (1 + LEVELS))
    }

    fn run(&self, trial: usize, _: usize) -> Result<Vec<f64>> {
        let model = self.settings.model_of(trial);
        let Draw { prepared, truth, .. } = Draw::synthetic(&model)?;
        let last = truth.len() - 1;
        let first = prepared.regressor.fit(last, &Rule::l1(model.sigma));
        let counts = |first_step, epsilon| {
            let fit = prepared.regressor.second_step(last, Fit { first_step, ..first.clone() }, model.sigma, epsilon);
            let right = fit.coefficients.iter().filter(|entry| truth[entry.0] == truth[last]).count();
            [right as f64, (fit.coefficients.len() - right) as f64]
        };
        let prior = |level: usize| corrupt(&first.first_step, level as f64 / 10.0, last, model.seed);
        let weighted = (0..LEVELS).flat_map(|level| counts(prior(level), Some(self.settings.epsilon)));
        Ok(counts(first.first_step.clone(), None).into_iter().chain(weighted).collect())
    }

    fn tables(&self, outcomes: &Outcomes) -> Result<Vec<Table>> {
        let (kt, kf) = (self.settings.kt, self.settings.kf);
        let counts =
            |run: usize| outcomes.of(0).map(move |values| (values[2 * run] as usize, values[2 * run + 1] as usize));
        let chance = |run: usize, event: usize| {
            Estimate::proportion(
                counts(run).map(|(right, wrong)| wrong <= kf && [right < kt, true, right >= kt][event - 1]),
            )
        };
        let mut events = Table::new("events", "method,event,mean,low,high,trials");
        let mut joint = Table::new("joint", "method,true,false,share");
        for (method, run) in [("two-step", 0), ("reweighted", 1 + self.level)] {
            (1..=3).for_each(|event| events.push_estimate(row![method, event], chance(run, event)));
            let mut tally = BTreeMap::new();
            counts(run).for_each(|pair| *tally.entry(pair).or_insert(0.0) += 1.0);
            let total: f64 = tally.values().sum();
            joint
                .rows
                .extend(tally.into_iter().map(|((right, wrong), times)| row![method, right, wrong, times / total]));
        }
        let mut prior = Table::new("corruption", "corruption,method,mean,low,high,trials");
        for level in 0..LEVELS {
            prior.push_estimate(row![level as f64 / 10.0, "two-step"], chance(0, 3));
            prior.push_estimate(row![level as f64 / 10.0, "reweighted"], chance(1 + level, 3));
        }
        Ok(vec![events, joint, prior])
    }
}
