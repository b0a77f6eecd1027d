//! Stability: the mean adjusted Rand index between an answer and the answers for resamples of the data.
//!
//! A resample keeps four fifths of the points. To save time it keeps their links too, and repeats the steps from there.

use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::linalg::ascending;
use crate::base::matrix::picked;
use crate::base::random::{Random, Stream};
use crate::graph::Graph;
use crate::metrics::adjusted_rand;
use crate::spectral::coarse::Coarse;
use crate::spectral::tree::Tree;

const RESAMPLES: usize = 4;

/// The points of one resample, in ascending order.
fn resample(count: usize, seed: usize) -> Vec<usize> {
    let mut random = Random::new(seed as u32, Stream::Resampling);
    let mut kept = ascending(&(0..count).map(|_| random.uniform()).collect::<Vec<_>>());
    kept.truncate(count - count / 5);
    kept.sort_unstable();
    kept
}

/// The stability of labels that a method found by cutting a graph spectrally.
pub(super) fn of_graph(graph: &Graph, labels: &[usize]) -> Result<f64> {
    stability(labels, |kept| {
        let tree = Tree::new(graph.among(kept));
        let clusters = cluster_count(labels).min(kept.len());
        Coarse::new(&tree, clusters)?.cut(clusters)
    })
}

/// The stability of any labels. `again` gives those of the points that a resample keeps.
pub(super) fn stability(labels: &[usize], again: impl Fn(&[usize]) -> Result<Vec<usize>>) -> Result<f64> {
    let share = |seed: usize| {
        let kept = resample(labels.len(), seed);
        Ok(adjusted_rand(&picked(labels, &kept), &again(&kept)?).clamp(0.0, 1.0) / RESAMPLES as f64)
    };
    (0..RESAMPLES).map(share).sum()
}
