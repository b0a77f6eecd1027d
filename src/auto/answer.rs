//! From the winning cut of the sample to the result for all the input's points.

use super::candidate::Candidate;
use super::constants::CONSTANTS;
use super::crowd::{Crowd, extended};
use super::graphs::Graphs;
use super::mixture::Ground;
use super::neighbours::Links;
use super::proposal::Judged;
use super::report::{Counted, Explanation, Level, Structure, Verdict};
use super::search::Cut;
use super::subspaces;
use crate::Warning;
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, cluster_count, members};
use crate::base::linalg::quantile;
use crate::base::matrix::{all, picked, some_of};
use crate::base::quote::{counted, in_words};
use crate::base::sparse::Sparse;
use crate::fitted::{Lesson, Placed, Placer};
use crate::graph::Graph;
use crate::metrics::overlaps;
use crate::prepare::{Cleaning, Scaling};
use std::sync::Arc;

/// What the recipe ends in.
pub(crate) struct Chosen {
    /// Those of the features, if images were taken as such.
    pub(super) graphs: Arc<Graphs>,
    pub(super) cut: Cut,
    pub(super) crowd: Option<Crowd>,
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
    pub(crate) fn answer(&self) -> Result<Answer> {
        let (cut, data) = (&self.cut, &self.graphs.data);
        let won = &cut.levels[0];
        let links: Links = cut.links.iter().map(|row| won.graph.reported(row)).collect();
        let (mut confidence, mut is_outlier) = match cut.verdict {
            Verdict::Subspaces => by_mixture(self.graphs.lines()?.ground(), &won.labels)?,
            _ => by_graph(&Graph::from_coefficients(links.iter()), &links, &won.labels),
        };
        // A point is also doubtful if the closest rivals put it in other company.
        let mut rivals: Vec<&Judged> = cut.rivals.iter().collect();
        rivals.sort_by(|a, b| b.entry.score.total_cmp(&a.entry.score));
        let closest =
            rivals.iter().copied().filter(|own| own.entry.clusters == won.entry.clusters).take(3).chain([won]);
        let company: Vec<Vec<f64>> = closest.map(|other| overlaps(&won.labels, &other.labels)).collect();
        for (i, confidence) in confidence.iter_mut().enumerate() {
            *confidence *= (company.iter().map(|own| own[i]).sum::<f64>() / company.len() as f64 / 0.9).min(1.0).sqrt();
        }
        // A point that was placed is no surer than its nearest exemplar.
        let labels = self.labels();
        if let Some(Crowd { placer, placed, .. }) = &self.crowd {
            for (placed, &label) in placed.iter().zip(&labels[data.sample..]) {
                let share = if label == placed.label { 1.0 } else { 0.5 };
                confidence
                    .push(share * placed.confidence * placed.links().next().map_or(0.0, |link| confidence[link.0]));
                is_outlier.push(placed.novelty > placer.limit() && label < won.entry.clusters);
            }
        }

        for place in picked(&data.places, &data.strays) {
            (confidence[place], is_outlier[place]) = (0.0, true);
        }

        let level = |labels: &[usize], stability: f64| Level {
            clusters: cluster_count(labels),
            labels: by_first_appearance(data.for_input(labels)),
            stability,
        };
        let answer = level(labels, won.trust);
        let mut levels: Vec<Level> =
            cut.levels[1..].iter().map(|own| level(&extended(&own.labels, self.outside()), own.trust)).collect();
        levels.retain(|level| level.clusters != answer.clusters);
        levels.sort_by_key(|level| level.clusters);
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
        let partners = crate::metrics::matching(&won.labels[..cut.unrefined.len()], &cut.unrefined);
        let moved: Vec<usize> =
            points_where(&|k| cut.unrefined.get(k).is_some_and(|&label| partners[won.labels[k]] != Some(label)));
        let mut counts: Vec<Counted> = cut.levels.iter().map(|level| level.entry.clone().into()).collect();
        counts.sort_by_key(|count| count.clusters);
        let mut candidates = vec![won.entry.clone()];
        for rival in rivals {
            candidates.extend(candidates.iter().all(|own| own.name != rival.entry.name).then(|| rival.entry.clone()));
        }
        Ok(Answer {
            verdict: cut.verdict,
            warnings: data.warnings.iter().cloned().chain(self.doubt()).collect(),
            levels,
            level: place,
            winner: won.graph,
            explanation: Explanation {
                counts,
                candidates,
                chosen: 0,
                reason: self.reason(moved.len()),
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
    pub(crate) fn row(&self, point: usize) -> Sparse {
        let graphs = &self.graphs;
        let (cut, place) = (&self.cut, graphs.data.places[point]);
        let own = cut.links.get(place).map(|row| cut.levels[0].graph.reported(row));
        graphs.for_input(&own.unwrap_or_else(|| self.outside_links(place - graphs.data.sample)))
    }

    /// The links of the k-th point outside the sample.
    pub(crate) fn outside_links(&self, k: usize) -> Sparse {
        self.outside()[k].links().collect()
    }

    /// How new points are cleaned, and the scalings under which they may be compared with the sample.
    pub(crate) fn preparation(&self) -> (Cleaning, Vec<Scaling>) {
        self.graphs.preparation(self.cut.verdict, self.cut.levels[0].graph)
    }

    /// What places new points, and the rows of the input that it learned from.
    pub(crate) fn placer(&self) -> Result<(Placer, Vec<usize>)> {
        let (cleaning, scalings) = self.preparation();
        let (data, labels) = (&self.graphs.data, self.labels());
        // The sample stands for the clusters that it has enough of.
        let mut places = all(data.sample);
        for own in
            members(labels).iter().filter(|own| own.get(CONSTANTS.least_cluster).is_none_or(|&k| k >= data.sample))
        {
            places.extend(some_of(own, 100).into_iter().filter(|&k| k >= data.sample));
        }
        let exemplars = picked(&data.order, &places);
        let labels = by_first_appearance(picked(labels, &places));
        let placer = Lesson { exemplars: &exemplars, ..data.lesson(&cleaning, &labels) }.learn_best(&scalings)?;
        Ok((placer, exemplars))
    }

    /// The cluster of each distinct point.
    fn labels(&self) -> &[usize] {
        self.crowd.as_ref().map_or(&self.cut.levels[0].labels, |crowd| &crowd.labels)
    }

    fn outside(&self) -> &[Placed] {
        self.crowd.as_ref().map_or(&[], |crowd| &crowd.placed)
    }

    /// What the user must know before they rely on the labels.
    fn doubt(&self) -> Option<Warning> {
        let Judged { entry, trust, .. } = &self.cut.levels[0];
        let clusters = entry.clusters;
        if self.cut.verdict == Verdict::None {
            let remedy = match clusters {
                1 => {
                    "They may be noise, one group or one subspace, or too few to tell. The best splits are offered as levels."
                }
                _ => "They were split because a number of clusters was given. Do not rely on the labels.",
            };
            let message = format!("These points show no clusters, as subspaces or as groups. {remedy}");
            return Some(Warning::new("no-subspaces", message));
        }
        let message = format!(
            "Take these {clusters} clusters as a sketch: their trust is {:.2} of 1, and other splits fit nearly as well. Look at \
             the other levels, or give the number of clusters if you know it.",
            (trust * 100.0).floor() / 100.0
        );
        (*trust < CONSTANTS.trusted).then(|| Warning::new("unstable", message))
    }

    fn reason(&self, moved: usize) -> String {
        let won = &self.cut.levels[0];
        let mut sentences = vec![String::from(match self.cut.verdict {
            _ if won.graph == Candidate::Motions => {
                "The tracks have gaps, and no subspaces agree with the local motions that they fit, so those decide."
            }
            Verdict::Subspaces => "Subspaces fit the points better than groups do.",
            Verdict::Groups => "The points form groups, and subspaces fit them no better.",
            Verdict::None => {
                "No split fits subspaces, and the best split into groups is one that a single cloud would have."
            }
        })];
        let features = "The points are images, and were compared by their scattering features and not pixel by pixel.";
        sentences.extend(self.graphs.data.cleaning.scattering.map(|_| features.into()));
        if let Some(next) = self.cut.levels.get(1).filter(|next| next.terms.len() == won.terms.len()) {
            let mut leads: Vec<_> =
                won.terms.iter().zip(&next.terms).map(|(own, other)| (own.0, own.1 - other.1)).collect();
            leads.sort_by(|a, b| b.1.total_cmp(&a.1));
            let leads = leads.iter().take(3).filter(|lead| lead.1 > 0.05);
            let leads: Vec<String> =
                leads.map(|(name, lead)| format!("{} (+{lead:.1})", name.replace('_', " "))).collect();
            let clusters = next.entry.clusters;
            sentences.extend(
                (!leads.is_empty()).then(|| format!("It leads the split into {clusters} in {}.", in_words(&leads))),
            );
        }
        sentences.extend(
            (moved > 0).then(|| format!("Refinement moved {} to another cluster.", counted(moved, "point", "points"))),
        );
        sentences.join(" ")
    }
}

/// Each point's confidence and whether it is an outlier, under the mixture of subspaces.
fn by_mixture(ground: &Ground, labels: &[usize]) -> Result<(Vec<f64>, Vec<bool>)> {
    let mixture = ground.judge(labels)?;
    // The mixture's own probabilities are nearly all 0 or 1, so they are softened until they rank the points.
    let (densities, sharpness) = (&mixture.densities, (ground.points.dimension() as f64).sqrt());
    let confidence = mixture
        .leads
        .iter()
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
