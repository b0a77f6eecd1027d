//! From the parts of a clustering to its result.

use super::cut::Cutter;
use super::plan::{Outcome, Part};
use super::{Clustering, Job, Options, Running, Seconds, Triplets, Working};
use crate::base::IS_WHOLE;
use crate::base::clock::Stopwatch;
use crate::base::error::{Result, fail};
use crate::base::labels::{by_first_appearance, check_truth, cluster_count};
use crate::graph::Graph;
use crate::metrics::{Metrics, discoveries};
use crate::regression::{self, Fit, Outliers, Sparse, Weigher};
use crate::spectral::{self, Spectral};
use crate::{Matrix, Points, Warning};
use std::sync::Arc;

/// No view draws the spectrum of more points than this.
const MOST_SHOWN: usize = 30_000;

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
    let mut job = Job::shared(points, options)?;
    job.weigher = weigher;
    let parts = job.complete(Vec::new(), running)?;
    let regression = start.seconds();
    let mut clustering = job.conclude(parts, truth, false, running)?.clustering;
    clustering.seconds = Seconds { regression, total: start.seconds() };
    Ok((job, clustering))
}

impl Job {
    /// Builds the graph from all the parts, in order, then clusters and scores it.
    ///
    /// # Errors
    /// If a part is missing, or `truth` does not have one entry for each point.
    pub fn finish(&self, parts: Vec<Part>, truth: Option<&[usize]>) -> Result<Clustering> {
        Ok(self.conclude(parts, truth, false, &Running::default())?.clustering)
    }

    /// As [`Job::finish`], with the graph and its spectrum.
    ///
    /// # Errors
    /// As [`Job::finish`].
    pub fn finish_with_working(&self, parts: Vec<Part>, truth: Option<&[usize]>) -> Result<Working> {
        self.conclude(parts, truth, true, &Running::default())
    }

    /// All stages on the calling thread.
    pub(crate) fn solve(&self, truth: Option<&[usize]>) -> Result<Clustering> {
        self.finish(self.work(0..self.parts())?, truth)
    }

    /// The spectrum is computed only if it is to be `shown`.
    pub(crate) fn conclude(
        &self,
        parts: Vec<Part>,
        truth: Option<&[usize]>,
        shown: bool,
        running: &Running,
    ) -> Result<Working> {
        check_truth(truth, self.count())?;
        // A fixed method has one round, which the caller must have done.
        let parts = if self.options.searches() { self.complete(parts, running)? } else { parts };
        let Outcome { mut fits, choice, winners, answer: found, row } = self.plan.outcome(parts, running)?;
        self.winners.get_or_init(|| winners);
        let mut warnings: Vec<Warning> =
            self.warnings.iter().chain(found.iter().flat_map(|answer| &answer.warnings)).cloned().collect();
        if let Some(row) = &row {
            let is_needed = shown || self.options.coefficients || self.count() <= MOST_SHOWN;
            let fit = |point: usize| Fit { coefficients: row(point), ..Fit::default() };
            fits.extend((0..if is_needed { self.count() } else { 0 }).map(fit));
        } else if fits.len() != self.count() {
            fail!("bad-option", "There must be {} parts. Do each of them once.", self.parts());
        }
        if let Some(weigher) = self.weigher.as_ref().filter(|_| IS_WHOLE) {
            let again = |i: usize| self.regressor().weighed_by(weigher, i, &fits[i], self.options.rounds);
            fits = running.stage(0.9, 1.0, |running| running.map(fits.len(), again))?;
        }
        let outliers = (IS_WHOLE && self.options.outliers && self.method().takes("outliers")).then(|| {
            let points = self.regressor().points().clone();
            match &found {
                Some(answer) => {
                    Outliers { points: answer.structure.outliers.clone(), ..Outliers::find(points, |_| &[]) }
                }
                None => Outliers::find(points, |i| &fits[i].coefficients),
            }
        });
        let flagged = outliers.as_ref().map_or(&[][..], |outliers| &outliers.points);
        // `auto` has cut its own graph, so that of all the points is built only to be shown or scored.
        let is_needed = found.is_none() || shown || truth.is_some() && self.count() <= MOST_SHOWN;
        let graph = graph_without(if is_needed { &fits } else { &[] }, flagged);
        let Options { mut clusters, seed, .. } = self.options;
        if IS_WHOLE && clusters.is_none() && !self.method().has_graph() {
            let found =
                running.stage(0.0, 0.5, |own| cluster_with(self.points().clone(), None, &Options::default(), own))?;
            let message = format!(
                "The method {} cannot estimate the number of clusters, so it took the {} that auto finds. If you know the \
                 number, give it.",
                self.method().name(),
                clusters.insert(found.clusters)
            );
            warnings.push(Warning::new("count-from-auto", message));
        }
        let spectral = match (&found, self.rule.and_then(|rule| rule.partition(self.points(), clusters, seed, running)))
        {
            (Some(answer), _) => {
                spectrum_for(&graph, &answer.levels[answer.level].labels, &answer.structure.outliers, shown)?
            }
            (None, Some(labels)) => {
                let labels = by_first_appearance(labels?);
                warnings.extend(fewer(cluster_count(&labels), clusters));
                spectrum_for(&graph, &labels, &[], false)?
            }
            (None, None) if !IS_WHOLE => self.cutter().cut(&graph, clusters, shown)?,
            (None, None) => self.cutter().cut_without((&graph, &fits, flagged), clusters, shown)?,
        };
        let mut working = self.working((fits, graph, spectral), warnings, outliers, truth)?;
        working.clustering.choice = choice;
        if let Some(row) = row.filter(|_| working.fits.is_empty()) {
            let metrics = &mut working.clustering.metrics;
            (metrics.dcr, metrics.tdr) = discoveries((0..self.count()).map(row), self.count(), truth);
        }
        if let Some(answer) = found {
            let clustering = &mut working.clustering;
            (clustering.verdict, clustering.levels) = (Some(answer.verdict), Some(answer.levels));
            clustering.structure = Some(answer.structure);
        }
        Ok(working)
    }

