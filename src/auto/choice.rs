//! Choosing among the candidates, without labels.
//!
//! The eigengap alone prefers graphs that fall apart. The likelihood alone groups faces by their lighting,
//! and halves a large cluster sooner than set a small one apart. The margin notices a border that runs
//! through a cluster, but cannot tell which clean border matters most. So a partition is scored by all three.

use super::model::Mixture;
use super::space::Space;
use super::{Trial, Tried};
use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{ascending, first_largest};
use crate::graph::Graph;
use crate::metrics::ccr;

/// The candidates with the best scores are refined, up to this many.
const SHORTLIST: usize = 5;
/// The weights of the likelihood and the margin, beside 1 for the log gap.
const WEIGHTS: (f64, f64) = (10.0, 1.3);
/// Partitions that agree on this share of the points are versions of one grouping.
const ALIKE: f64 = 0.9;
/// Among those the likelihood is the finer judge, if it gains more than this.
const NOISE: f64 = 0.003;
/// The weight of the neighbours' votes, for each dimension.
pub(super) const VOTE: f64 = 0.1;
/// Refinement without the votes is preferred if it gains this much more likelihood.
const ESCAPE: f64 = 0.02;
/// Refinement that ends further than this share from every graph's labels must be confirmed from another start.
const SMALL_CHANGE: f64 = 0.05;
/// Two partitions that differ in no larger share confirm each other.
const SAME: f64 = 0.01;
/// Clusters that gain no more likelihood than this over one cluster, for each point and dimension, are no subspaces.
const LEAST_GAIN: f64 = 0.004;
/// The share of the energy in the directions that are not faint.
const STRONG: f64 = 0.99;

pub(super) struct Choice {
    pub(super) winner: usize,
    pub(super) labels: Vec<usize>,
    /// Whether refinement was undone.
    pub(super) undone: bool,
    pub(super) reason: String,
}

impl Trial {
    pub(super) fn new(points: &Points, gap: f64, labels: Vec<usize>) -> Result<Self> {
        let mixture = Mixture::new(points, labels)?;
        Ok(Self { gap, likelihood: mixture.likelihood(), margin: mixture.margin(), labels: mixture.labels })
    }

    pub(super) fn score(&self) -> f64 {
        self.gap + WEIGHTS.0 * self.likelihood + WEIGHTS.1 * self.margin
    }
}

/// With the votes a few points are corrected well; without them the labels can leave a graph that is
/// wrong in the large.
pub(super) fn refine(points: &Points, labels: &[usize], graph: &Graph) -> Result<Vec<usize>> {
    let start = Mixture::new(points, labels.to_vec())?;
    let (voted, free) = (start.refine(graph, VOTE)?, start.refine(graph, 0.0)?);
    Ok(if free.1 > voted.1 + ESCAPE { free.0 } else { voted.0 })
}

/// With `graph_of`, a shortlist is refined and its entries in `tried` are brought up to date.
pub(super) fn choose(
    points: &Points,
    trials: &[Trial],
    tried: &mut [Tried],
    graph_of: Option<&dyn Fn(usize) -> Graph>,
) -> Result<Choice> {
    let mut ranked = ascending(&trials.iter().map(|trial| -trial.score()).collect::<Vec<_>>());
    ranked.truncate(SHORTLIST);
    let starts: Vec<&Trial> = ranked.iter().map(|&k| &trials[k]).collect();
    let mut ends: Vec<Trial> = Vec::new();
    for (place, &start) in starts.iter().enumerate() {
        // Candidates often agree, and then they would end alike.
        let twin = starts[..place].iter().position(|earlier| earlier.labels == start.labels);
        ends.push(match (twin, graph_of) {
            (Some(twin), _) => Trial { gap: start.gap, ..ends[twin].clone() },
            (None, Some(graph_of)) => {
                Trial::new(points, start.gap, refine(points, &start.labels, &graph_of(ranked[place]))?)?
            }
            (None, None) => start.clone(),
        });
    }
    let is_sound = |place: usize| {
        let agrees = |other: &Trial, within: f64| ccr(&other.labels, &ends[place].labels) >= 1.0 - within;
        starts.iter().zip(&ends).any(|(start, end)| {
            agrees(start, SMALL_CHANGE) || (start.labels != starts[place].labels && agrees(end, SAME))
        })
    };
    let finals: Vec<&Trial> =
        (0..ranked.len()).map(|place| if is_sound(place) { &ends[place] } else { starts[place] }).collect();
    for (&k, end) in ranked.iter().zip(&finals) {
        tried[k] = Tried::new(std::mem::take(&mut tried[k].name), end);
    }
    let leader = first_largest(finals.iter().map(|end| end.score()));
    if !is_sound(leader) {
        let winner = first_largest(trials.iter().map(|trial| trial.gap));
        let reason = "Refinement moved many points, and no other start confirmed it. So the model of subspaces was \
                      not trusted, to refine or to score. This graph has the clearest eigengap.";
        return Ok(Choice { winner, labels: trials[winner].labels.clone(), undone: true, reason: reason.into() });
    }
    let merit = |(place, end): (usize, &&Trial)| match ccr(&end.labels, &finals[leader].labels) {
        _ if place == leader => end.likelihood + NOISE,
        agreement if agreement >= ALIKE && is_sound(place) => end.likelihood,
        _ => f64::NEG_INFINITY,
    };
    let place = first_largest(finals.iter().enumerate().map(merit));
    let reason = match trials.iter().filter(|trial| trial.gap > finals[place].gap).count() {
        _ if place != leader => format!(
            "It groups the points much as \"{}\" does, which has the best score, and fits subspaces better.",
            tried[ranked[leader]].name
        ),
        0 => "It has the best score, and its graph has the clearest eigengap.".into(),
        _ => "It has the best score. Its eigengap is not the clearest, but its clusters fit subspaces better or \
              stand further apart."
            .into(),
    };
    Ok(Choice { winner: ranked[place], labels: finals[place].labels.clone(), undone: false, reason })
}

/// Whether the split beats both one cluster and no structure. Whitening few points makes them repel each other,
/// which would flatter any split, so this takes them as they are.
///
/// One large cluster learns directions that are nearly empty, such as pixels at an image's border, and small clusters
/// cannot. So the split may also win without those. Motions differ only in such directions, so all are tried first.
pub(super) fn is_union(space: &Space, labels: &[usize]) -> Result<bool> {
    let wins = |rank: usize| -> Result<bool> {
        let points = space.filtered(rank, |s| s);
        let likelihood = |labels: Vec<usize>| Mixture::new(&points, labels).map(|mixture| mixture.likelihood());
        Ok(likelihood(labels.to_vec())? > likelihood(vec![0; labels.len()])?.max(0.0) + LEAST_GAIN)
    };
    Ok(wins(usize::MAX)? || wins(space.rank_holding(STRONG).max(2))?)
}
