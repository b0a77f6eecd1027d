//! The exact result for many points without touching most of them in double precision.
//!
//! Each point is solved on a working set of its largest correlations. The result is that of the
//! whole data if no other point reaches a threshold of Lemma 2.1. That is checked for a batch of
//! points in one blocked pass; any point that does reach one joins the set, and the round repeats.

use super::dictionary::{Dictionary, Whole, Working};
use super::screen::{Query, Screen};
use super::steps::{Condition, Steps, residual};
use super::{Fit, Rule};
use crate::linalg::{dot, length};
use std::ops::Range;

/// Points whose searches share a pass.
pub(crate) const BATCH: usize = 96;
/// The size of a first working set.
const START: usize = 24;
/// A point this close to a threshold joins too, so that ties are decided as on the whole data.
const TIE: f64 = 1e-8;
/// Below this share of ‖y‖², a threshold is too near rounding error for a residual to certify it.
const FAINT: f64 = 1e-7;

struct Attempt<'a> {
    target: usize,
    working: Working<'a>,
    /// Step one of two, once it is certified. Step two waits for it, and does not repeat it.
    first: Option<Fit>,
}

pub(super) fn fit_range(whole: &Whole, screen: &Screen, unit: f64, points: Range<usize>, rule: Rule) -> Vec<Fit> {
    let shortest = whole.lengths().iter().copied().filter(|&length| length > 0.0).fold(f64::INFINITY, f64::min);
    let batch = Batch { whole, screen, unit, rule, shortest };
    points.clone().step_by(BATCH).flat_map(|start| batch.solve(start..points.end.min(start + BATCH))).collect()
}

struct Batch<'a> {
    whole: &'a Whole,
    screen: &'a Screen,
    unit: f64,
    rule: Rule,
    /// The least length of a point that is not zero.
    shortest: f64,
}

impl Batch<'_> {
    fn steps<'a>(&'a self, dictionary: &'a dyn Dictionary, target: usize) -> Steps<'a> {
        Steps { whole: self.whole, dictionary, unit: self.unit, target, conditions: Some(Vec::new()) }
    }

    fn next_step(&self, steps: &mut Steps, attempt: &Attempt) -> Fit {
        match (self.rule, &attempt.first) {
            (Rule::TwoStep { sigma, epsilon }, Some(first)) => steps.second_step(first.clone(), sigma, epsilon),
            (Rule::TwoStep { sigma, .. }, None) => steps.fit(Rule::L1 { sigma }),
            (rule, _) => steps.fit(rule),
        }
    }

    /// Every round grows a set or ends a step, and a set past a third of the data gives way to
    /// the whole, which bounds the loop.
    fn solve(&self, points: Range<usize>) -> Vec<Fit> {
        let mut fits = vec![Fit::default(); points.len()];
        let mut open = self.begin(points.clone());
        while !open.is_empty() {
            let mut checks = Vec::new();
            let mut on_whole = vec![false; open.len()];
            for (k, attempt) in open.iter().enumerate() {
                let mut steps = self.steps(&attempt.working, attempt.target);
                fits[attempt.target - points.start] = self.next_step(&mut steps, attempt);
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
                let fit = &mut fits[attempt.target - points.start];
                if on_whole || 3 * attempt.working.size() > self.whole.size() {
                    *fit = self.steps(self.whole, attempt.target).fit(self.rule);
                    return false;
                }
                if joining.is_empty() && attempt.first.is_none() && matches!(self.rule, Rule::TwoStep { .. }) {
                    attempt.first = Some(std::mem::take(fit));
                    return true;
                }
                !joining.is_empty()
            });
        }
        fits
    }

    fn begin(&self, points: Range<usize>) -> Vec<Attempt<'_>> {
        let targets: Vec<usize> = points.collect();
        let most = if let Rule::Tsc { neighbours } = self.rule { neighbours + 8 } else { START };
        let queries: Vec<Query> = targets
            .iter()
            .map(|i| Query { vector: self.whole.points.row(*i), threshold: 0.0, most, known: std::slice::from_ref(i) })
            .collect();
        let found = self.screen.search(&queries);
        let attempt = |(&target, mut members): (&usize, Vec<usize>)| {
            let mut working = Working::new(self.whole);
            members.push(target);
            working.extend(&members);
            Attempt { target, working, first: None }
        };
        targets.iter().zip(found).map(attempt).collect()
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
                threshold: threshold(condition, self.shortest),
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

