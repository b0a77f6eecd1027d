//! From the parts of a clustering to its result.

use super::cut::Cutter;
use super::job::{Job, Part, Winner, trials};
use super::plan::Plan;
use super::{Clustering, Options, Seconds, Triplets, Working};
use crate::auto::Rounds;
use crate::base::clock::Stopwatch;
use crate::base::error::{Result, fail};
use crate::base::labels::{by_first_appearance, check_truth, cluster_count};
use crate::graph::Graph;
use crate::metrics::Metrics;
use crate::regression::{self, Fit, Order, Rule, Sparse};
use crate::spectral::{self, Spectral};
use crate::{Points, Warning};

/// Clusters points on the calling thread. `truth` is used for the metrics alone.
///
/// # Errors
/// If an option or the data is unusable; the message names the cause and the remedy.
pub fn cluster(points: &Points, truth: Option<&[usize]>, options: &Options) -> Result<Clustering> {
    let start = Stopwatch::start();
    check_truth(truth, points.count())?;
    let job = Job::new(points.clone(), options)?;
    let mut parts = Vec::new();
    while let Some(round) = job.round_after(&parts)? {
        parts.extend(job.work_after(&parts, 0..round.parts)?);
    }
    let regression = start.seconds();
    let mut clustering = job.finish(parts, truth)?;
    clustering.seconds = Seconds { regression, total: start.seconds() };
    Ok(clustering)
}

impl Job {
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
        let mut warnings = self.warnings.clone();
        let (mut choice, mut found) = (None, None);
        let fits = match &self.plan {
            Plan::Fixed(rule, regressor) => {
                let fit = |part: Part| if let Part::Fit(fit) = part { Some(fit) } else { None };
                let fits: Vec<Fit> = parts.into_iter().filter_map(fit).collect();
                match *rule {
                    Rule::Ordered { sigma, epsilon } if fits.len() == self.count() => {
                        regressor.ordered(fits, sigma, epsilon, Order::Neighbours).0
                    }
                    _ => fits,
                }
            }
            Plan::Tuning(tuning) => {
                let (rules, explanation) = Rounds::finish(&trials(&parts), |rounds| tuning.run(rounds))?;
                let setting = |rule: &Rule| Winner::Setting(rule.sigma_and_epsilon().0, rule.sigma_and_epsilon().1);
                self.winners.get_or_init(|| rules.iter().map(setting).collect());
                let rule = rules[explanation.chosen];
                choice = Some(explanation);
                self.regressor().fit_range(0..self.count(), rule)
            }
            Plan::Auto(search) => {
                let trials = trials(&parts);
                let answer = found.insert(search.answer(Rounds::finish(&trials, |rounds| search.run(rounds))?)?);
                self.winners.get_or_init(|| answer.blueprints.iter().copied().map(Winner::Graph).collect());
                warnings.append(&mut answer.warnings);
                choice = Some(answer.explanation.clone());
                answer.rows.drain(..).map(|coefficients| Fit { coefficients, ..Fit::default() }).collect::<Vec<_>>()
            }
        };
        if fits.len() != self.count() {
            fail!("bad-option", "There must be {} parts. Do each of them once.", self.parts());
        }
        let graph = graph_of(&fits);
        let spectral = match &found {
            Some(answer) => {
                spectrum_for(&graph, &answer.levels[answer.level].labels, &answer.structure.outliers, shown)?
            }
            None => self.cutter().cut(&graph, self.options.clusters, shown)?,
        };
        let mut working = self.working(fits, graph, spectral, warnings, truth);
        working.clustering.choice = choice;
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
        Ok(self.working(fits, graph, spectral, Vec::new(), truth))
    }

    fn working(
        &self,
        fits: Vec<Fit>,
        graph: Graph,
        spectral: Spectral,
        mut warnings: Vec<Warning>,
        truth: Option<&[usize]>,
    ) -> Working {
        let labels = by_first_appearance(&spectral.labels);
        warnings.extend(regression::warnings(&fits).chain(spectral.warnings.iter().cloned()));
        let requested = self.options.coefficients;
        let clustering = Clustering {
            method: self.options.chosen_method(),
            clusters: cluster_count(&labels),
            metrics: Metrics::new(fits.iter().map(|fit| fit.coefficients.as_slice()), &labels, truth),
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
        };
        Working { clustering, fits, graph, spectral }
    }

    /// The labels that `finish` would give for this number of clusters, with no work spent on display.
    pub(crate) fn label(&self, fits: &[Fit], clusters: Option<usize>) -> Result<Vec<usize>> {
        Ok(by_first_appearance(self.cutter().cut(&graph_of(fits), clusters, false)?.labels))
    }

    fn cutter(&self) -> Cutter<'_> {
        Cutter { points: self.regressor().points(), originals: &self.originals, seed: self.options.seed }
    }
}

fn graph_of(fits: &[Fit]) -> Graph {
    Graph::from_coefficients(fits.iter().map(|fit| fit.coefficients.as_slice()))
}

/// Labels that came from elsewhere, with the spectrum of their graph if that is to be `shown`.
fn spectrum_for(graph: &Graph, labels: &[usize], outliers: &[usize], shown: bool) -> Result<Spectral> {
    let cut = shown.then(|| spectral::cut(graph, Some(cluster_count(labels)), None, true)).transpose()?;
    let (eigenvalues, embedding) =
        cut.map_or((Vec::new(), Points::zeros(graph.size(), 1)), |cut| (cut.eigenvalues, cut.embedding));
    let loose = outliers.iter().map(|&i| vec![i]).collect();
    Ok(Spectral { labels: labels.to_vec(), loose, eigenvalues, embedding, warnings: Vec::new() })
}

fn triplets(fits: &[Fit], part: fn(&Fit) -> &Sparse) -> Triplets {
    fits.iter().enumerate().flat_map(|(i, fit)| part(fit).iter().map(move |&(j, value)| (i, j, value))).collect()
}
