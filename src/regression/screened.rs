//! The exact result for many points without touching most of them in double precision.
//!
//! Each point is solved on a working set of its largest correlations. The result is that of the
//! whole data if no other point reaches a threshold of Lemma 2.1. That is checked for a batch of
//! points in one blocked pass; any point that does reach one joins the set, and the round repeats.

use super::dictionary::{Dictionary, Whole, Working};
use super::screen::{Query, Screen};
use super::steps::{Condition, Outcome, Steps, residual};
use super::{Fit, Rule};
use crate::linalg::{dot, length};

/// Points whose searches share a pass.
pub(crate) const BATCH: usize = 96;
/// The size of a first working set.
const START: usize = 20;
/// A point this close to a threshold joins too, so that ties are decided as on the whole data.
const TIE: f64 = 1e-8;
/// Below this share of ‖y‖², a threshold is too near rounding error for a residual to certify it.
const FAINT: f64 = 1e-7;

struct Attempt<'a> {
    /// Its place in the batch.
    slot: usize,
    target: usize,
    working: Working<'a>,
    /// Step one of two, once it is certified. Step two waits for it, and does not repeat it.
    first: Option<Fit>,
}

pub(super) struct Batch<'a> {
    pub(super) whole: &'a Whole,
    pub(super) screen: &'a Screen,
    pub(super) unit: f64,
    pub(super) rule: Rule,
    /// The size of support at which a path gives up.
    pub(super) most: usize,
}

impl Batch<'_> {
    fn steps<'a>(&'a self, dictionary: &'a dyn Dictionary, target: usize) -> Steps<'a> {
        Steps { whole: self.whole, dictionary, unit: self.unit, target, most: self.most, conditions: Some(Vec::new()) }
    }

    fn next_step(&self, steps: &mut Steps, attempt: &Attempt) -> Outcome {
        match (self.rule, &attempt.first) {
            (Rule::TwoStep { sigma, epsilon }, Some(first)) => steps.second_step(first.clone(), sigma, epsilon),
            (Rule::TwoStep { sigma, .. }, None) => steps.fit(Rule::L1 { sigma }),
            (rule, _) => steps.fit(rule),
        }
    }

    /// Every round grows a set or ends a step, and a set past a third of the data gives way to
    /// the whole, which bounds the loop.
    pub(super) fn solve(&self, targets: &[usize]) -> Vec<Outcome> {
        let mut outcomes: Vec<Outcome> = targets.iter().map(|_| Ok(Fit::default())).collect();
        let mut open = self.begin(targets);
        while !open.is_empty() {
            let mut checks = Vec::new();
            let mut on_whole = vec![false; open.len()];
            for (k, attempt) in open.iter().enumerate() {
                let mut steps = self.steps(&attempt.working, attempt.target);
                outcomes[attempt.slot] = self.next_step(&mut steps, attempt);
                let scale = self.whole.lengths()[attempt.target];
                for condition in steps.conditions.unwrap_or_default().into_iter().filter(|_| scale > 0.0) {
                    let vector = residual(self.whole, attempt.target, &condition.coefficients);
                    // As in basis pursuit, where residual and λ are both zero.
                    on_whole[k] |= condition.threshold < FAINT * scale * scale && length(&vector) < 1e-4 * scale;
                    checks.push((k, vector, condition));
                }
            }
            checks.retain(|check| !on_whole[check.0]);
            let mut joining = self.check(&open, &checks).into_iter().zip(on_whole);
            open.retain_mut(|attempt| {
                let (joining, on_whole) = joining.next().unwrap_or_default();
                attempt.working.extend(&joining);
                let Ok(fit) = &mut outcomes[attempt.slot] else { return false };
                if on_whole || 3 * attempt.working.size() > self.whole.size() {
                    outcomes[attempt.slot] = self.steps(self.whole, attempt.target).fit(self.rule);
                    return false;
                }
                if joining.is_empty() && attempt.first.is_none() && matches!(self.rule, Rule::TwoStep { .. }) {
                    attempt.first = Some(std::mem::take(fit));
                    return true;
                }
                !joining.is_empty()
            });
        }
        outcomes
    }

    fn begin<'t>(&'t self, targets: &'t [usize]) -> Vec<Attempt<'t>> {
        // Cosines within three standard deviations of chance are not worth ranking. Any that matter join later.
        let chance = (3.0 / (self.whole.dimension() as f64).sqrt()).min(0.5);
        let (most, cosine) =
            if let Rule::Tsc { neighbours } = self.rule { (neighbours + 8, 0.0) } else { (START, chance) };
        let query = |i: &'t usize| Query {
            vector: self.whole.points.row(*i),
            threshold: cosine * self.whole.lengths()[*i] * self.whole.shortest,
            most,
            known: std::slice::from_ref(i),
        };
        let queries: Vec<Query> = targets.iter().map(query).collect();
        let found = self.screen.search(&queries);
        let attempt = |(slot, mut members): (usize, Vec<usize>)| {
            let target = targets[slot];
            let mut working = Working::new(self.whole);
            members.push(target);
            working.extend(&members);
            Attempt { slot, target, working, first: None }
        };
        found.into_iter().enumerate().map(attempt).collect()
    }

    /// For each attempt, the points that must join its set: none if it is optimal.
    fn check(&self, open: &[Attempt], checks: &[(usize, Vec<f64>, Condition)]) -> Vec<Vec<usize>> {
        let threshold = |condition: &Condition, length: f64| {
            (1.0 - TIE) * condition.threshold * if condition.per_length { length } else { 1.0 }
        };
        // A set may grow by half, so a dense support is reached in few rounds.
        let most = |k: usize| START.max(open[k].working.size() / 2);
        let queries: Vec<Query> = checks
            .iter()
            .map(|(k, vector, condition)| Query {
                vector,
                threshold: threshold(condition, self.whole.shortest),
                most: most(*k),
                known: &open[*k].working.sorted,
            })
            .collect();
        let mut joining = vec![Vec::new(); open.len()];
        for ((k, vector, condition), candidates) in checks.iter().zip(self.screen.search(&queries)) {
            let reaches = |&j: &usize| {
                dot(self.whole.points.row(j), vector).abs() >= threshold(condition, self.whole.lengths()[j])
            };
            // A full list may hide others behind it, so it joins as it is.
            if candidates.len() == most(*k) || candidates.iter().any(reaches) {
                joining[*k].extend(candidates);
            }
        }
        for points in &mut joining {
            points.sort_unstable();
            points.dedup();
        }
        joining
    }
}
