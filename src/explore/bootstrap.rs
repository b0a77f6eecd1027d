//! Cohesion: how well each cluster holds together when its graph is reweighted at random and clustered again.
//!
//! Released links of every method show these figures in their table of clusters, so they must keep their bits.

use super::core::Core;
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::matrix::picked;
use crate::base::random::{Random, Stream};
use crate::graph::Graph;
use crate::metrics::overlaps;
use crate::spectral::tree::Tree;

/// How many reweighted copies of the graph are clustered.
const COPIES: u32 = 6;
/// A graph with more points than this gets half as many copies.
const MANY_POINTS: usize = 5000;

/// For each partition and each point, the mean Jaccard overlap of its cluster with the one that holds it in a copy.
pub(super) fn cohesion(graph: &Graph, partitions: &[Vec<usize>]) -> Vec<Vec<f64>> {
    let Some(core) = Core::of(graph) else { return of_whole(graph, partitions) };
    let of_core: Vec<_> = partitions.iter().map(|labels| by_first_appearance(picked(labels, &core.points))).collect();
    of_whole(&core.graph, &of_core).iter().map(|own| picked(own, &core.places)).collect()
}

fn of_whole(graph: &Graph, partitions: &[Vec<usize>]) -> Vec<Vec<f64>> {
    let size = graph.size();
    let copy = |seed: u32| {
        let mut random = Random::new(seed, Stream::Resampling);
        let factors: Vec<f64> = (0..size).map(|_| 1e-3 - libm::log(1.0 - random.uniform())).collect();
        Tree::new(graph.reweighted(&factors))
    };
    let trees: Vec<Tree> = (0..if size > MANY_POINTS { COPIES / 2 } else { COPIES }).map(copy).collect();
    let of_partition = |labels: &Vec<usize>| {
        let mut means = vec![0.0; labels.len()];
        for tree in &trees {
            let clusters = cluster_count(labels);
            let own = overlaps(labels, &tree.cut_at(clusters, tree.resolution(clusters + 1)));
            means.iter_mut().zip(own).for_each(|(mean, overlap)| *mean += overlap / trees.len() as f64);
        }
        means
    };
    partitions.iter().map(of_partition).collect()
}
