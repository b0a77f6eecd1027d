//! Chooses how many clusters to take from a hierarchy, and which coarser and finer levels to offer beside them.

use super::constants::CONSTANTS;
use super::graphs::Candidate;
use super::report::Counted;
use crate::base::linalg::first_largest;
use crate::base::parameters::CLUSTERS;
use crate::spectral::tree::Tree;
use libm::log;

/// A score for each number of clusters from 2 up.
///
/// Cutting a shapeless region finer raises the conductance as a power of the number of clusters, while separating real
/// clusters hardly raises it. So the score is that power over the conductance, in logarithms. Unlike modularity, it can
/// favour many small clusters. A count gains if it lasts long in the hierarchy, and loses if a cluster still splits easily.
pub(super) fn scores(tree: &Tree) -> Vec<Counted> {
    // The tenth keeps the ratio of two tiny resolutions from meaning much.
    let softly = |resolution: f64| log(resolution.min(1e6) + 0.1);
    let counted = |(clusters, (conductance, effective)): (usize, (f64, f64))| {
        let [from, to] = [clusters, clusters + 1].map(|count| softly(tree.resolution(count)));
        // Conductance cannot pass 1, so it is stretched to keep growing near there.
        let (gap, room) = (to - from, (1.0 - conductance).max(0.01));
        let score = CONSTANTS.growth * log(effective) - log(conductance / (room * room) + CONSTANTS.clean_cut)
            + CONSTANTS.lifetime * gap
            - (softly(CONSTANTS.resolution) - to).max(0.0);
        Counted { clusters, name: Candidate::Nearest.name(), gap, likelihood: 0.0, score }
    };
    (2..=(tree.graph.size() / 2).min(CLUSTERS.max as usize)).zip(tree.profile()).map(counted).collect()
}

pub(super) fn best(scores: &[Counted]) -> usize {
    scores.get(first_largest(scores.iter().map(|count| count.score))).map_or(1, |count| count.clusters)
}

/// Up to seven other counts with the best scores, in ascending order. They keep a fifth apart from each other and from
/// the answer, so that they show different things.
pub(super) fn others(mut scores: Vec<Counted>, answer: usize) -> Vec<Counted> {
    let (mut chosen, mut last) = (Vec::new(), answer);
    scores.retain(|count| count.clusters <= 4 * answer);
    loop {
        scores.retain(|count| 6 * count.clusters.min(last) <= 5 * count.clusters.max(last));
        if scores.is_empty() || chosen.len() == 7 {
            chosen.sort_by_key(|count: &Counted| count.clusters);
            return chosen;
        }
        // Coarser and finer levels take turns, as long as there are both.
        let is_due = |count: &Counted| (count.clusters > answer) == chosen.len().is_multiple_of(2);
        let best = first_largest(scores.iter().map(|count| count.score + if is_due(count) { 1e3 } else { 0.0 }));
        chosen.push(scores.remove(best));
        last = chosen[chosen.len() - 1].clusters;
    }
}
