//! Prepare, regress, cluster, score. The page, the JavaScript API and the command line all run this.
//!
//! [`cluster`] does it in one call. [`Problem`] offers the stages, so that a caller can spread the
//! regressions over threads, show progress, and stop between them.

use crate::error::{Result, fail};
use crate::graph::Graph;
use crate::linalg::{add_scaled, dot, first_largest, length};
use crate::metrics::{Metrics, by_first_appearance, cluster_count};
use crate::prepare::prepare;
use crate::regression::{self, Fit, Regressor, Rule, Sparse, Trace};
use crate::spectral::{self, Spectral};
use crate::{Method, Options, Points, Warning};
use serde::Serialize;
use std::ops::Range;
use std::time::Instant;

/// Non-zero coefficients as (i, j, value): point i uses point j.
pub type Triplets = Vec<(usize, usize, f64)>;

/// The result of clustering.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Clustering {
    /// The method that ran.
    pub method: Method,
    /// The cluster of each point, in input order, numbered by first appearance.
    pub labels: Vec<usize>,
    /// The number of clusters.
    pub clusters: usize,
    /// CCR, DCR and TDR.
    pub metrics: Metrics,
    /// What the user should know.
    pub warnings: Vec<Warning>,
    /// The time taken.
    pub seconds: Seconds,
    /// On request, the final coefficients before scaling to unit length.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub coefficients: Option<Triplets>,
    /// On request, the coefficients of step one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_step: Option<Triplets>,
    /// On request, each point's λ; `None` where it is undefined.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lambda: Option<Vec<Option<f64>>>,
}

/// Wall-clock times. Whoever runs the stages fills them in.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Seconds {
    /// Preparation, inner products and both steps.
    pub regression: f64,
    /// The whole call.
    pub total: f64,
}

/// A result with the working that the page draws.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The result.
    pub clustering: Clustering,
    /// The graph that gave the labels.
    pub graph: Graph,
    /// Its spectrum and embedding.
    pub spectral: Spectral,
}

/// Clusters points on the calling thread. `truth` is used for the metrics alone.
///
/// # Errors
/// If an option or the data is unusable; the message names the cause and the remedy.
pub fn cluster(points: &Points, truth: Option<&[usize]>, options: &Options) -> Result<Clustering> {
    let start = Instant::now();
    check_truth(truth, points.count())?;
    let problem = Problem::new(points.clone(), options)?;
    let fits = problem.regress(0..problem.count());
    let regression = start.elapsed().as_secs_f64();
    let mut clustering = problem.finish(&fits, truth)?;
    clustering.seconds = Seconds { regression, total: start.elapsed().as_secs_f64() };
    Ok(clustering)
}

/// Checked options with prepared points.
pub struct Problem {
    options: Options,
    rule: Rule,
    regressor: Regressor,
    divisors: Vec<f64>,
    originals: Vec<usize>,
    warnings: Vec<Warning>,
}

impl Problem {
    /// Checks the options and prepares the points.
    ///
    /// # Errors
    /// If an option or the data is unusable.
    pub fn new(points: Points, options: &Options) -> Result<Self> {
        let rule = options.rule()?;
        let prepared = prepare(points, options)?;
        let distinct = prepared.originals.iter().enumerate().filter(|&(i, &original)| i == original).count();
        if let Some(clusters) = options.clusters.filter(|&clusters| clusters > distinct) {
            fail!(
                "too-many-clusters",
                "{clusters} clusters are more than the number of distinct points, {distinct} (a multiple of a \
                 point is the same point here). Ask for at most {distinct}, or let the number be estimated."
            );
        }
        Ok(Self {
            options: options.clone(),
            rule,
            regressor: Regressor::new(prepared.points, prepared.unit),
            divisors: prepared.divisors,
            originals: prepared.originals,
            warnings: prepared.warnings,
        })
    }

    /// The number of points.
    pub fn count(&self) -> usize {
        self.originals.len()
    }

    /// The solver for the prepared points.
    pub fn regressor(&self) -> &Regressor {
        &self.regressor
    }

    /// Regresses some of the points. The fits do not depend on how the points are divided.
    pub fn regress(&self, points: Range<usize>) -> Vec<Fit> {
        self.regressor.fit_range(points, self.rule)
    }

    /// Follows one point through the method.
    pub fn trace(&self, point: usize) -> Trace {
        self.regressor.trace(point, self.rule)
    }

