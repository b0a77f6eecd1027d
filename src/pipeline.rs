//! Prepare, regress, cluster, score. The page, the JavaScript API and the command line all run this.
//!
//! [`cluster`] does it in one call. [`Problem`] offers the stages, so that a caller can spread the
//! independent parts over threads, show progress, and stop between them.

use crate::auto::{Explanation, Outcome, Search, Structure, Trial};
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
    /// How the graph, or σ and ε, were chosen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub choice: Option<Explanation>,
    /// What `auto` finds beside the labels.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub structure: Option<Structure>,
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
    /// The regression of each point.
    pub fits: Vec<Fit>,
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
    let parts = problem.work(0..problem.parts())?;
    let regression = start.elapsed().as_secs_f64();
    let mut clustering = problem.finish(parts, truth)?;
    clustering.seconds = Seconds { regression, total: start.elapsed().as_secs_f64() };
    Ok(clustering)
}

/// The result of one independent part of the work.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Part {
    /// The regression of one point.
    Fit(Fit),
    /// One candidate of a search.
    Trial(Trial),
}

enum Plan {
    Fixed(Rule),
    Search(Box<Search>),
}

/// Checked options with prepared points.
pub struct Problem {
    options: Options,
    plan: Plan,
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
        options.check()?;
        let rule = (!options.searches()).then(|| options.rule()).transpose()?;
        let options =
            &Options { normalize: options.normalize || options.chosen_method() == Method::Auto, ..options.clone() };
        let prepared = prepare(points, options)?;
        let distinct = prepared.originals.iter().enumerate().filter(|&(i, &original)| i == original).count();
        if let Some(clusters) = options.clusters.filter(|&clusters| clusters > distinct) {
            fail!(
                "too-many-clusters",
                "{clusters} clusters are more than the number of distinct points, {distinct} (a multiple of a \
                 point is the same point here). Ask for at most {distinct}, or let the number be estimated."
            );
        }
        let regressor = Regressor::new(prepared.points, prepared.unit);
        let plan = match rule {
            Some(rule) => Plan::Fixed(rule),
            None => Plan::Search(Box::new(Search::new(&regressor, options)?)),
        };
        Ok(Self {
            options: options.clone(),
            plan,
            regressor,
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

    /// The number of independent parts: one for each point, or for each candidate of a search.
    pub fn parts(&self) -> usize {
        match &self.plan {
            Plan::Fixed(_) => self.count(),
            Plan::Search(search) => search.count(),
        }
    }

    /// How many parts are best done together.
    pub fn batch(&self) -> usize {
        if self.options.searches() { 1 } else { regression::BATCH }
    }

    /// Does some of the parts. Their results do not depend on how they are divided.
    ///
    /// # Errors
    /// If an eigensolver reaches its bound.
    pub fn work(&self, parts: Range<usize>) -> Result<Vec<Part>> {
        let parts = parts.start..parts.end.min(self.parts());
        match &self.plan {
            Plan::Fixed(rule) => Ok(self.regressor.fit_range(parts, *rule).into_iter().map(Part::Fit).collect()),
            Plan::Search(search) => {
                parts.map(|candidate| search.run(&self.regressor, candidate).map(Part::Trial)).collect()
            }
        }
    }

    /// Follows one point through the method. After a search, `chosen` is the candidate to follow it through.
    pub fn trace(&self, point: usize, chosen: usize) -> Trace {
        match &self.plan {
            Plan::Fixed(rule) => self.regressor.trace(point, *rule),
            Plan::Search(search) => search.trace(&self.regressor, chosen, point),
        }
    }

    /// The weighted sum of a point's neighbours in `given`, the points as they were before preparation.
    /// `auto`'s weights may be similarities, so its sum is scaled to fit the point.
    pub fn blend(&self, given: &Points, point: usize, trace: &Trace) -> Vec<f64> {
        let mut sum = vec![0.0; given.dimension()];
        for &(j, value) in &trace.coefficients {
            add_scaled(&mut sum, value * self.divisors[point] / self.divisors[j], given.row(j));
        }
        let factor = dot(&sum, given.row(point)) / dot(&sum, &sum);
        if self.options.chosen_method() == Method::Auto && factor.is_finite() {
            crate::linalg::scale(&mut sum, factor);
        }
        sum
    }

    /// Builds the graph from all the parts, in order, then clusters and scores it.
    ///
    /// # Errors
    /// If a part is missing, or `truth` does not have one entry for each point.
    pub fn finish(&self, parts: Vec<Part>, truth: Option<&[usize]>) -> Result<Clustering> {
        Ok(self.conclude(parts, truth, false)?.clustering)
    }

    /// As [`Problem::finish`], with the graph and its spectrum.
    ///
    /// # Errors
    /// As [`Problem::finish`].
    pub fn finish_with_working(&self, parts: Vec<Part>, truth: Option<&[usize]>) -> Result<Solution> {
        self.conclude(parts, truth, true)
    }

    /// All stages on the calling thread, without the clock that wasm lacks.
    pub(crate) fn solve(&self, truth: Option<&[usize]>) -> Result<Clustering> {
        self.finish(self.work(0..self.parts())?, truth)
    }

    fn conclude(&self, parts: Vec<Part>, truth: Option<&[usize]>, shown: bool) -> Result<Solution> {
        check_truth(truth, self.count())?;
        let (mut fits, mut trials) = (Vec::new(), Vec::new());
        parts.into_iter().for_each(|part| match part {
            Part::Fit(fit) => fits.push(fit),
            Part::Trial(trial) => trials.push(trial),
        });
        if self.parts() != if self.options.searches() { trials.len() } else { fits.len() } {
            fail!("bad-option", "There must be {} parts. Do each of them once.", self.parts());
        }
        let mut warnings = self.warnings.clone();
        let (mut choice, mut structure, mut spectral) = (None, None, None);
        if let Plan::Search(search) = &self.plan {
            let (outcome, explanation) = search.conclude(&self.regressor, &trials, &mut warnings)?;
            choice = Some(explanation);
            match outcome {
                Outcome::Setting(rule) => fits = self.regressor.fit_range(0..self.count(), rule),
                Outcome::Graph { fits: chosen, spectral: cut, structure: found } => {
                    (fits, spectral, structure) = (chosen, Some(*cut), Some(found))
                }
            }
        }
        let rows = || fits.iter().map(|fit| fit.coefficients.as_slice());
        let graph = Graph::from_coefficients(rows());
        let spectral = spectral.map_or_else(|| self.cut(&graph, self.options.clusters, shown), Ok)?;
        let labels = by_first_appearance(&spectral.labels);
        warnings.extend(regression::warnings(&fits).chain(spectral.warnings.iter().cloned()));
        let requested = self.options.coefficients;
        let clustering = Clustering {
            method: self.options.chosen_method(),
            clusters: cluster_count(&labels),
            metrics: Metrics::new(rows(), &labels, truth),
            labels,
            warnings,
            seconds: Seconds::default(),
            coefficients: requested.then(|| triplets(&fits, |fit| &fit.coefficients)),
            first_step: requested.then(|| triplets(&fits, |fit| &fit.first_step)),
            lambda: requested.then(|| fits.iter().map(|fit| fit.lambda).collect()),
            choice,
            structure,
        };
        Ok(Solution { clustering, fits, graph, spectral })
    }

    fn cut(&self, graph: &Graph, clusters: Option<usize>, shown: bool) -> Result<Spectral> {
        let mut spectral = spectral::cut(graph, clusters.into(), spectral::Rounding::KMeans(self.options.seed), shown)?;
        self.place_copies(&mut spectral);
        Ok(spectral)
    }

    /// The labels that `finish` would give for this number of clusters, with no work spent on display.
    pub(crate) fn label(&self, fits: &[Fit], clusters: Option<usize>) -> Result<Vec<usize>> {
        let graph = Graph::from_coefficients(fits.iter().map(|fit| fit.coefficients.as_slice()));
        Ok(by_first_appearance(self.cut(&graph, clusters, false)?.labels))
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
