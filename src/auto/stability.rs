//! Stability: the mean adjusted Rand index between an answer and the answers for resamples of the data.
//!
//! A resample keeps four fifths of the points. To save time it keeps their links too, and repeats the steps from there.

use super::constants::CONSTANTS;
use super::neighbours::Links;
use crate::base::error::Result;
use crate::base::labels::{cluster_count, members};
use crate::base::linalg::ascending;
use crate::base::matrix::picked;
use crate::base::random::{Random, Stream};
use crate::graph::Graph;
use crate::metrics::adjusted_rand;
use crate::spectral::coarse::Coarse;
use crate::spectral::tree::Tree;

/// The points of one resample, in ascending order.
pub(super) fn resample(count: usize, seed: usize) -> Vec<usize> {
    let mut random = Random::new(seed as u32, Stream::Resampling);
    let mut kept = ascending(&(0..count).map(|_| random.uniform()).collect::<Vec<_>>());
    kept.truncate(count - count / 5);
    kept.sort_unstable();
    kept
}

/// The links among the points that are kept.
pub(super) fn restricted(links: &Links, kept: &[usize]) -> Links {
    let mut places = vec![None; links.len()];
    kept.iter().enumerate().for_each(|(place, &i)| places[i] = Some(place));
    kept.iter().map(|&i| links[i].iter().filter_map(|&(j, weight)| Some((places[j]?, weight))).collect()).collect()
}

/// The adjusted Rand index between labels and those of a resample, on its points. Chance, or worse, is 0.
pub(super) fn agreement(labels: &[usize], kept: &[usize], resampled: &[usize]) -> f64 {
    adjusted_rand(&picked(labels, kept), resampled).clamp(0.0, 1.0)
}

/// The stability of labels that another method found by cutting a graph spectrally.
pub(crate) fn of_graph(graph: &Graph, labels: &[usize]) -> Result<f64> {
    let links: Links = (0..graph.size()).map(|i| graph.neighbours(i).to_vec()).collect();
    stability(labels, |kept| {
        let (tree, clusters) = (Tree::of_rows(&restricted(&links, kept)), cluster_count(labels).min(kept.len()));
        Coarse::new(&tree, clusters)?.cut(clusters)
    })
}

/// The stability of any labels. `again` gives those of the points that a resample keeps.
pub(crate) fn stability(labels: &[usize], again: impl Fn(&[usize]) -> Result<Vec<usize>>) -> Result<f64> {
    let share = |seed: usize| {
        let kept = resample(labels.len(), seed);
        Ok(agreement(labels, &kept, &again(&kept)?) / CONSTANTS.resamples as f64)
    };
    (0..CONSTANTS.resamples).map(share).sum()
}

/// For each point, how much its cluster overlaps the one that holds it in another partition: the points in both, over
/// the points in either (Jaccard's index).
pub(crate) fn overlaps(labels: &[usize], other: &[usize]) -> Vec<f64> {
    let (sizes, mut overlaps) = (members(other).iter().map(Vec::len).collect::<Vec<_>>(), vec![0.0; labels.len()]);
    for cluster in members(labels) {
        let mut shared = vec![0; sizes.len()];
        cluster.iter().for_each(|&i| shared[other[i]] += 1);
        for &i in &cluster {
            overlaps[i] = shared[other[i]] as f64 / (cluster.len() + sizes[other[i]] - shared[other[i]]) as f64;
        }
    }
    overlaps
}
