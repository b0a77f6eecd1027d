//! From a clustering to a model that places new points.

use super::finish::run;
use super::{Clustering, Job, Options};
use crate::auto::Verdict;
use crate::base::error::{Result, fail};
use crate::base::labels::{NO_LABEL, by_first_appearance, members};
use crate::base::linalg::{binade, largest_magnitude};
use crate::base::matrix::{all, picked, some_of};
use crate::fitted::{Fitted, Lesson, Placer};
use crate::prepare::{Cleaning, Scaling};
use crate::regression::Weigher;
use crate::{Matrix, Method, Running};
use std::sync::Arc;

/// The model of a method that regresses keeps about this many points, and at least the second number of each cluster.
const EXEMPLARS: (usize, usize) = (3000, 10);

/// Clusters points on the calling thread, and gives a model that places new ones.
///
/// ```
/// use subspace_lab::{Fitted, Model, Options, fit, generate};
///
/// let points = generate(&Model::default())?.points;
/// let (fitted, result) = fit(&points, &Options::default())?;
/// let reopened = Fitted::from_bytes(&fitted.to_bytes())?;
/// assert_eq!(reopened.predict(&points)?.labels, result.labels);
/// # Ok::<(), subspace_lab::Error>(())
/// ```
///
/// # Errors
/// As [`cluster`](crate::cluster).
pub fn fit(points: impl Into<Matrix>, options: &Options) -> Result<(Fitted, Clustering)> {
    fit_with(points.into(), None, options, &Running::default())
}

/// As [`fit`], on several threads if asked, with progress and cancelling. `truth` is used for the metrics alone.
///
/// # Errors
/// As [`cluster_with`](crate::cluster_with).
pub fn fit_with(
    points: impl Into<Arc<Matrix>>,
    truth: Option<&[usize]>,
    options: &Options,
    running: &Running,
) -> Result<(Fitted, Clustering)> {
    let (solved, result) = running.stage(0.0, 0.8, |running| Solved::new(points, truth, options, None, running))?;
    Ok((running.stage(0.8, 1.0, |running| solved.model(running))?, result))
}

/// The points of a finished clustering, with all that is needed to make its model later.
pub struct Solved {
    job: Job,
    points: Arc<Matrix>,
    labels: Vec<usize>,
}

impl Solved {
    /// Clusters as [`cluster_with`](crate::cluster_with) does. If `weights` is given, it replaces the formula of `reweighted`.
    ///
    /// # Errors
    /// As [`cluster_with`](crate::cluster_with), and if `weights` fails or does not suit the options.
    pub fn new(
        points: impl Into<Arc<Matrix>>,
        truth: Option<&[usize]>,
        options: &Options,
        weights: Option<Weigher>,
        running: &Running,
    ) -> Result<(Self, Clustering)> {
        let points: Arc<Matrix> = points.into();
        let is_plain = !options.spelled_out()?.repairs() && options.weights.is_none() && !points.has_gaps();
        if weights.is_some() && !(is_plain && options.chosen_method().takes("weights")) {
            fail!(
                "bad-option",
                "A function as the weights needs the method reweighted, with a sigma, and with no repair or missing values. \
                 A formula works with those too."
            );
        }
        let (job, result) = run(Arc::clone(&points), truth, options, weights, running)?;
        Ok((Self { job, points, labels: result.labels.clone() }, result))
    }

    /// The points, as they were given.
    pub fn points(&self) -> &Arc<Matrix> {
        &self.points
    }

    /// The model that places new points.
    ///
    /// # Errors
    /// If the work is cancelled, or an eigensolver reaches its bound.
    pub fn model(&self, running: &Running) -> Result<Fitted> {
        self.job.fitted(&self.points, &self.labels, running)
    }
}

impl Job {
    /// The model for this job's own points, and the labels that it gave them.
    pub(crate) fn fitted(&self, points: &Matrix, labels: &[usize], running: &Running) -> Result<Fitted> {
        Ok(self.taught(points, labels, None, running)?.0)
    }

    /// The model, and the points that are its exemplars. With a `verdict` on what kind of clusters they are, the labels may
    /// be any, with gaps in their numbers and with [`NO_LABEL`] for points that are set aside.
    pub(crate) fn taught(
        &self,
        points: &Matrix,
        labels: &[usize],
        verdict: Option<Verdict>,
        running: &Running,
    ) -> Result<(Fitted, Vec<usize>)> {
        let completed = points.has_gaps().then(|| points.completed());
        let complete = completed.as_ref().unwrap_or(points);
        let own = verdict.is_none().then(|| self.recipe.placer()).flatten();
        let (placer, exemplars) = own.unwrap_or_else(|| self.placer_for(complete, labels, verdict))?;
        Ok((
            Fitted::new((self.projection.clone(), placer, exemplars.clone()), [points, complete], labels, running)?,
            exemplars,
        ))
    }

    fn placer_for(&self, points: &Matrix, labels: &[usize], verdict: Option<Verdict>) -> Result<(Placer, Vec<usize>)> {
        let share = |members: &Vec<usize>| (EXEMPLARS.0 as f64 * members.len() as f64 / labels.len() as f64) as usize;
        let some = |members: &Vec<usize>| some_of(members, share(members).max(EXEMPLARS.1));
        let clusters = members(&by_first_appearance(labels)).into_iter().filter(|own| labels[own[0]] != NO_LABEL);
        let exemplars: Vec<usize> = clusters.flat_map(|own| some(&own)).take(u16::MAX.into()).collect();
        if exemplars.is_empty() {
            fail!("empty-input", "Every point is set aside, so there is no cluster to learn. Put some back.");
        }
        let (known, rows) = (self.projection.apply(points, &exemplars), all(exemplars.len()));
        let (cleaning, scalings) = verdict.and_then(|verdict| self.recipe.preparation(verdict)).unwrap_or_else(|| {
            let unit = binade(largest_magnitude(&known.sizes()));
            let (lines, by_distance) =
                (Scaling::lines(known.dimension()), self.options.chosen_method() == Method::KMeans);
            let scaling = if by_distance { Scaling { length_power: 1.0, as_lines: false, ..lines } } else { lines };
            (Cleaning::new(unit, known.is_mostly_zeros(&rows)), vec![scaling])
        });
        let labels = by_first_appearance(picked(labels, &exemplars));
        let lesson = Lesson { points: &known, cleaning: &cleaning, exemplars: &rows, labels: &labels, unlabelled: &[] };
        Ok((lesson.learn_best(&scalings)?, exemplars))
    }
}