    /// The weighted sum of a point's neighbours in `given`, the points as they were before preparation.
    pub fn blend(&self, given: &Points, point: usize) -> Vec<f64> {
        let mut sum = vec![0.0; given.dimension()];
        for (j, value) in self.regressor.fit(point, self.rule).coefficients {
            add_scaled(&mut sum, value * self.divisors[point] / self.divisors[j], given.row(j));
        }
        sum
    }

    /// Builds the graph from the fits of all points, in order, then clusters and scores it.
    ///
    /// # Errors
    /// If `fits` or `truth` does not have one entry for each point.
    pub fn finish(&self, fits: &[Fit], truth: Option<&[usize]>) -> Result<Clustering> {
        Ok(self.conclude(fits, truth, false)?.clustering)
    }

    /// As [`Problem::finish`], with the graph and its spectrum.
    ///
    /// # Errors
    /// As [`Problem::finish`].
    pub fn finish_with_working(&self, fits: &[Fit], truth: Option<&[usize]>) -> Result<Solution> {
        self.conclude(fits, truth, true)
    }

    fn conclude(&self, fits: &[Fit], truth: Option<&[usize]>, shown: bool) -> Result<Solution> {
        check_truth(truth, self.count())?;
        if fits.len() != self.count() {
            fail!(
                "bad-option",
                "{} fits were given for {} points. Regress every point once.",
                fits.len(),
                self.count()
            );
        }
        let rows = || fits.iter().map(|fit| fit.coefficients.as_slice());
        let graph = Graph::from_coefficients(rows());
        let mut spectral = spectral::cut(&graph, self.options.clusters, self.options.seed, shown)?;
        self.place_copies(&mut spectral);
        let labels = by_first_appearance(&spectral.labels);
        let mut warnings = self.warnings.clone();
        warnings.extend(regression::warnings(fits).chain(spectral.warnings.iter().cloned()));
        let requested = self.options.coefficients;
        let clustering = Clustering {
            method: self.options.chosen_method(),
            clusters: cluster_count(&labels),
            metrics: Metrics::new(rows(), &labels, truth),
            labels,
            warnings,
            seconds: Seconds::default(),
            coefficients: requested.then(|| triplets(fits, |fit| &fit.coefficients)),
            first_step: requested.then(|| triplets(fits, |fit| &fit.first_step)),
            lambda: requested.then(|| fits.iter().map(|fit| fit.lambda).collect()),
        };
        Ok(Solution { clustering, graph, spectral })
    }

    /// The labels that `finish` would give for this number of clusters, with no work spent on display.
    pub(crate) fn label(&self, fits: &[Fit], clusters: Option<usize>) -> Result<Vec<usize>> {
        let graph = Graph::from_coefficients(fits.iter().map(|fit| fit.coefficients.as_slice()));
        let mut spectral = spectral::cut(&graph, clusters, self.options.seed, false)?;
        self.place_copies(&mut spectral);
        Ok(by_first_appearance(spectral.labels))
    }

    /// Copies of one point explain each other, so they can come loose from a sound graph. They
    /// take the label of the point that they would have chosen first without their copies.
    fn place_copies(&self, spectral: &mut Spectral) {
        let points = self.regressor.points();
        let mut anchored = vec![true; self.count()];
        spectral.loose.iter().flatten().for_each(|&i| anchored[i] = false);
        let anchors: Vec<(usize, f64)> =
            (0..self.count()).filter(|&j| anchored[j]).map(|j| (j, length(points.row(j)))).collect();
        let copies = |piece: &&Vec<usize>| {
            piece.len() > 1 && piece.iter().all(|&i| self.originals[i] == self.originals[piece[0]])
        };
        for piece in spectral.loose.iter().filter(copies) {
            let cosines = anchors.iter().map(|&(j, length)| dot(points.row(j), points.row(piece[0])).abs() / length);
            let label = spectral.labels[anchors[first_largest(cosines)].0];
            piece.iter().for_each(|&i| spectral.labels[i] = label);
        }
    }
}

pub(crate) fn check_truth(truth: Option<&[usize]>, count: usize) -> Result<()> {
    match truth {
        Some(truth) if truth.len() != count => {
            fail!("label-count", "There are {} labels for {count} points. Give one label for each point.", truth.len())
        }
        _ => Ok(()),
    }
}

fn triplets(fits: &[Fit], part: fn(&Fit) -> &Sparse) -> Triplets {
    fits.iter().enumerate().flat_map(|(i, fit)| part(fit).iter().map(move |&(j, value)| (i, j, value))).collect()
}
