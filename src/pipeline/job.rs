//! The independent parts of one clustering.

use super::plan::{self, Part, Plan, Winner};
use super::{Options, Running};
use crate::auto::Round;
use crate::base::IS_WHOLE;
use crate::base::error::{Error, Result, fail};
use crate::prepare::{Projection, projected};
use crate::regression::{Fit, Method, Regressor, Rule, Trace, Weigher};
use crate::solver::BATCH;
use crate::{Matrix, Points, Warning};
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::{Arc, OnceLock};

/// Checked options with prepared points.
pub struct Job {
    pub(super) options: Options,
    pub(super) rule: Option<Rule>,
    pub(super) plan: Box<dyn Plan>,
    /// The candidates of the last search.
    pub(super) winners: OnceLock<Vec<Winner>>,
    count: usize,
    pub(crate) projection: Projection,
    pub(super) originals: Vec<usize>,
    pub(super) warnings: Vec<Warning>,
    /// A function that replaces the weights of `reweighted`.
    pub(super) weigher: Option<Weigher>,
}

// Programs may use a job inside `catch_unwind`. The compiler cannot see into its plan, which changes only behind locks.
impl UnwindSafe for Job {}
impl RefUnwindSafe for Job {}

impl Job {
    /// Checks the options and prepares the points.
    ///
    /// # Errors
    /// If an option or the data is unusable.
    pub fn new(points: Points, options: &Options) -> Result<Self> {
        Self::shared(Arc::new(points.into()), options)
    }

    /// The same for points in any storage. `auto` works on them where they are, without a copy.
    ///
    /// # Errors
    /// As [`Job::new`].
    pub fn shared(points: Arc<Matrix>, options: &Options) -> Result<Self> {
        // A mistake in the options is reported before any time is spent on the points.
        let (rule, gaps) = (plan::rule_of(options)?, points.has_gaps().then(|| Arc::clone(&points)));
        if !IS_WHOLE && (gaps.is_some() || !options.are_the_papers()) {
            return Err(Error::left_out("all but the paper's methods"));
        }
        let (count, mut warnings, method) = (points.count(), options.ignored(), options.chosen_method());
        rule.map_or(Ok(()), |rule| rule.admit_count(count))?;
        let points = match gaps.as_ref().filter(|_| IS_WHOLE) {
            None => points,
            Some(_) if method == Method::Auto => Arc::new(points.completed()),
            Some(_) if options.pca.is_some() || method == Method::Ordered || !method.has_graph() => fail!(
                "not-finite",
                "Some entries are missing, and {} needs them all. Fill them in, or use auto.",
                if options.pca.is_some() { "pca" } else { method.name() }
            ),
            Some(_) => Arc::new(points.with_zeros_for_gaps()),
        };
        let (points, projection) = projected(points, options.pca, options.affine, &mut warnings)?;
        let (plan, originals) = plan::plan(points, gaps, &projection, options, &mut warnings)?;
        let (options, winners) = (options.clone(), OnceLock::new());
        Ok(Self { options, rule, plan, winners, count, projection, originals, warnings, weigher: None })
    }

    /// The number of points.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The solver for the prepared points.
    pub fn regressor(&self) -> &Regressor {
        self.plan.regressor()
    }

    pub(crate) fn method(&self) -> Method {
        self.options.chosen_method()
    }

    /// Whether the solver sees the points at unit length.
    pub(crate) fn normalizes(&self) -> bool {
        self.options.normalizes()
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
        self.plan.round_after(earlier)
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
        self.plan.work_after(earlier, parts)
    }

    /// Does every round that follows these parts, and returns them all.
    pub(super) fn complete(&self, mut parts: Vec<Part>, running: &Running) -> Result<Vec<Part>> {
        let (batch, mut reached) = (self.batch(), 0.0);
        while let Some(round) = self.round_after(&parts)? {
            let work = |index: usize| self.work_after(&parts, index * batch..(index + 1) * batch);
            let done =
                running.stage(reached, round.progress, |running| running.map(round.parts.div_ceil(batch), work))?;
            parts.extend(done.into_iter().flatten());
            reached = round.progress;
        }
        running.go_on().map(|()| parts)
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
        self.plan.trace(point, winner).unwrap_or_else(|| self.regressor().working(point, Fit::default(), &[]))
    }

    /// The σ that a search with these parts chooses, with no work spent on using it.
    #[cfg(feature = "wasm-core")]
    pub(crate) fn chosen_sigma(&self, parts: &[Part]) -> Result<Option<f64>> {
        self.plan.sigma(parts)
    }

    /// The candidate that the last search chose.
    #[cfg(feature = "wasm-first")]
    pub(crate) fn winner(&self, clustering: &super::Clustering) -> Option<Winner> {
        Some(self.winners.get()?[clustering.choice.as_ref()?.chosen])
    }
}
