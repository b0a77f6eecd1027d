//! `auto`, our extension of the paper: a choice among candidate graphs that needs no σ, ε or labels.
//! The same machinery chooses σ and ε for the paper's methods. `docs/auto.md` describes the recipe.

mod candidates;
mod choice;
mod count;
mod model;
mod report;
mod space;
mod subspaces;
mod trial;

pub use report::{Counted, Explanation, Structure, Tried};
pub use subspaces::Subspace;
pub use trial::Trial;
use trial::{LOOSE, graph};

use crate::base::error::Result;
use crate::base::labels::members;
use crate::base::linalg::first_largest;
use crate::base::sparse::sort_by_point;
use crate::graph::Graph;
use crate::metrics::{by_first_appearance, ccr, cluster_count};
use crate::regression::{Fit, Regressor, Rule, Trace};
use crate::spectral::{self, Count, Rounding, Spectral};
use crate::{Points, Warning};
use candidates::Candidate;
use model::{Mixture, quantile};
use space::Space;

/// Directions kept for each cluster, the most in all, and the number when the clusters are not known.
const RANK: (usize, usize, usize) = (20, 800, 200);
/// The candidates are compared on at most this many points, or 40 for each cluster.
const SAMPLE: usize = 2500;
/// Eigenvalues below this count as zero.
const FLAT: f64 = 1e-4;
/// What was chosen.
pub(crate) enum Outcome {
    /// A setting of one of the paper's methods, which the pipeline then runs as usual.
    Setting(Rule),
    /// A graph with its labels, in the input's order.
    Graph { fits: Vec<Fit>, spectral: Box<Spectral>, structure: Structure },
}

pub(crate) struct Search {
    space: Space,
    sample: Space,
    candidates: Vec<Candidate>,
    clusters: Option<usize>,
    /// How `clusters` was found, if it was not given.
    counts: Vec<Counted>,
    rounding: Rounding,
}

impl Search {
    pub(crate) fn new(prepared: &Regressor, rules: Vec<Rule>, clusters: Option<usize>, seed: u32) -> Result<Self> {
        let (points, is_auto) = (prepared.points(), rules.is_empty());
        // The paper's methods are judged as they will run.
        let rounding = if is_auto { Rounding::Pivoted } else { Rounding::KMeans }(seed);
        let spaces = |clusters: Option<usize>| -> Result<(Space, Space)> {
            let space = Space::new(points, clusters.map_or(RANK.2, |count| (RANK.0 * count).min(RANK.1)))?;
            Ok((space.thinned(SAMPLE.max(40 * clusters.unwrap_or(0))), space))
        };
        let (mut clusters, mut counts) = (clusters, Vec::new());
        if is_auto && clusters.is_none() {
            let found = count::estimate(&spaces(None)?.0, prepared, rounding)?;
            (clusters, counts) = (Some(found.0), found.1);
        }
        let (sample, space) = spaces(clusters)?;
        let candidates = match clusters {
            Some(count) if is_auto => candidates::recipe(&sample, count),
            _ => rules.into_iter().map(Candidate::Paper).collect(),
        };
        Ok(Self { space, sample, candidates, clusters, counts, rounding })
    }

    pub(crate) fn count(&self) -> usize {
        self.candidates.len()
    }

    pub(crate) fn run(&self, prepared: &Regressor, candidate: usize) -> Result<Trial> {
        // A graph in one piece always has a gap after its first eigenvalue, which says nothing of σ.
        let count = self.clusters.map_or(Count::AtLeast(2), Count::Given);
        let spectral =
            spectral::cut(&graph(&self.candidates[candidate].fit(&self.sample, prepared)), count, self.rounding, true)?;
        let labels = by_first_appearance(spectral.labels);
        let (inside, outside) = spectral.eigenvalues.split_at(cluster_count(&labels).min(spectral.eigenvalues.len()));
        let next = outside.first().copied().unwrap_or(0.0);
        let difference = (next - inside.last().unwrap_or(&0.0)).max(0.0) + FLAT;
        let ratio = (next + FLAT) / (inside.iter().sum::<f64>() + FLAT);
        // A large σ leaves a forest, whose eigenvalues are all tiny and whose ratio means nothing.
        let by_ratio = !matches!(self.candidates[candidate], Candidate::Paper(_));
        let loose = spectral.loose.iter().map(Vec::len).sum::<usize>() as f64 / labels.len() as f64;
        Trial::new(
            &self.sample.half_white(),
            libm::log(if by_ratio { ratio } else { difference }) - LOOSE * loose,
            labels,
        )
    }