#[cfg(test)]
mod tests {
    use super::super::Regressor;
    use super::*;
    use crate::random::{Random, Stream};
    use crate::{Model, Points, generate};

    fn assert_same_as_plain(points: Points, sigma: f64) {
        let [plain, screened] = [usize::MAX, 0].map(|limit| Regressor::with_limit(points.clone(), 1.0, limit));
        for rule in [
            Rule::L1 { sigma },
            Rule::Lasso { lambda: sigma / 2.0 },
            Rule::TwoStep { sigma, epsilon: None },
            Rule::TwoStep { sigma, epsilon: Some(0.01) },
            Rule::Omp { neighbours: 6, sigma },
            Rule::Tsc { neighbours: 7 },
        ] {
            let fits = screened.fit_range(0..points.count(), rule);
            assert_eq!(fits[100..103], screened.fit_range(100..103, rule));
            for (i, (found, expected)) in fits.iter().zip(plain.fit_range(0..points.count(), rule)).enumerate() {
                for (a, b) in [(&found.first_step, &expected.first_step), (&found.coefficients, &expected.coefficients)]
                {
                    let close =
                        a.iter().zip(b).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() < 1e-8 * (1.0 + b.1.abs()));
                    assert!(a.len() == b.len() && close, "{rule:?}, point {i}: {a:?} against {b:?}");
                }
            }
        }
    }

    fn draw(ambient: usize, affinity: f64, sigma: f64) -> Points {
        generate(&Model { density: 40.0, ambient, affinity, sigma, ..Model::default() }).unwrap().points
    }

    #[test]
    fn sparse_and_dense_supports() {
        assert_same_as_plain(draw(60, 0.3, 0.2), 0.2);
        assert_same_as_plain(draw(25, 0.86, 0.3), 0.03);
    }

    #[test]
    fn basis_pursuit_and_a_tau_out_of_reach() {
        assert_same_as_plain(draw(12, 0.5, 0.0), 0.0);
        assert_same_as_plain(draw(200, 0.5, 0.3).select(&(0..110).collect::<Vec<_>>()), 0.01);
    }

    #[test]
    fn copies_zeros_and_very_unequal_lengths() {
        let (points, mut random) = (draw(30, 0.5, 0.1), Random::new(1, Stream::Noise));
        let factors = [1.0, -1.0, 0.0, 1.0, 1e-3, 1.0, 0.5];
        let rows: Vec<(usize, f64)> = (0..600).map(|_| (random.below(300), factors[random.below(7)])).collect();
        assert_same_as_plain(Points::from_fn(600, 30, |i, j| rows[i].1 * points.row(rows[i].0)[j]), 0.1);
    }

    #[test]
    fn a_lattice_full_of_ties_reaches_the_same_optimum() {
        let mut random = Random::new(1, Stream::Noise);
        let points = Points::from_fn(900, 7, |_, _| random.below(3) as f64 - 1.0);
        let [plain, screened] = [usize::MAX, 0].map(|limit| Regressor::with_limit(points.clone(), 1.0, limit));
        for rule in [Rule::L1 { sigma: 0.25 }, Rule::Lasso { lambda: 0.5 }] {
            for i in 0..900 {
                // The coefficients need not be unique here, but the dual solution is.
                let (found, expected) = (screened.trace(i, rule), plain.trace(i, rule));
                assert!(found.correlations.iter().zip(expected.correlations).all(|(a, b)| (a - b).abs() < 1e-9));
            }
        }
    }
}
