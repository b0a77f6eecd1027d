//! The clusters of one graph from coarse to fine, and how well each level stands a shake.

use super::report::Level;
use crate::base::labels::{cluster_count, members};
use crate::base::linalg::first_largest;
use crate::base::random::{Random, Stream};
use crate::graph::Graph;
use crate::metrics::adjusted_rand;
use crate::spectral::tree::Tree;
use libm::log;

pub(super) const MOST_LEVELS: usize = 8;
/// Below this stability, about one point in eight changes its cluster from one attempt to the next.
pub(super) const STABLE: f64 = 0.75;
/// Added to a resolution, so that a ratio of two tiny ones means little.
pub(super) const FLAT: f64 = 0.1;
/// Levels differ in their numbers of clusters by this factor, or by one.
const APART: f64 = 1.2;
/// What a level's log gap loses for each unit of log distance from the answer.
const FAR: f64 = 0.15;
/// What it gains for each unit of the gap without [`FLAT`], which is all that tells between clean levels.
const CLEAR: f64 = 0.1;
/// Shaken copies of a graph.
const SHAKES: u32 = 6;
/// Above this, half as many must do.
const MANY_POINTS: usize = 5000;

/// Over how wide a range of resolutions the tree has this many clusters, as a logarithm.
pub(super) fn gap(tree: &Tree, clusters: usize) -> f64 {
    let [from, to] = [clusters, clusters + 1].map(|count| tree.resolution(count) + FLAT);
    if to.is_finite() { log(to / from) } else { 0.0 }
}

/// The numbers of clusters worth showing beside the answer's, and that one, in ascending order.
pub(super) fn counts(tree: &Tree, answer: usize) -> Vec<usize> {
    let mut open: Vec<usize> = (2..=(4 * answer).min(tree.graph.size() / 3)).collect();
    // Nothing says which pieces of a graph belong together.
    open.retain(|&count| tree.resolution(count + 1) > 0.0);
    let ratio = |count: usize| tree.resolution(count + 1) / tree.resolution(count);
    let mut chosen = vec![answer];
    let distance = |a: usize, b: usize| log(a as f64 / b as f64).abs();
    loop {
        let last = chosen[chosen.len() - 1];
        open.retain(|&count| count != last && (distance(count, last) >= log(APART) || count.max(last) <= 8));
        if open.is_empty() || chosen.len() == MOST_LEVELS {
            chosen.sort_unstable();
            return chosen;
        }
        chosen.push(
            open[first_largest(open.iter().map(|&count| {
                gap(tree, count) + CLEAR * log(ratio(count).min(100.0)) - FAR * distance(count, answer)
            }))],
        );
    }
}

/// Trees of the graph with each point counted a random number of times (Rubin's Bayesian bootstrap).
pub(super) struct Shaken(Vec<Tree>);

impl Shaken {
    pub(super) fn new(tree: &Tree) -> Self {
        Self::of(&tree.graph)
    }

    fn of(graph: &Graph) -> Self {
        let size = graph.size();
        let shake = |seed: u32| {
            let mut random = Random::new(seed, Stream::Resampling);
            let factors: Vec<f64> = (0..size).map(|_| 1e-3 - log(1.0 - random.uniform())).collect();
            Tree::new(graph.reweighted(&factors))
        };
        Self((0..if size > MANY_POINTS { SHAKES / 2 } else { SHAKES }).map(shake).collect())
    }

    pub(super) fn cuts(&self, clusters: usize) -> Vec<Vec<usize>> {
        self.0.iter().map(|tree| tree.cut(clusters)).collect()
    }

    pub(super) fn level(&self, labels: Vec<usize>) -> Level {
        Level::new(&self.cuts(cluster_count(&labels)), labels)
    }
}

impl Level {
    /// `others` are other attempts at as many clusters.
    pub(super) fn new(others: &[Vec<usize>], labels: Vec<usize>) -> Self {
        Self { clusters: cluster_count(&labels), stability: stability(&labels, others), labels }
    }
}

pub(super) fn stability(labels: &[usize], others: &[Vec<usize>]) -> f64 {
    let agreement: f64 = others.iter().map(|other| adjusted_rand(other, labels).clamp(0.0, 1.0)).sum();
    if others.is_empty() { 1.0 } else { agreement / others.len() as f64 }
}

/// For each point, the mean overlap (Jaccard's) of its cluster with the one that holds it in other attempts.
pub(super) fn loyalty(labels: &[usize], others: &[Vec<usize>]) -> Vec<f64> {
    let mut loyalty = vec![0.0; labels.len()];
    for other in others {
        let sizes: Vec<usize> = members(other).iter().map(Vec::len).collect();
        for cluster in members(labels) {
            let mut shared = vec![0; sizes.len()];
            cluster.iter().for_each(|&i| shared[other[i]] += 1);
            for &i in &cluster {
                let (both, size) = (shared[other[i]], sizes[other[i]]);
                loyalty[i] += both as f64 / (cluster.len() + size - both) as f64 / others.len() as f64;
            }
        }
    }
    loyalty
}

/// For each of some partitions of a graph, its points' loyalty when the graph is shaken.
pub(crate) fn steadiness(graph: &Graph, partitions: &[Vec<usize>]) -> Vec<Vec<f64>> {
    let shaken = Shaken::of(graph);
    partitions.iter().map(|labels| loyalty(labels, &shaken.cuts(cluster_count(labels)))).collect()
}
