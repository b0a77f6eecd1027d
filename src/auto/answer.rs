//! From the winning cut of the sample to the result for all the input's points.

use super::constants::CONSTANTS;
use super::data::{Data, MEASURES};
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
use crate::base::matrix::picked;
use crate::base::sparse::Sparse;
use crate::fitted::{Placed, Placer};
use crate::graph::Graph;
use crate::prepare::{Cleaning, Scaling};
use std::sync::Arc;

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
    /// If there are points outside the sample: what placed them, and where.
    pub(super) placer: Option<Arc<Placer>>,
    pub(super) outside: Vec<Placed>,
}

/// The result, in the input's order.
pub(crate) struct Answer {
    pub(crate) verdict: Verdict,
    pub(crate) levels: Vec<Level>,
    /// The answer's place among the levels.
    pub(crate) level: usize,
    pub(crate) winner: Candidate,
    pub(crate) explanation: Explanation,
    pub(crate) structure: Structure,
    pub(crate) warnings: Vec<Warning>,
}

impl Chosen {
    pub(crate) fn answer(&self, graphs: &Graphs) -> Result<Answer> {
        let (cut, data) = (&self.cut, &graphs.data);
        let links: Links = cut.links.iter().map(|row| cut.candidates[cut.winner].0.reported(row)).collect();
        let graph = Graph::from_coefficients(links.iter().map(Vec::as_slice));
        let (mut confidence, mut is_outlier) = match cut.verdict {
            Verdict::Subspaces => by_mixture(graphs.ground()?, &cut.labels)?,
            _ => by_graph(&graph, &links, &cut.labels),
        };
        // A point is also doubtful if the other attempts put it in other company.
        let company: Vec<Vec<f64>> = cut.attempts.iter().map(|other| overlaps(&cut.labels, other)).collect();
        for (i, confidence) in confidence.iter_mut().enumerate() {
            *confidence *= (company.iter().map(|own| own[i]).sum::<f64>() / company.len() as f64 / 0.9).min(1.0).sqrt();
        }
        // A point that was placed is no surer than its nearest exemplar.
        let mut labels = cut.labels.clone();
        for placed in &self.outside {
            labels.push(placed.label);
            confidence.push(placed.confidence * placed.links().next().map_or(0.0, |link| confidence[link.0]));
            is_outlier.push(self.placer.as_ref().is_some_and(|placer| placed.novelty > placer.limit()));
        }

        for place in picked(&data.places, &data.strays) {
            (confidence[place], is_outlier[place]) = (0.0, true);
        }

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
            picked(&data.order, &members)
        };
        let clusters: Vec<Vec<usize>> =
            members(&picked(&answer.labels, &data.order)).into_iter().map(inliers).collect();
        let (subspaces, noise) = subspaces::describe(&data.input, data.cleaning.sparse, &clusters, cut.verdict)?;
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
            warnings: data.warnings.iter().cloned().chain(self.doubts(data, &levels, place)).collect(),
            levels,
            level: place,
            winner: cut.candidates[cut.winner].0,
            explanation: Explanation {
                counts,
                candidates: cut.candidates.iter().map(|own| own.1.clone()).collect(),
                chosen: cut.winner,
                reason: reason(cut.verdict, cut.candidates[cut.winner].0 == Candidate::Motions, moved.len()),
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

    /// The links of one of the input's points in the winning graph.
    pub(crate) fn row(&self, graphs: &Graphs, point: usize) -> Sparse {
        let (cut, place) = (&self.cut, graphs.data.places[point]);
        let own = cut.links.get(place).map(|row| cut.candidates[cut.winner].0.reported(row));
        graphs.for_input(&own.unwrap_or_else(|| self.outside_links(place - graphs.data.sample)))
    }

    /// The links of the k-th point outside the sample.
    pub(crate) fn outside_links(&self, k: usize) -> Sparse {
        self.outside[k].links().collect()
    }

    /// The scalings under which new points may be compared with the sample.
    pub(super) fn scalings(&self, graphs: &Graphs) -> Vec<Scaling> {
        graphs.preparation(self.cut.verdict).1
    }

    /// What places new points, and the rows of the input that it learned from.
    pub(crate) fn placer(&self, graphs: &Graphs) -> Result<(Placer, Vec<usize>)> {
        let lesson = graphs.data.lesson(&self.cut.labels);
        let placer = self.placer.as_deref().cloned().map_or_else(|| lesson.learn_best(&self.scalings(graphs)), Ok)?;
        Ok((placer, lesson.exemplars.to_vec()))
    }

    /// The sample's labels, and for each other point the one that its links vote for.
    fn extended(&self, labels: &[usize]) -> Vec<usize> {
        let clusters = cluster_count(labels);
        let voted = self.outside.iter().map(|placed| {
            let mut votes = vec![0.0; clusters];
            placed.links().for_each(|(j, weight)| votes[labels[j]] += weight);
            first_largest(votes)
        });
        labels.iter().copied().chain(voted).collect()
    }

    /// What the user must know before they rely on the labels.
    fn doubts(&self, data: &Data, levels: &[Level], answer: usize) -> Vec<Warning> {
        let (Level { clusters, stability, .. }, mut warnings) = (&levels[answer], Vec::new());
        if self.cut.verdict == Verdict::None {
            let remedy = match clusters {
                1 => "They may be noise, one group or one subspace, or there may be too few of them to tell.",
                _ => "They were split because a number of clusters was given. Do not rely on the labels.",
            };
            let message = format!("These points show no clusters, as subspaces or as groups. {remedy}");
            return vec![Warning::new("no-subspaces", message)];
        }
        if self.cut.verdict == Verdict::Subspaces && subspaces::are_facing_groups(&data.points, &self.cut.labels) {
            let message = "These clusters are lines through the origin, with their points at both ends. They may just as \
                well be separate groups that face each other, as happens in centred data. To get those, add a constant \
                coordinate with the option affine.";
            warnings.push(Warning::new("lines-or-groups", message));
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

impl Graphs {
    /// How new points are cleaned, and the scalings under which they may be compared with clusters of this kind.
    pub(crate) fn preparation(&self, verdict: Verdict) -> (Cleaning, Vec<Scaling>) {
        let scalings = match verdict {
            Verdict::Subspaces => vec![self.data.lines()],
            _ => MEASURES.map(|measure| self.data.scaling(measure)).into(),
        };
        (self.data.cleaning.clone(), scalings)
    }
}

fn reason(verdict: Verdict, are_tracks: bool, moved: usize) -> String {
    let choice = match verdict {
        _ if are_tracks => {
            "The tracks have gaps, and no subspaces agree with the local motions that they fit, so those decide."
        }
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

/// Each point's confidence and whether it is an outlier, under the mixture of subspaces.
fn by_mixture(ground: &Ground, labels: &[usize]) -> Result<(Vec<f64>, Vec<bool>)> {
    let mixture = Mixture::new(ground, labels)?;
    // The mixture's own probabilities are nearly all 0 or 1, so they are softened until they rank the points.
    let (densities, sharpness) = (&mixture.densities, (ground.points.dimension() as f64).sqrt());
    let confidence = mixture
        .leads()
        .into_iter()
        .map(|(_, lead)| 1.0 / (1.0 + libm::exp(-sharpness * (lead + CONSTANTS.overrule))))
        .collect();
    // An outlier is far less likely than the other points, and little likelier than a point in a random direction.
    let usual = quantile(densities.iter().copied(), 0.5);
    let least = (usual / 4.0).min(usual - 5.0 * quantile(densities.iter().map(|density| (density - usual).abs()), 0.5));
    Ok((confidence, densities.iter().map(|&own| own < least).collect()))
}

/// The same from a graph alone. Confidence is the chance that a random walk of three steps stays in the point's cluster,
/// under a square root. An outlier is a point that no other counts among its neighbours.
fn by_graph(graph: &Graph, links: &[Sparse], labels: &[usize]) -> (Vec<f64>, Vec<bool>) {
    let (mut stays, degrees) = (vec![1.0; labels.len()], graph.degrees());
    for _ in 0..3 {
        let step = |i: usize| {
            let inside = graph.neighbours(i).iter().filter(|edge| labels[edge.0] == labels[i]);
            inside.map(|&(j, weight)| weight / degrees[i] * stays[j]).sum::<f64>() + 0.0
        };
        stays = (0..labels.len()).map(step).collect();
    }
    let mut is_outlier = vec![links.len() > 1; links.len()];
    links.iter().flatten().for_each(|link| is_outlier[link.0] = false);
    (stays.into_iter().map(|stay| stay.min(1.0).sqrt()).collect(), is_outlier)
}
