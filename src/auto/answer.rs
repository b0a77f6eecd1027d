//! From the winning cut of the sample to the result for all the input's points.

use super::constants::CONSTANTS;
use super::graphs::{Candidate, Graphs};
use super::mixture::{Ground, Mixture};
use super::neighbours::Links;
use super::report::{Counted, Explanation, Level, Structure, Tried, Verdict};
use super::stability::overlaps;
use super::subspaces;
use crate::Warning;
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, cluster_count, members};
use crate::base::linalg::{first_largest, quantile};
use crate::base::sparse::Sparse;
use crate::graph::Graph;

/// The winning graph on the sample, and its clusters.
#[derive(Clone)]
pub(super) struct Cut {
    pub(super) verdict: Verdict,
    pub(super) candidates: Vec<(Candidate, Tried)>,
    pub(super) winner: usize,
    /// The subspace graphs that compete again on each resample.
    pub(super) leaders: Vec<Candidate>,
    /// The numbers of clusters that were compared.
    pub(super) counts: Vec<Counted>,
    pub(super) links: Links,
    pub(super) labels: Vec<usize>,
    pub(super) unrefined: Vec<usize>,
    /// The cuts of the other views, or of the closest rivals, into as many clusters.
    pub(super) attempts: Vec<Vec<usize>>,
}

/// What the recipe ends in.
pub(crate) struct Chosen {
    pub(super) cut: Cut,
    /// The sample's labels at each level, with their stability. The answer is the first.
    pub(super) levels: Vec<(Vec<usize>, f64)>,
    /// The number of clusters that each resample gave.
    pub(super) resampled_counts: Vec<usize>,
    /// The links of the points outside the sample.
    pub(super) outside: Links,
}

/// The result, in the input's order.
pub(crate) struct Answer {
    pub(crate) verdict: Verdict,
    pub(crate) levels: Vec<Level>,
    /// The answer's place among the levels.
    pub(crate) level: usize,
    /// The winning graph.
    pub(crate) rows: Links,
    /// One for each of the explanation's candidates.
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) explanation: Explanation,
    pub(crate) structure: Structure,
    pub(crate) warnings: Vec<Warning>,
}

impl Chosen {
    pub(crate) fn answer(&self, graphs: &Graphs) -> Result<Answer> {
        let (cut, data) = (&self.cut, &graphs.data);
        let links: Links =
            cut.links.iter().chain(&self.outside).map(|row| cut.candidates[cut.winner].0.reported(row)).collect();
        let graph = Graph::from_coefficients(links.iter().map(Vec::as_slice));
        let mut labels = self.extended(&cut.labels);
        let are_subspaces = cut.verdict == Verdict::Subspaces;
        let (mut confidence, mut is_outlier) = if are_subspaces {
            by_mixture(graphs, &graph, &mut labels)?
        } else {
            by_graph(&graph, &links[..data.sample], &labels)
        };
        // A point is also doubtful if the other attempts put it in other company.
        let company: Vec<Vec<f64>> = cut.attempts.iter().map(|other| overlaps(&cut.labels, other)).collect();
        for (i, confidence) in confidence.iter_mut().enumerate().take(data.sample) {
            *confidence *= (company.iter().map(|own| own[i]).sum::<f64>() / company.len() as f64 / 0.9).min(1.0).sqrt();
        }
        data.suspects.iter().for_each(|&i| (is_outlier[data.places[i]], confidence[data.places[i]]) = (true, 0.0));

        let level = |labels: &[usize], stability: f64| Level {
            clusters: cluster_count(labels),
            labels: by_first_appearance(data.for_input(labels)),
            stability,
        };
        let answer = level(&labels, self.levels[0].1);
        let mut levels: Vec<Level> = self.levels[1..].iter().map(|own| level(&self.extended(&own.0), own.1)).collect();
        let place = levels.partition_point(|level| level.clusters < answer.clusters);

        let inliers = |mut members: Vec<usize>| {
            if !members.iter().all(|&place| is_outlier[place]) {
                members.retain(|&place| !is_outlier[place]);
            }
            members.into_iter().map(|place| data.order[place]).collect::<Vec<_>>()
        };
        let clusters = members(&data.order.iter().map(|&i| answer.labels[i]).collect::<Vec<_>>());
        let clusters: Vec<Vec<usize>> = clusters.into_iter().map(inliers).collect();
        let (subspaces, noise) = match cut.verdict {
            Verdict::Groups => (Vec::new(), subspaces::scatter(&data.points, &clusters)),
            _ => subspaces::describe(&data.points, &clusters, are_subspaces)?,
        };
        levels.insert(place, answer);

        let points_where =
            |test: &dyn Fn(usize) -> bool| (0..data.places.len()).filter(|&i| test(data.places[i])).collect();
        let partners = crate::metrics::matching(&cut.labels, &cut.unrefined);
        let moved: Vec<usize> = points_where(&|k| k < data.sample && partners[cut.labels[k]] != Some(cut.unrefined[k]));
        let mut counts = cut.counts.clone();
        // The sort is stable, so the best graph for each number stays.
        counts.sort_by_key(|count| count.clusters);
        counts.dedup_by_key(|count| count.clusters);
        Ok(Answer {
            verdict: cut.verdict,
            warnings: data.warnings.iter().cloned().chain(self.doubts(&levels, place)).collect(),
            levels,
            level: place,
            rows: data.for_input(&links.iter().map(|row| graphs.for_input(row)).collect::<Vec<_>>()),
            candidates: cut.candidates.iter().map(|own| own.0).collect(),
            explanation: Explanation {
                counts,
                candidates: cut.candidates.iter().map(|own| own.1.clone()).collect(),
                chosen: cut.winner,
                reason: reason(cut.verdict, moved.len()),
                sample: data.sample,
                moved,
                sigma: None,
                epsilon: None,
                cleaning: data.notes.clone(),
            },
            structure: Structure {
                subspaces,
                noise,
                confidence: data.for_input(&confidence),
                outliers: points_where(&|k| is_outlier[k]),
            },
        })
    }