    /// The working behind labels and coefficients that were stored.
    #[cfg(feature = "wasm-core")]
    pub(crate) fn restore(&self, labels: &[usize], stored: &Triplets, truth: Option<&[usize]>) -> Result<Working> {
        let fits_data = |&(i, j, value): &(usize, usize, f64)| i.max(j) < self.count() && value.is_finite();
        if labels.len() != self.count() || !stored.iter().all(fits_data) {
            fail!("bad-option", "The stored result is not one of this data. Solve it again.");
        }
        let mut fits = vec![Fit::default(); self.count()];
        stored.iter().for_each(|&(i, j, value)| fits[i].coefficients.push((j, value)));
        let graph = graph_of(&fits);
        let spectral = spectrum_for(&graph, &by_first_appearance(labels), &[], true)?;
        self.working((fits, graph, spectral), Vec::new(), None, truth)
    }

    fn working(
        &self,
        (fits, graph, spectral): (Vec<Fit>, Graph, Spectral),
        mut warnings: Vec<Warning>,
        outliers: Option<Outliers>,
        truth: Option<&[usize]>,
    ) -> Result<Working> {
        let labels = by_first_appearance(&spectral.labels);
        warnings.extend(regression::warnings(&fits).chain(spectral.warnings.iter().cloned()));
        let (requested, mut scored) = (self.options.coefficients, labels.clone());
        outliers.iter().flat_map(|outliers| &outliers.points).for_each(|&i| scored[i] = usize::MAX);
        let mut metrics = Metrics::new(fits.iter().map(|fit| fit.coefficients.as_slice()), &scored, truth);
        let scorable = truth.filter(|_| self.method().has_graph() && self.count() <= MOST_SHOWN);
        let connectivity = scorable.map(|truth| spectral::connectivity(&graph, truth)).transpose()?;
        metrics.connectivity = connectivity
            .as_ref()
            .filter(|each| !each.is_empty())
            .map(|each| each.iter().sum::<f64>() / each.len() as f64);
        let clustering = Clustering {
            method: self.options.chosen_method(),
            clusters: cluster_count(&labels),
            metrics,
            connectivity,
            outliers,
            errors: (requested && self.options.repair.is_some()).then(|| triplets(&fits, |fit| &fit.errors)),
            labels,
            warnings,
            seconds: Seconds::default(),
            coefficients: requested.then(|| triplets(&fits, |fit| &fit.coefficients)),
            first_step: requested.then(|| triplets(&fits, |fit| &fit.first_step)),
            lambda: requested.then(|| fits.iter().map(|fit| fit.lambda).collect()),
            choice: None,
            structure: None,
            verdict: None,
            levels: None,
            left_out: None,
        };
        Ok(Working { clustering, fits, graph, spectral })
    }

    /// The labels that `finish` would give for this number of clusters, with no work spent on display.
    pub(crate) fn label(&self, fits: &[Fit], clusters: Option<usize>) -> Result<Vec<usize>> {
        Ok(by_first_appearance(self.cutter().cut(&graph_of(fits), clusters, false)?.labels))
    }

    fn cutter(&self) -> Cutter<'_> {
        Cutter { points: self.points(), originals: &self.originals, seed: self.options.seed }
    }

    fn points(&self) -> &Points {
        self.regressor().points()
    }
}

fn graph_of(fits: &[Fit]) -> Graph {
    Graph::from_coefficients(fits.iter().map(|fit| fit.coefficients.as_slice()))
}

/// The graph without any link to or from these points, which are in ascending order.
fn graph_without(fits: &[Fit], points: &[usize]) -> Graph {
    if points.is_empty() {
        return graph_of(fits);
    }
    let stays = |&(i, j, _): &(usize, usize, f64)| [i, j].iter().all(|end| points.binary_search(end).is_err());
    Graph::from_triplets(fits.len(), triplets(fits, |fit| &fit.coefficients).into_iter().filter(stays))
}

fn fewer(found: usize, asked: Option<usize>) -> Option<Warning> {
    let asked = asked.filter(|&asked| asked > found)?;
    let message =
        format!("Only {found} of the {asked} clusters got any point. Ask for fewer, or for a lower dimension.");
    Some(Warning::new("fewer-clusters", message))
}

/// Labels that came from elsewhere, with the spectrum of their graph if that is to be `shown`.
fn spectrum_for(graph: &Graph, labels: &[usize], outliers: &[usize], shown: bool) -> Result<Spectral> {
    let cut = (shown && graph.size() <= MOST_SHOWN)
        .then(|| spectral::cut(graph, Some(cluster_count(labels)), None, true))
        .transpose()?;
    let (eigenvalues, embedding) =
        cut.map_or((Vec::new(), Points::zeros(graph.size(), 1)), |cut| (cut.eigenvalues, cut.embedding));
    let loose = outliers.iter().map(|&i| vec![i]).collect();
    Ok(Spectral { labels: labels.to_vec(), loose, eigenvalues, embedding, warnings: Vec::new() })
}

fn triplets(fits: &[Fit], part: fn(&Fit) -> &Sparse) -> Triplets {
    fits.iter().enumerate().flat_map(|(i, fit)| part(fit).iter().map(move |&(j, value)| (i, j, value))).collect()
}
