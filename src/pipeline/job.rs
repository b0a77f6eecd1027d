//! The stages of one clustering.

use super::cut::Cutter;
use super::{Clustering, Method, Options, Seconds, Triplets, Working, search};
use crate::auto::{Outcome, Search, Trial};
use crate::base::clock::Stopwatch;
use crate::base::error::{Result, fail};
use crate::base::labels::{by_first_appearance, check_truth, cluster_count};
use crate::graph::Graph;
use crate::metrics::Metrics;
use crate::prepare::{Preparation, prepare};
use crate::regression::{self, Fit, Regressor, Rule, Sparse, Trace};
use crate::solver::BATCH;
use crate::{Points, Warning};
use std::ops::Range;

/// Clusters points on the calling thread. `truth` is used for the metrics alone.
///
/// # Errors
/// If an option or the data is unusable; the message names the cause and the remedy.
pub fn cluster(points: &Points, truth: Option<&[usize]>, options: &Options) -> Result<Clustering> {
    let start = Stopwatch::start();
    check_truth(truth, points.count())?;
    let job = Job::new(points.clone(), options)?;
    let parts = job.work(0..job.parts())?;
    let regression = start.seconds();
    let mut clustering = job.finish(parts, truth)?;
    clustering.seconds = Seconds { regression, total: start.seconds() };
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
pub struct Job {
    options: Options,
    plan: Plan,
    regressor: Regressor,
    divisors: Vec<f64>,
    originals: Vec<usize>,
    warnings: Vec<Warning>,
}

impl Job {
    /// Checks the options and prepares the points.
    ///
    /// # Errors
    /// If an option or the data is unusable.
    pub fn new(points: Points, options: &Options) -> Result<Self> {
        options.check()?;
        let rule = (!options.searches()).then(|| options.rule()).transpose()?;
        let options =
            &Options { normalize: options.normalize || options.chosen_method() == Method::Auto, ..options.clone() };
        let prepared =
            prepare(points, Preparation { pca: options.pca, affine: options.affine, normalize: options.normalize })?;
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
            None => Plan::Search(Box::new(search::plan(&regressor, options)?)),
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

    pub(crate) fn method(&self) -> Method {
        self.options.chosen_method()
    }

    /// What each point was divided by, up to a factor that is common to all.
    pub(crate) fn divisors(&self) -> &[f64] {
        &self.divisors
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
        if self.options.searches() { 1 } else { BATCH }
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

    /// Builds the graph from all the parts, in order, then clusters and scores it.
    ///
    /// # Errors
    /// If a part is missing, or `truth` does not have one entry for each point.
    pub fn finish(&self, parts: Vec<Part>, truth: Option<&[usize]>) -> Result<Clustering> {
        Ok(self.conclude(parts, truth, false)?.clustering)
    }

    /// As [`Job::finish`], with the graph and its spectrum.
    ///
    /// # Errors
    /// As [`Job::finish`].
    pub fn finish_with_working(&self, parts: Vec<Part>, truth: Option<&[usize]>) -> Result<Working> {
        self.conclude(parts, truth, true)
    }

    /// All stages on the calling thread.
    pub(crate) fn solve(&self, truth: Option<&[usize]>) -> Result<Clustering> {
        self.finish(self.work(0..self.parts())?, truth)
    }

    fn conclude(&self, parts: Vec<Part>, truth: Option<&[usize]>, shown: bool) -> Result<Working> {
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
        let spectral = spectral.map_or_else(|| self.cutter().cut(&graph, self.options.clusters, shown), Ok)?;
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
        Ok(Working { clustering, fits, graph, spectral })
    }

    /// The labels that `finish` would give for this number of clusters, with no work spent on display.
    pub(crate) fn label(&self, fits: &[Fit], clusters: Option<usize>) -> Result<Vec<usize>> {
        let graph = Graph::from_coefficients(fits.iter().map(|fit| fit.coefficients.as_slice()));
        Ok(by_first_appearance(self.cutter().cut(&graph, clusters, false)?.labels))
    }

    fn cutter(&self) -> Cutter<'_> {
        Cutter { points: self.regressor.points(), originals: &self.originals, seed: self.options.seed }
    }
}

fn triplets(fits: &[Fit], part: fn(&Fit) -> &Sparse) -> Triplets {
    fits.iter().enumerate().flat_map(|(i, fit)| part(fit).iter().map(move |&(j, value)| (i, j, value))).collect()
}