    pub(crate) fn conclude(
        &self,
        prepared: &Regressor,
        trials: &[Trial],
        warnings: &mut Vec<Warning>,
    ) -> Result<(Outcome, Explanation)> {
        let entry = |(candidate, trial): (&Candidate, &Trial)| Tried::new(candidate.name(), trial);
        let mut tried: Vec<Tried> = self.candidates.iter().zip(trials).map(entry).collect();
        let graph_of = |k: usize| graph(&self.candidates[k].fit(&self.sample, prepared));
        let refining = !matches!(self.candidates[0], Candidate::Paper(_));
        let sample = self.sample.half_white();
        let choice = choice::choose(&sample, trials, &mut tried, refining.then_some(&graph_of))?;
        let mut explanation = Explanation {
            counts: self.counts.clone(),
            candidates: tried,
            chosen: choice.winner,
            reason: choice.reason,
            sample: self.sample.count(),
            moved: Vec::new(),
            sigma: None,
            epsilon: None,
        };
        let winner = self.candidates[choice.winner];
        if let Candidate::Paper(rule) = winner {
            (explanation.sigma, explanation.epsilon) = rule.sigma_and_epsilon();
            return Ok((Outcome::Setting(rule), explanation));
        }

        let is_union = choice::is_union(&self.sample, &choice.labels)?;
        if !is_union && self.clusters != Some(1) {
            warnings.push(Warning::new(
                "no-subspaces",
                "These points do not look like a union of subspaces: no split fits them better than none. Do not rely \
                 on the labels. If the groups are blobs or affine, try the affine option or another kind of clustering.",
            ));
        }
        warnings.extend(count::doubt(&self.counts).filter(|_| is_union));
        let count = self.clusters.filter(|_| is_union || self.counts.is_empty()).unwrap_or(1);
        let (fits, points) = (winner.fit(&self.space, prepared), self.space.half_white());
        let graph = graph(&fits);
        let mut spectral = spectral::cut(&graph, Count::Given(count), self.rounding, true)?;
        let from_graph = by_first_appearance(&spectral.labels);
        let labels = match count {
            _ if choice.undone || count == 1 => from_graph.clone(),
            _ if from_graph.len() == choice.labels.len() && ccr(&from_graph, &trials[choice.winner].labels) == 1.0 => {
                choice.labels
            }
            _ => choice::refine(&points, &from_graph, &graph)?,
        };

        let positions = self.space.positions();
        explanation.moved = (0..labels.len()).filter(|&i| labels[positions[i]] != from_graph[positions[i]]).collect();
        explanation.reason += &match (choice.undone, explanation.moved.len()) {
            (true, _) => String::new(),
            (_, 0) => " Refinement moved no point.".into(),
            (_, 1) => " Refinement moved one point to a subspace that fits it better.".into(),
            (_, moved) => format!(" Refinement moved {moved} points to a subspace that fits them better."),
        };
        if !self.counts.is_empty() {
            explanation.reason += &match count {
                1 => " No split fits better than none, so there is one cluster.".into(),
                _ => format!(
                    " The number of clusters, {count}, had the best score of the {} compared.",
                    self.counts.len()
                ),
            };
        }
        let mixture = Mixture::new(&points, labels)?;
        spectral.labels = by_first_appearance(positions.iter().map(|&position| mixture.labels[position]));
        let structure = self.structure(prepared.points(), &mixture, &graph, &spectral.labels)?;
        spectral.embedding = spectral.embedding.select(&positions);
        // The model has placed the points that the graph left loose, so only outliers are guesses.
        spectral.loose = structure.outliers.iter().map(|&i| vec![i]).collect();
        spectral.warnings.retain(|warning| warning.code == "iteration-limit");
        Ok((
            Outcome::Graph { fits: self.in_input_order(fits, &positions), spectral: Box::new(spectral), structure },
            explanation,
        ))
    }

    fn in_input_order(&self, mut fits: Vec<Fit>, positions: &[usize]) -> Vec<Fit> {
        let renamed = |&position: &usize| {
            let mut fit = std::mem::take(&mut fits[position]);
            fit.coefficients.iter_mut().for_each(|entry| entry.0 = self.space.order[entry.0]);
            sort_by_point(&mut fit.coefficients);
            fit
        };
        positions.iter().map(renamed).collect()
    }

    /// `labels` and the result are in the input's order.
    fn structure(&self, points: &Points, mixture: &Mixture, graph: &Graph, labels: &[usize]) -> Result<Structure> {
        let positions = self.space.positions();
        let (scores, temperature) = (mixture.scores(graph, choice::VOTE), (self.space.values.len() as f64).sqrt());
        let confidence = |&position: &usize| {
            let scores = scores.row(position);
            let top = scores[first_largest(scores.iter().copied())];
            let odds = |score: &f64| libm::exp((score - top) / temperature);
            odds(&scores[mixture.labels[position]]) / scores.iter().map(odds).sum::<f64>()
        };
        // An outlier is far below the other points, and little likelier than under no structure at all.
        let usual = quantile(mixture.densities.clone(), 0.5);
        let spread = quantile(mixture.densities.iter().map(|density| (density - usual).abs()).collect(), 0.5);
        let is_outlier = |i: &usize| mixture.densities[positions[*i]] < (usual / 4.0).min(usual - 5.0 * spread);
        let inliers = |mut members: Vec<usize>| {
            members.sort_by_key(|&i| positions[i]);
            if !members.iter().all(is_outlier) {
                members.retain(|i| !is_outlier(i));
            }
            members
        };
        let (subspaces, noise) =
            subspaces::describe(points, &members(labels).into_iter().map(inliers).collect::<Vec<_>>())?;
        Ok(Structure {
            subspaces,
            noise,
            confidence: positions.iter().map(confidence).collect(),
            outliers: (0..labels.len()).filter(is_outlier).collect(),
        })
    }

    /// One point's way through a candidate.
    pub(crate) fn trace(&self, prepared: &Regressor, candidate: usize, point: usize) -> Trace {
        let candidate = self.candidates[candidate.min(self.count() - 1)];
        let coordinates = candidate.coordinates(&self.space, prepared.points()).select(&self.space.positions());
        let mut trace = candidate.regressor(coordinates, prepared).trace(point, candidate.rule());
        candidate.sharpen(&mut trace.coefficients);
        trace
    }
}
