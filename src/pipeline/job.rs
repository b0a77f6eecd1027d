//! The independent parts of one clustering.

use super::plan::Plan;
use super::{Method, Options};
use crate::auto::{Blueprint, Round, Rounds, Trial};
use crate::base::error::{Result, fail};
use crate::prepare::{Preparation, prepare};
use crate::regression::{Fit, Order, Regressor, Rule, Trace, Visit};
use crate::solver::BATCH;
use crate::{Points, Warning};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::OnceLock;

/// The result of one independent part of the work.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Part {
    /// The regression of one point, or its step one for `ordered`.
    Fit(Fit),
    /// One part of a search.
    Trial(Trial),
}

/// How to follow a point through the graph that won.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) enum Winner {
    Setting(Option<f64>, Option<f64>),
    Graph(Blueprint),
}

type Walked = (Vec<Fit>, Vec<Visit>);

/// Checked options with prepared points.
pub struct Job {
    pub(super) options: Options,
    pub(super) plan: Plan,
    /// A search needs a solver for all the points late, or never.
    regressor: OnceLock<Regressor>,
    unit: f64,
    /// The first run of `ordered` that a point was followed through.
    walked: OnceLock<(Rule, Walked)>,
    /// The candidates of the last search.
    pub(super) winners: OnceLock<Vec<Winner>>,
    divisors: Vec<f64>,
    pub(super) originals: Vec<usize>,
    pub(super) warnings: Vec<Warning>,
}

impl Job {
    /// Checks the options and prepares the points.
    ///
    /// # Errors
    /// If an option or the data is unusable.
    pub fn new(points: Points, options: &Options) -> Result<Self> {
        options.check()?;
        Plan::rule(options)?;
        let options =
            &Options { normalize: options.normalize || options.chosen_method() == Method::Auto, ..options.clone() };
        let prepared =
            prepare(points, Preparation { pca: options.pca, affine: options.affine, normalize: options.normalize })?;
        let plan = Plan::new(prepared.points, prepared.unit, &prepared.divisors, options)?;
        let mut warnings = prepared.warnings;
        let (distinct, what) = if let Plan::Auto(search) = &plan {
            warnings.retain(|warning| warning.code != "duplicate-points");
            (search.distinct(), "")
        } else {
            let distinct = prepared.originals.iter().enumerate().filter(|&(i, &original)| i == original).count();
            (distinct, " (a multiple of a point is the same point here)")
        };
        if let Some(clusters) = options.clusters.filter(|&clusters| clusters > distinct) {
            fail!(
                "too-many-clusters",
                "{clusters} clusters are more than the number of distinct points, {distinct}{what}. Ask for at most \
                 {distinct}, or let the number be estimated."
            );
        }
        Ok(Self {
            options: options.clone(),
            plan,
            regressor: OnceLock::new(),
            unit: prepared.unit,
            walked: OnceLock::new(),
            winners: OnceLock::new(),
            divisors: prepared.divisors,
            originals: prepared.originals,
            warnings,
        })
    }

    /// The number of points.
    pub fn count(&self) -> usize {
        self.originals.len()
    }

    /// The solver for the prepared points.
    pub fn regressor(&self) -> &Regressor {
        let points = match &self.plan {
            Plan::Fixed(_, regressor) => return regressor,
            Plan::Tuning(tuning) => tuning.points(),
            Plan::Auto(search) => search.points(),
        };
        self.regressor.get_or_init(|| Regressor::new(points.clone(), self.unit))
    }

    pub(crate) fn method(&self) -> Method {
        self.options.chosen_method()
    }

    /// What each point was divided by, up to a factor that is common to all.
    pub(crate) fn divisors(&self) -> &[f64] {
        &self.divisors
    }

    /// The number of independent parts: one for each point, or those of a search's first round.
    pub fn parts(&self) -> usize {
        self.round_after(&[]).ok().flatten().map_or(0, |round| round.parts)
    }

    /// The round that follows all the parts so far, if any. [`Job::finish`] does the rounds that are left on its own.
    ///
    /// # Errors
    /// If those are not the parts of whole rounds.
    pub fn round_after(&self, earlier: &[Part]) -> Result<Option<Round>> {
        match &self.plan {
            Plan::Fixed(rule, _) => {
                let progress = if matches!(rule, Rule::Ordered { .. }) { 0.4 } else { 0.9 };
                Ok(earlier.is_empty().then(|| Round { parts: self.count(), progress }))
            }
            _ => Ok(self.advance(earlier, 0..0)?.map(|open| open.0)),
        }
    }

