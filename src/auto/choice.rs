//! Choosing among the candidates, without labels.
//!
//! The eigengap alone prefers graphs that fall apart, and the likelihood alone groups faces by
//! their lighting. So the gap ranks, and the likelihood only vetoes what fits clearly worse.

use super::model::Mixture;
use super::{Trial, Tried};
use crate::Points;
use crate::error::Result;
use crate::graph::Graph;
use crate::linalg::{ascending, first_largest};
use crate::metrics::ccr;

/// The candidates with the best gaps are refined, up to this many.
const SHORTLIST: usize = 5;
/// A likelihood this close to the best, for each point and dimension, costs nothing.
const SLACK: f64 = 0.03;
/// Beyond that, each unit costs this much of the log gap.
const VETO: f64 = 10.0;
/// Partitions that agree on this share of the points are versions of one grouping.
const ALIKE: f64 = 0.9;
/// Among those, a smaller gain in likelihood means nothing.
const NOISE: f64 = 0.003;
/// The weight of the neighbours' votes, for each dimension.
pub(super) const VOTE: f64 = 0.1;
/// Refinement without the votes is preferred if it gains this much more likelihood.
const ESCAPE: f64 = 0.02;
/// Refinement that ends further than this share from every graph's labels must be confirmed from another start.
const SMALL_CHANGE: f64 = 0.05;
/// Two partitions that differ in no larger share confirm each other.
const SAME: f64 = 0.01;

pub(super) struct Choice {
    pub(super) winner: usize,
    pub(super) labels: Vec<usize>,
    /// Whether refinement was undone.
    pub(super) undone: bool,
    pub(super) reason: String,
}

/// The refined labels and their likelihood. With the votes a few points are corrected well; without
/// them the labels can leave a graph that is wrong in the large.
pub(super) fn refine(points: &Points, labels: &[usize], graph: &Graph) -> Result<(Vec<usize>, f64)> {
    let start = Mixture::new(points, labels.to_vec())?;
    let (voted, free) = (start.refine(graph, VOTE)?, start.refine(graph, 0.0)?);
    Ok(if free.1 > voted.1 + ESCAPE { free } else { voted })
}

/// Fills in `tried`. With `graph_of`, a shortlist is refined; without, all are judged as they stand.
pub(super) fn choose(
    points: &Points,
    trials: &[Trial],
    tried: &mut [Tried],
    graph_of: Option<&dyn Fn(usize) -> Graph>,
) -> Result<Choice> {
    let mut ranked = ascending(&trials.iter().map(|trial| -trial.gap).collect::<Vec<_>>());
    ranked.truncate(if graph_of.is_some() { SHORTLIST } else { usize::MAX });
    let mut finals: Vec<(Vec<usize>, f64)> = Vec::new();
    for (place, &k) in ranked.iter().enumerate() {
        // Candidates often agree, and then they would end alike.
        let twin = ranked[..place].iter().position(|&earlier| trials[earlier].labels == trials[k].labels);
        finals.push(match (twin, graph_of) {
            (Some(twin), _) => finals[twin].clone(),
            (None, Some(graph_of)) => refine(points, &trials[k].labels, &graph_of(k))?,
            (None, None) => (trials[k].labels.clone(), Mixture::new(points, trials[k].labels.clone())?.likelihood()),
        });
    }
    let best = finals.iter().map(|entry| entry.1).fold(f64::NEG_INFINITY, f64::max);
    let scores: Vec<f64> =
        ranked.iter().zip(&finals).map(|(&k, end)| trials[k].gap - VETO * (best - end.1 - SLACK).max(0.0)).collect();
    for ((&k, end), &score) in ranked.iter().zip(&finals).zip(&scores) {
        (tried[k].likelihood, tried[k].score) = (Some(end.1), Some(score));
    }
    let leader = first_largest(scores);
    let agreement = |a: usize, b: usize| ccr(&finals[a].0, &finals[b].0);
    let is_sound = |place: usize| {
        let start = |place: usize| &trials[ranked[place]].labels;
        let confirms = |other: usize| start(other) != start(place) && agreement(other, place) >= 1.0 - SAME;
        (0..ranked.len()).any(|other| ccr(start(other), &finals[place].0) >= 1.0 - SMALL_CHANGE || confirms(other))
    };
    // Between versions of one grouping, the likelihood is the finer judge.
    let merit = |place: usize, held: usize| match place {
        _ if place == held => finals[place].1 + NOISE,
        _ if agreement(place, held) >= ALIKE && is_sound(place) => finals[place].1,
        _ => f64::NEG_INFINITY,
    };
    let place =
        (0..ranked.len()).fold(leader, |held, _| first_largest((0..ranked.len()).map(|place| merit(place, held))));
    let (winner, refined, undone) = (ranked[place], &finals[place].0, !is_sound(place));
    let reason = match place {
        _ if place != leader => format!(
            "It groups the points much as \"{}\" does, which has the best score, and fits subspaces better.",
            tried[ranked[leader]].name
        ),
        0 => "Its graph has the clearest eigengap, and no rival fits subspaces enough better to outweigh that.".into(),
        _ => format!("{place} graph(s) had a clearer eigengap, but their clusters fit subspaces clearly worse."),
    };
    Ok(Choice { winner, labels: if undone { trials[winner].labels.clone() } else { refined.clone() }, undone, reason })
}
