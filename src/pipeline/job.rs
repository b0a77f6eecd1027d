//! One clustering, as rounds of independent parts.

use super::Options;
use super::automatic::Automatic;
use super::partitioning::Partitioning;
use super::recipe::{Outcome, Recipe, Setup, Winner};
use super::regressing::Regressing;
use crate::base::error::Result;
use crate::base::running::Running;
use crate::prepare::Projection;
use crate::regression::{Method, Trace};
use crate::rounds::{Course, Part, Round};
use crate::{Matrix, Points};
use std::ops::Range;
use std::sync::Arc;

/// Preparing more values than this is a notable share of the work.
const MANY_VALUES: usize = 4_000_000;

/// Checked options with prepared points. Each worker makes its own job from the same points and options.
///
/// ```
/// use subspace_lab::{Model, Options, generate, pipeline::Job};
///
/// let job = Job::new(generate(&Model::default())?.points, &Options::default())?;
/// let mut parts = Vec::new();
/// while let Some(round) = job.round_after(&parts)? {
///     // Any range of these could be done elsewhere.
///     parts.extend(job.work_after(&parts, 0..round.parts)?);
/// }
/// assert_eq!(job.finish(parts, None)?.clusters, 3);
/// # Ok::<(), subspace_lab::Error>(())
/// ```
pub struct Job {
    pub(crate) options: Options,
    pub(crate) count: usize,
    pub(crate) projection: Projection,
    pub(super) recipe: Arc<dyn Recipe>,
    pub(crate) course: Course<Outcome>,
}

impl Job {
    /// Checks the options and prepares the points.
    ///
    /// # Errors
    /// If an option or the data is unusable.
    pub fn new(points: Points, options: &Options) -> Result<Self> {
        Self::shared(points.into(), options)
    }

    /// The same for points in any storage. `auto` works on them where they are, without a copy.
    ///
    /// # Errors
    /// As [`Job::new`].
    pub fn shared(points: Arc<Matrix>, options: &Options) -> Result<Self> {
        Self::of(Setup::new(points, options)?, &Running::default())
    }

    pub(crate) fn of(setup: Setup, running: &Running) -> Result<Self> {
        let options = setup.options.clone();
        let count = setup.points.count();
        let projection = setup.projection.clone();
        let prepared = if setup.points.stored() > MANY_VALUES { 0.1 } else { 0.0 };
        let recipe: Arc<dyn Recipe> = match options.chosen_method() {
            Method::Auto => Arc::new(running.stage(0.0, prepared, |running| Automatic::new(setup, running))?),
            Method::KMeans | Method::KSubspaces => Arc::new(Partitioning::new(setup)?),
            _ => Arc::new(Regressing::new(setup)?),
        };
        let course = Course::new(|rounds| Arc::clone(&recipe).run(rounds.stage(prepared..1.0)));
        Ok(Self { options, count, projection, recipe, course })
    }

    /// The round that follows all the parts so far, if any.
    ///
    /// # Errors
    /// If those are not the parts of whole rounds.
    pub fn round_after(&self, earlier: &[Part]) -> Result<Option<Round>> {
        Ok(self.course.offer_after(earlier)?.map(|offer| offer.round))
    }

    /// Does some of that round's parts. Their results do not depend on how they are divided.
    ///
    /// # Errors
    /// As [`Job::round_after`], and if the method refuses a point or an eigensolver reaches its bound.
    pub fn work_after(&self, earlier: &[Part], parts: Range<usize>) -> Result<Vec<Part>> {
        self.course.offer_after(earlier)?.map_or(Ok(Vec::new()), |offer| offer.work(parts, &Running::default()))
    }

    /// Follows one point through the method. After a search it needs the outcome's winner.
    pub(crate) fn trace(&self, point: usize, winner: Option<Winner>) -> Result<Trace> {
        self.recipe.trace(point, winner, &|| self.course.run(&Running::default()).map(drop))
    }

    /// The σ that a search has chosen, once it has got that far.
    pub(crate) fn chosen_sigma(&self) -> Option<f64> {
        self.recipe.sigma()
    }
}
