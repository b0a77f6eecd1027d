//! Gives each point to the solver that suits it.

use super::dictionary::{Dictionary, Whole};
use super::homotopy::Stop;
use super::problem::{Problem, Solution};
use super::screen::{self, Screen};
use super::screened::{BATCH, Batch};
use super::steps::{Outcome, Steps};
use super::{Fit, Rule, dense};
use crate::Points;
use std::ops::Range;

/// Up to this many points, all inner products are kept (8 MB) and every path sees every point.
/// Beyond, each point has a working set.
const MOST_UNSCREENED: usize = 1024;
/// A support of this size leaves the path for [`dense`].
const DENSE: usize = 10;

/// Solves any point of one data set. Points are independent, so threads may share it.
pub struct Regressor {
    pub(super) whole: Whole,
    screen: Option<Screen>,
    /// The points were divided by this. Every σ and λ outside this type is in the original units.
    pub(super) unit: f64,
    /// The size of support at which a path gives up.
    most: usize,
}

impl Regressor {
    pub(crate) fn new(points: Points, unit: f64) -> Self {
        Self::with_limits(points, unit, MOST_UNSCREENED, DENSE)
    }

    pub(super) fn with_limits(points: Points, unit: f64, most_unscreened: usize, most: usize) -> Self {
        let screened = points.count() > most_unscreened && points.dimension() <= screen::MOST_DIMENSIONS;
        let whole = Whole::new(points, !screened);
        Self { screen: screened.then(|| Screen::new(&whole.points, whole.lengths())), whole, unit, most }
    }

    /// The points as the solver sees them.
    pub(crate) fn points(&self) -> &Points {
        &self.whole.points
    }

    pub(crate) fn unit(&self) -> f64 {
        self.unit
    }

    /// Regresses point `i` on all others.
    pub fn fit(&self, i: usize, rule: Rule) -> Fit {
        self.fit_range(i..i + 1, rule).swap_remove(0)
    }

    /// Regresses several points, which is quicker than one by one and gives the same.
    pub fn fit_range(&self, points: Range<usize>, rule: Rule) -> Vec<Fit> {
        let targets: Vec<usize> = points.collect();
        match &self.screen {
            Some(screen) => targets.chunks(BATCH).flat_map(|targets| self.fit_batch(screen, targets, rule)).collect(),
            None => targets.iter().map(|&i| self.fit_on_whole(i, rule)).collect(),
        }
    }

    /// Step two for all points from their step one, which therefore serves any number of ε.
    pub(crate) fn second_steps(&self, first: &[Fit], sigma: f64, epsilon: Option<f64>) -> Vec<Fit> {
        if self.screen.is_some() {
            // Working sets are not kept, and finding them again is most of step one.
            return self.fit_range(0..first.len(), Rule::TwoStep { sigma, epsilon });
        }
        first.iter().enumerate().map(|(i, fit)| self.second_step(i, fit.clone(), sigma, epsilon)).collect()
    }

    /// Step two from any result of step one.
    pub(crate) fn second_step(&self, i: usize, first: Fit, sigma: f64, epsilon: Option<f64>) -> Fit {
        self.finish(self.steps(i, self.most).second_step(first, sigma, epsilon))
    }

    /// The weighted LASSO. Every weight that is not listed is 1.
    pub(crate) fn lasso(&self, i: usize, lambda: f64, weights: &[(usize, f64)]) -> Fit {
        self.finish(self.steps(i, self.most).lasso(lambda, weights.to_vec(), Fit::default()))
    }

    fn steps(&self, target: usize, most: usize) -> Steps<'_> {
        Steps { whole: &self.whole, dictionary: &self.whole, unit: self.unit, target, most, conditions: None }
    }

    fn fit_on_whole(&self, i: usize, rule: Rule) -> Fit {
        match rule {
            Rule::TwoStep { sigma, epsilon } => {
                self.second_step(i, self.fit_on_whole(i, Rule::L1 { sigma }), sigma, epsilon)
            }
            _ => self.finish(self.steps(i, self.most).fit(rule)),
        }
    }

    /// Ends a step that the path gave up. What `dense` cannot certify goes back to the path.
    fn finish(&self, outcome: Outcome) -> Fit {
        outcome.unwrap_or_else(|problem| {
            let solution = dense::solve(&self.whole, None, &[&problem]).swap_remove(0);
            let solution = solution.or_else(|| problem.follow(&self.whole, usize::MAX).ok());
            problem.conclude(&self.whole, self.unit, solution.expect("a path without a limit ends"))
        })
    }

    fn fit_batch(&self, screen: &Screen, targets: &[usize], rule: Rule) -> Vec<Fit> {
        let by_path =
            |targets: &[usize], most| Batch { whole: &self.whole, screen, unit: self.unit, rule, most }.solve(targets);
        let mut outcomes: Vec<Option<Outcome>> = by_path(targets, self.most).into_iter().map(Some).collect();
        // Once for each step. A point that `dense` cannot certify becomes `None`.
        for _ in 0..2 {
            let problems: Vec<&Problem> =
                outcomes.iter().flatten().filter_map(|o| o.as_ref().err().map(|p| &**p)).collect();
            let mut solutions = dense::solve(&self.whole, Some(screen), &problems).into_iter();
            for outcome in &mut outcomes {
                if let Some(Err(problem)) = outcome.take_if(|outcome| outcome.is_err()) {
                    *outcome = solutions.next().flatten().map(|solution| self.go_on(*problem, solution, rule));
                }
            }
        }
        let doubtful: Vec<usize> =
            targets.iter().zip(&outcomes).filter(|pair| pair.1.is_none()).map(|pair| *pair.0).collect();
        let mut again = by_path(&doubtful, usize::MAX).into_iter();
        outcomes
            .into_iter()
            .filter_map(|outcome| outcome.or_else(|| again.next()))
            .map(|outcome| self.finish(outcome))
            .collect()
    }

    /// The fit, or step two as a problem if the rule has one still to take.
    fn go_on(&self, problem: Problem, solution: Solution, rule: Rule) -> Outcome {
        let (target, stop) = (problem.target, problem.stop);
        let fit = problem.conclude(&self.whole, self.unit, solution);
        match (rule, stop) {
            (Rule::TwoStep { sigma, epsilon }, Stop::Residual(_)) => {
                self.steps(target, 0).second_step(fit, sigma, epsilon)
            }
            _ => Ok(fit),
        }
    }
}