    /// The sample's labels, and for each other point the one that its links vote for.
    fn extended(&self, labels: &[usize]) -> Vec<usize> {
        let clusters = cluster_count(labels);
        let voted = self.outside.iter().map(|row| {
            let mut votes = vec![0.0; clusters];
            row.iter().for_each(|&(j, weight)| votes[labels[j]] += weight.abs());
            first_largest(votes)
        });
        labels.iter().copied().chain(voted).collect()
    }

    /// What the user must know before they rely on the labels.
    fn doubts(&self, levels: &[Level], answer: usize) -> Vec<Warning> {
        let (Level { clusters, stability, .. }, mut warnings) = (&levels[answer], Vec::new());
        if self.cut.verdict == Verdict::None {
            let remedy = match clusters {
                1 => "They may be noise, one group or one subspace, or there may be too few of them to tell.",
                _ => "They were split because a number of clusters was given. Do not rely on the labels.",
            };
            let message = format!("These points show no clusters, as subspaces or as groups. {remedy}");
            return vec![Warning::new("no-subspaces", message)];
        }
        if *stability < CONSTANTS.stable {
            let steadier = levels.iter().rev().find(|other| other.stability >= CONSTANTS.stable && other.clusters > 1);
            let remedy =
                steadier.map_or_else(String::new, |other| format!(" The split into {} is steadier.", other.clusters));
            let message = format!(
                "These {clusters} clusters are unstable: on resamples of the data, many points land elsewhere (stability \
                 {:.2}, where 1 is the same every time). Treat them as a sketch.{remedy}",
                (stability * 100.0).floor() / 100.0
            );
            warnings.push(Warning::new("unstable", message));
        }
        if 2 * self.resampled_counts.iter().filter(|&count| count != clusters).count() >= self.resampled_counts.len() {
            let counts = self.resampled_counts.iter();
            let (low, high) = (counts.clone().min().unwrap_or(clusters), counts.max().unwrap_or(clusters));
            let range = if low == high { low.to_string() } else { format!("{low} to {high}") };
            let message = format!(
                "The number of clusters is uncertain: the data gives {clusters}, and resamples of it give {range}. If you \
                 know the number, give it."
            );
            warnings.push(Warning::new("count-uncertain", message));
        }
        warnings
    }
}

fn reason(verdict: Verdict, moved: usize) -> String {
    let choice = match verdict {
        Verdict::Subspaces => "The points lie on subspaces, and this graph's cut has the best score.",
        Verdict::Groups => "The points form groups, and no graph of subspaces fits them better.",
        Verdict::None => {
            "No split fits subspaces, and the points are no more clustered than a single cloud of their shape."
        }
    };
    match moved {
        0 => choice.into(),
        1 => format!("{choice} Refinement moved one point to another cluster."),
        _ => format!("{choice} Refinement moved {moved} points to another cluster."),
    }
}

/// Each point's confidence and whether it is an outlier, under the mixture of subspaces. Points outside the sample are
/// first refined under it.
fn by_mixture(graphs: &Graphs, graph: &Graph, labels: &mut Vec<usize>) -> Result<(Vec<f64>, Vec<bool>)> {
    let ground = Ground::new(graphs.unit()?.half_white());
    let mut rivals = Mixture::new(&ground, labels.clone())?.with_rivals(None);
    if labels.len() > graphs.data.sample {
        *labels = rivals.refine(graph)?;
        rivals = rivals.mixture.relabelled(labels.clone())?.with_rivals(Some(&rivals));
    }
    // The mixture's own probabilities are nearly all 0 or 1, so they are softened until they rank the points.
    let (densities, temperature) = (&rivals.mixture.densities, rivals.mixture.dimension().sqrt());
    let confidence = |(scores, &label): (&[f64], &usize)| {
        let top = scores[first_largest(scores.iter().copied())];
        let odds = |score: &f64| libm::exp((score - top) / temperature);
        odds(&scores[label]) / scores.iter().map(odds).sum::<f64>()
    };
    // An outlier is far less likely than the other points, and little likelier than a point in a random direction.
    let usual = quantile(densities.iter().copied(), 0.5);
    let least = (usual / 4.0).min(usual - 5.0 * quantile(densities.iter().map(|density| (density - usual).abs()), 0.5));
    Ok((
        rivals.scores(graph).rows().zip(&*labels).map(confidence).collect(),
        densities.iter().map(|&own| own < least).collect(),
    ))
}

/// The same from a graph alone. Confidence is the chance that a random walk of three steps stays in the point's cluster,
/// under a square root. An outlier is a point of the sample that no other counts among its neighbours.
fn by_graph(graph: &Graph, links: &[Sparse], labels: &[usize]) -> (Vec<f64>, Vec<bool>) {
    let (mut stays, degrees) = (vec![1.0; labels.len()], graph.degrees());
    for _ in 0..3 {
        let step = |i: usize| {
            let inside = graph.neighbours(i).iter().filter(|edge| labels[edge.0] == labels[i]);
            inside.map(|&(j, weight)| weight / degrees[i] * stays[j]).sum::<f64>() + 0.0
        };
        stays = (0..labels.len()).map(step).collect();
    }
    let mut is_outlier: Vec<bool> = (0..labels.len()).map(|i| i < links.len() && links.len() > 1).collect();
    links.iter().flatten().for_each(|link| is_outlier[link.0] = false);
    (stays.into_iter().map(|stay| stay.min(1.0).sqrt()).collect(), is_outlier)
}
