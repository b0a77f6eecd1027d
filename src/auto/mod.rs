//! `auto`, our extension of the paper: a choice among candidate graphs that needs no σ, ε or labels.
//! The same machinery chooses σ and ε for the paper's methods. `docs/auto.md` describes the recipe.

mod candidates;
mod choice;
mod model;
mod report;
mod space;
mod subspaces;

pub use report::{Explanation, Structure, Tried};
pub use subspaces::Subspace;

use crate::error::Result;
use crate::graph::Graph;
use crate::linalg::{first_largest, length};
use crate::metrics::{by_first_appearance, ccr, cluster_count, members};
use crate::regression::{Fit, Regressor, Rule, Trace};
use crate::spectral::{self, Count, Rounding, Spectral};
use crate::{Method, Options, Points, Warning};
use candidates::Candidate;
use model::Mixture;
use space::Space;

/// Directions kept for each cluster, the most in all, and the number when the clusters are not known.
const RANK: (usize, usize, usize) = (20, 800, 200);
/// The candidates are compared on at most this many points, or 40 for each cluster.
const SAMPLE: usize = 2500;
/// Eigenvalues below this count as zero.
const FLAT: f64 = 1e-4;
/// The eigenvalues say nothing of loose points, so a graph loses this much of its log gap times their share.
const LOOSE: f64 = 20.0;
/// Clusters that gain no more likelihood than this over one cluster, for each point and dimension, are no subspaces.
const LEAST_GAIN: f64 = 0.004;

/// What one candidate graph gave. Trials are independent, so threads may share them out.
#[derive(Clone, Debug, PartialEq)]
pub struct Trial {
    /// The logarithm of its eigengap.
    pub(crate) gap: f64,
    pub(crate) labels: Vec<usize>,
}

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
    rounding: Rounding,
}

impl Search {
    pub(crate) fn new(prepared: &Regressor, options: &Options) -> Result<Self> {
        let points = prepared.points();
        let space = Space::new(points, options.clusters.map_or(RANK.2, |count| (RANK.0 * count).min(RANK.1)))?;
        let sample = space.thinned(SAMPLE.max(40 * options.clusters.unwrap_or(0)));
        let candidates = if options.chosen_method() == Method::Auto {
            candidates::recipe(&sample, options.clusters)
        } else {
            let typical = prepared.unit() * length(points.values()) / (points.count() as f64).sqrt();
            candidates::settings(options, if options.normalize { 1.0 } else { typical })?
        };
        // The paper's methods are judged as they will run.
        let rounding =
            if options.chosen_method() == Method::Auto { Rounding::Pivoted } else { Rounding::KMeans }(options.seed);
        Ok(Self { space, sample, candidates, clusters: options.clusters, rounding })
    }

    pub(crate) fn count(&self) -> usize {
        self.candidates.len()
    }

    pub(crate) fn run(&self, prepared: &Regressor, candidate: usize) -> Result<Trial> {
        // Whether there is just one cluster is for the likelihood to say.
        let count = self.clusters.map_or(Count::AtLeast(2), Count::Given);
        let spectral =
            spectral::cut(&graph(&self.candidates[candidate].fit(&self.sample, prepared)), count, self.rounding, true)?;
        let labels = by_first_appearance(spectral.labels);
        let (inside, outside) = spectral.eigenvalues.split_at(cluster_count(&labels).min(spectral.eigenvalues.len()));
        let next = outside.first().copied().unwrap_or(0.0);
        let difference = (next - inside.last().unwrap_or(&0.0)).max(0.0) + FLAT;
        let ratio = (next + FLAT) / (inside.iter().sum::<f64>() + FLAT);
        // A large σ leaves a forest, whose eigenvalues are all tiny and whose ratio means nothing.
        let by_ratio = self.clusters.is_some() && !matches!(self.candidates[candidate], Candidate::Paper(_));
        let loose = spectral.loose.iter().map(Vec::len).sum::<usize>() as f64 / labels.len() as f64;
        Ok(Trial { gap: libm::log(if by_ratio { ratio } else { difference }) - LOOSE * loose, labels })
    }

    pub(crate) fn conclude(
        &self,
        prepared: &Regressor,
        trials: &[Trial],
        warnings: &mut Vec<Warning>,
    ) -> Result<(Outcome, Explanation)> {
        let entry = |(candidate, trial): (&Candidate, &Trial)| Tried {
            name: candidate.name(),
            clusters: cluster_count(&trial.labels),
            gap: trial.gap,
            likelihood: None,
            score: None,
        };
        let mut tried: Vec<Tried> = self.candidates.iter().zip(trials).map(entry).collect();
        let graph_of = |k: usize| graph(&self.candidates[k].fit(&self.sample, prepared));
        let refining = !matches!(self.candidates[0], Candidate::Paper(_));
        let sample = self.sample.half_white();
        let choice = choice::choose(&sample, trials, &mut tried, refining.then_some(&graph_of))?;
        let mut explanation = Explanation {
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

        // Whitening few points makes them repel each other, which would flatter any split. So this
        // test takes them as they are, and asks the split to beat both one cluster and no structure.
        let plain = self.sample.filtered(usize::MAX, |s| s);
        let likelihood = |labels: Vec<usize>| Mixture::new(&plain, labels).map(|mixture| mixture.likelihood());
        let is_union = likelihood(choice.labels.clone())? > likelihood(vec![0; plain.count()])?.max(0.0) + LEAST_GAIN;
        if !is_union && self.clusters != Some(1) {
            warnings.push(Warning::new(
                "no-subspaces",
                "These points do not look like a union of subspaces: no split fits them better than none. Do not rely \
                 on the labels. If the groups are blobs or affine, try the affine option or another kind of clustering.",
            ));
        }
        let count = self.clusters.unwrap_or(if is_union { cluster_count(&choice.labels) } else { 1 });
        let (fits, points) = (winner.fit(&self.space, prepared), self.space.half_white());
        let graph = graph(&fits);
        let mut spectral = spectral::cut(&graph, Count::Given(count), self.rounding, true)?;
        let from_graph = by_first_appearance(&spectral.labels);
        let labels = match count {
            _ if choice.undone || count == 1 => from_graph.clone(),
            _ if from_graph.len() == choice.labels.len() && ccr(&from_graph, &trials[choice.winner].labels) == 1.0 => {
                choice.labels
            }
            _ => choice::refine(&points, &from_graph, &graph)?.0,
        };

        let positions = self.space.positions();
        explanation.moved = (0..labels.len()).filter(|&i| labels[positions[i]] != from_graph[positions[i]]).collect();
        explanation.reason += &match (choice.undone, explanation.moved.len()) {
            (true, _) => {
                " Refinement would have moved many points and no other start confirmed it, so it was not used.".into()
            }
            (_, 0) => " Refinement moved no point.".into(),
            (_, moved) => format!(" Refinement moved {moved} point(s) to a subspace that fits them better."),
        };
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
            fit.coefficients.sort_unstable_by_key(|entry| entry.0);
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
        let usual = median(mixture.densities.clone());
        let spread = median(mixture.densities.iter().map(|density| (density - usual).abs()).collect());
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

fn graph(fits: &[Fit]) -> Graph {
    Graph::from_coefficients(fits.iter().map(|fit| fit.coefficients.as_slice()))
}

fn median(mut values: Vec<f64>) -> f64 {
    let middle = values.len() / 2;
    *values.select_nth_unstable_by(middle, f64::total_cmp).1
}
