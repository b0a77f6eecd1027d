//! Ways to cluster the sample, and the choice among them.

use super::candidate::Candidate;
use super::report::Tried;
use crate::Points;
use crate::base::labels::{cluster_count, members};
use crate::base::linalg::{ascending, dot, first_largest};
use crate::base::matrix::some_of;
use serde::{Deserialize, Serialize};

/// Proposals are compared with each other on this many points.
const COMPARED: usize = 400;
const MOST_LEVELS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Family {
    Modularity,
    KMeans,
    /// A mixture of Gaussians that starts from k-means, or else from modularity.
    Mixture {
        from_kmeans: bool,
    },
    SpanningTree,
    Density,
    Spectral,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Proposal<Numbers> {
    pub(super) family: Family,
    pub(super) graph: Candidate,
    pub(super) labels: Vec<usize>,
    /// Whether it was made only because the user gave this number of clusters. Then it has no say in the verdict.
    pub(super) is_asked: bool,
    pub(super) numbers: Numbers,
}

/// A proposal after the rule has judged it.
#[derive(Clone)]
pub(super) struct Judged {
    pub(super) graph: Candidate,
    pub(super) labels: Vec<usize>,
    pub(super) entry: Tried,
    /// The parts of its score.
    pub(super) terms: Vec<(&'static str, f64)>,
    pub(super) trust: f64,
}

impl<Numbers> Proposal<Numbers> {
    /// Whether it takes part if this number of clusters is given, or none.
    pub(super) fn suits(&self, given: Option<usize>) -> bool {
        given.map_or(!self.is_asked, |given| cluster_count(&self.labels) == given)
    }

    /// `measures` are its gap, likelihood and margin.
    pub(super) fn judged(&self, terms: Vec<(&'static str, f64)>, trust: f64, measures: [f64; 3]) -> Judged {
        let family = match self.family {
            Family::Modularity => "modularity",
            Family::KMeans => "k-means",
            Family::Mixture { .. } => "a Gaussian mixture",
            Family::SpanningTree => "a spanning tree",
            Family::Density => "density",
            Family::Spectral => "a spectral cut",
        };
        let [gap, likelihood, margin] = measures;
        let name = format!("{}, by {family}", self.graph.name());
        let score = terms.iter().map(|term| term.1).sum();
        let entry = Tried { name, clusters: cluster_count(&self.labels), gap, likelihood, margin, score };
        Judged { graph: self.graph, labels: self.labels.clone(), entry, terms, trust }
    }
}

/// The logarithm of 1 over the chance that two points share a cluster.
pub(super) fn effective_count(labels: &[usize]) -> f64 {
    let shares: Vec<f64> = members(labels).iter().map(|own| own.len() as f64 / labels.len() as f64).collect();
    -libm::log(dot(&shares, &shares))
}

/// The adjusted Rand index of each two partitions.
pub(super) fn likeness<'a>(partitions: impl Iterator<Item = &'a [usize]>) -> Points {
    let partitions: Vec<Vec<usize>> = partitions.map(|labels| some_of(labels, COMPARED)).collect();
    let counts: Vec<usize> = partitions.iter().map(|labels| cluster_count(labels)).collect();
    let mut table = vec![0u32; counts.iter().max().unwrap_or(&0).pow(2)];
    // The number of pairs of points that are together in both.
    let mut together = |a: usize, b: usize| {
        table[..counts[a] * counts[b]].fill(0);
        let cells = partitions[a].iter().zip(&partitions[b]).map(|(x, y)| x * counts[b] + y);
        let pairs = cells.map(|cell| {
            table[cell] += 1;
            table[cell] - 1
        });
        f64::from(pairs.sum::<u32>())
    };
    let own: Vec<f64> = (0..counts.len()).map(|a| together(a, a)).collect();
    let mut likeness = Points::from_fn(counts.len(), counts.len().max(1), |a, b| f64::from(a == b));
    for (a, b) in (0..counts.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        // Partitions of such unlike fineness have next to nothing in common.
        if own[a].max(own[b]) > 8.0 * own[a].min(own[b]) {
            continue;
        }
        let pairs = (partitions[a].len() * (partitions[a].len() - 1) / 2) as f64;
        let chance = own[a] * own[b] / pairs.max(1.0);
        let index = (together(a, b) - chance) / ((own[a] + own[b]) / 2.0 - chance).max(1e-9);
        likeness.row_mut(a)[b] = index;
        likeness.row_mut(b)[a] = index;
    }
    likeness
}

/// The winner's place. The scores are log odds of being right, and the winner is the proposal that is then nearest to the
/// right one on average. So several that nearly agree outweigh a lone one with a slightly better score.
pub(super) fn winner(pool: &[Judged]) -> usize {
    let mut order = ascending(&pool.iter().map(|own| -own.entry.score).collect::<Vec<_>>());
    let odds = |k: usize| libm::exp(pool[k].entry.score - pool[order[0]].entry.score);
    let odds: Vec<f64> = order.iter().map(|&k| odds(k)).take_while(|&odds| odds > 0.01).collect();
    order.truncate(odds.len());
    let likeness = likeness(order.iter().map(|&k| &pool[k].labels[..]));
    order[first_largest(likeness.rows().zip(&odds).map(|(row, own)| dot(row, &odds) + 0.02 * own))]
}

/// The answer and the best other proposals, each with a count of its own. One that is much like a level taken before loses
/// that much of its odds, so that the levels show different things.
pub(super) fn levels(answer: Judged, pool: &[Judged]) -> Vec<Judged> {
    let mut pool: Vec<&Judged> = pool.iter().collect();
    pool.sort_by(|a, b| b.entry.score.total_cmp(&a.entry.score));
    let mut counts = vec![answer.entry.clusters; 2];
    pool.retain(|own| {
        counts.push(own.entry.clusters);
        counts.iter().filter(|&&count| count == own.entry.clusters).count() <= 2
    });
    let likeness = likeness(pool.iter().copied().chain([&answer]).map(|own| &own.labels[..]));
    let mut closest = likeness.row(pool.len()).to_vec();
    let mut levels = vec![answer];
    while levels.len() < MOST_LEVELS {
        let open =
            (0..pool.len()).filter(|&k| levels.iter().all(|level| level.entry.clusters != pool[k].entry.clusters));
        let worth = |k: usize| pool[k].entry.score + 3.0 * libm::log(1.01 - closest[k].min(1.0));
        let Some(best) = open.max_by(|&a, &b| worth(a).total_cmp(&worth(b))) else { break };
        closest.iter_mut().zip(likeness.row(best)).for_each(|(old, new)| *old = old.max(*new));
        levels.push(pool[best].clone());
    }
    levels
}
