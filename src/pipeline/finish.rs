//! From what a recipe ends in to the result, with its scores.

use super::recipe::{Links, MOST_SHOWN, Outcome, Report, Setup};
use super::{Clustering, Job, Options, Seconds, Triplets};
use crate::base::error::{Result, fail};
use crate::base::labels::{NO_LABEL, by_first_appearance, check_truth, cluster_count};
use crate::base::running::Running;
use crate::metrics::Metrics;
use crate::regression::{Fit, Weigher};
use crate::rounds::Part;
use crate::spectral;
use crate::system::Stopwatch;
use crate::{Matrix, Points};
use std::sync::Arc;

/// Clusters points on the calling thread. `truth` is used for the metrics alone.
///
/// # Errors
/// If an option or the data is unusable; the message names the cause and the remedy.
pub fn cluster(points: &Points, truth: Option<&[usize]>, options: &Options) -> Result<Clustering> {
    cluster_with(Matrix::from(points), truth, options, &Running::default())
}

/// As [`cluster`], on several threads if asked, with progress and cancelling. It takes the points over, which saves a
/// copy of them.
///
/// ```
/// use subspace_lab::{Model, Options, Running, cluster_with, generate};
///
/// let show = |share: f64| eprintln!("{:.0}%", 100.0 * share);
/// let on_all_cores = Running { threads: 0, on_progress: Some(&show), ..Running::default() };
/// let result = cluster_with(generate(&Model::default())?.points, None, &Options::default(), &on_all_cores)?;
/// assert_eq!(result.clusters, 3);
/// # Ok::<(), subspace_lab::Error>(())
/// ```
///
/// # Errors
/// As [`cluster`], and with the code `cancelled`.
pub fn cluster_with(
    points: impl Into<Arc<Matrix>>,
    truth: Option<&[usize]>,
    options: &Options,
    running: &Running,
) -> Result<Clustering> {
    let clustering = run(points.into(), truth, options, None, running)?.1;
    running.report(1.0);
    Ok(clustering)
}

/// All stages, timed.
pub(super) fn run(
    points: Arc<Matrix>,
    truth: Option<&[usize]>,
    options: &Options,
    weigher: Option<Weigher>,
    running: &Running,
) -> Result<(Job, Clustering)> {
    let start = Stopwatch::start();
    check_truth(truth, points.count())?;
    let job = Job::of(Setup { weigher, ..Setup::new(points, options)? }, running)?;
    let outcome = job.course.run(running)?;
    let regression = start.seconds() - outcome.cutting;
    let mut clustering = outcome.scored(&job.options, truth)?;
    clustering.seconds = Seconds { regression, total: start.seconds() };
    Ok((job, clustering))
}

impl Job {
    /// The result, given all the parts so far in their order. Any rounds that are left are done here.
    ///
    /// # Errors
    /// If a part is missing, or `truth` does not have one entry for each point.
    pub fn finish(&self, parts: Vec<Part>, truth: Option<&[usize]>) -> Result<Clustering> {
        self.course.offer_after(&parts)?;
        self.course.run(&Running::default())?.scored(&self.options, truth)
    }
}

impl Outcome {
    /// From the labels and coefficients of a stored result.
    pub(crate) fn restored(count: usize, labels: &[usize], stored: &Triplets) -> Result<Self> {
        let fits_data = |&(i, j, value): &(usize, usize, f64)| i.max(j) < count && value.is_finite();
        if labels.len() != count || !stored.iter().all(fits_data) {
            fail!("bad-option", "The stored result is not one of this data. Solve it again.");
        }
        let mut fits = vec![Fit::default(); count];
        stored.iter().for_each(|&(i, j, value)| fits[i].coefficients.push((j, value)));
        Ok(Self::new(by_first_appearance(labels), Links::Kept(fits), Report::default()))
    }

    /// The result. `truth` is used for the scores alone.
    pub(crate) fn scored(&self, options: &Options, truth: Option<&[usize]>) -> Result<Clustering> {
        check_truth(truth, self.labels.len())?;
        let method = options.chosen_method();
        let mut labels = self.labels.clone();
        self.flagged().iter().for_each(|&i| labels[i] = NO_LABEL);
        let mut metrics = Metrics::new(self.fits().map(|fit| fit.coefficients.clone()), &labels, truth);
        let classes = truth.filter(|_| method.has_graph() && labels.len() <= MOST_SHOWN);
        let connectivity = classes.map(|classes| spectral::connectivity(self.graph(), classes)).transpose()?;
        let each = connectivity.as_ref().filter(|each| !each.is_empty());
        metrics.connectivity = each.map(|each| each.iter().sum::<f64>() / each.len() as f64);

        let Report { warnings, outliers, choice, structure, verdict, levels } = self.report.clone();
        let is_asked = options.coefficients;
        Ok(Clustering {
            method,
            labels: self.labels.clone(),
            clusters: cluster_count(&self.labels),
            metrics,
            connectivity,
            outliers,
            warnings,
            seconds: Seconds::default(),
            coefficients: is_asked.then(|| self.triplets(|fit| &fit.coefficients)),
            first_step: is_asked.then(|| self.triplets(|fit| &fit.first_step)),
            lambda: is_asked.then(|| self.fits().map(|fit| fit.lambda).collect()),
            errors: (is_asked && options.repairs()).then(|| self.triplets(|fit| &fit.errors)),
            choice,
            structure,
            verdict,
            levels,
            left_out: None,
        })
    }
}