    fn advance(&self, earlier: &[Part], parts: Range<usize>) -> Result<Option<(Round, Vec<Trial>)>> {
        match &self.plan {
            Plan::Fixed(..) => Ok(None),
            Plan::Tuning(tuning) => Rounds::advance(&trials(earlier), parts, |rounds| tuning.run(rounds)),
            Plan::Auto(search) => Rounds::advance(&trials(earlier), parts, |rounds| search.run(rounds)),
        }
    }

    /// How many parts are best done together.
    pub fn batch(&self) -> usize {
        if self.options.searches() { 1 } else { BATCH }
    }

    /// Does some of the parts. Their results do not depend on how they are divided.
    ///
    /// # Errors
    /// If an eigensolver reaches its bound.
    pub fn work(&self, parts: Range<usize>) -> Result<Vec<Part>> {
        self.work_after(&[], parts)
    }

    /// Likewise for the round that follows all the parts so far.
    ///
    /// # Errors
    /// As [`Job::work`] and [`Job::round_after`].
    pub fn work_after(&self, earlier: &[Part], parts: Range<usize>) -> Result<Vec<Part>> {
        if let Plan::Fixed(rule, regressor) = &self.plan {
            let points = parts.start..parts.end.min(self.count());
            return Ok(regressor.fit_alone(points, *rule).into_iter().map(Part::Fit).collect());
        }
        Ok(self.advance(earlier, parts)?.into_iter().flat_map(|open| open.1).map(Part::Trial).collect())
    }

    /// Follows one point through the method. After a search, `chosen` is the candidate to follow it through.
    pub fn trace(&self, point: usize, chosen: usize) -> Trace {
        if self.options.searches() && self.winners.get().is_none() {
            // A search that fails has no candidates, and leaves the trace empty.
            drop(self.solve(None));
        }
        let winner = self.winners.get().and_then(|winners| winners.get(chosen).or(winners.last()));
        self.trace_through(point, winner.copied())
    }

    pub(crate) fn trace_through(&self, point: usize, winner: Option<Winner>) -> Trace {
        let traced = match (&self.plan, winner) {
            (Plan::Fixed(rule, _), _) => Some(self.follow(point, *rule)),
            (Plan::Tuning(tuning), Some(Winner::Setting(sigma, epsilon))) => {
                Some(self.follow(point, tuning.rule.with(sigma, epsilon)))
            }
            (Plan::Auto(search), Some(Winner::Graph(blueprint))) => search.trace(blueprint, point).ok(),
            _ => None,
        };
        traced.unwrap_or_else(|| self.regressor().working(point, Fit::default(), &[]))
    }

    fn follow(&self, point: usize, rule: Rule) -> Trace {
        let (regressor, Rule::Ordered { sigma, epsilon }) = (self.regressor(), rule) else {
            return self.regressor().trace(point, rule);
        };
        let run =
            || (rule, regressor.ordered(regressor.fit_alone(0..self.count(), rule), sigma, epsilon, Order::Neighbours));
        match self.walked.get_or_init(run) {
            (kept, walked) if *kept == rule => regressor.visited(point, walked),
            _ => regressor.trace(point, rule),
        }
    }

    /// The σ that a search with these parts chooses, with no work spent on using it.
    #[cfg(feature = "wasm-core")]
    pub(crate) fn chosen_sigma(&self, parts: &[Part]) -> Result<Option<f64>> {
        let Plan::Tuning(tuning) = &self.plan else { return Ok(None) };
        Ok(Rounds::finish(&trials(parts), |rounds| tuning.run(rounds))?.1.sigma)
    }

    /// The candidate that the last search chose.
    #[cfg(feature = "wasm-core")]
    pub(crate) fn winner(&self, clustering: &super::Clustering) -> Option<Winner> {
        Some(self.winners.get()?[clustering.choice.as_ref()?.chosen])
    }
}

pub(super) fn trials(parts: &[Part]) -> Vec<&Trial> {
    parts.iter().filter_map(|part| if let Part::Trial(trial) = part { Some(trial) } else { None }).collect()
}
