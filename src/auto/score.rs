//! Cuts a subspace graph, and scores the cut without labels.
//!
//! No criterion works alone. The eigengap prefers graphs that fall apart. The likelihood groups faces by their lighting,
//! and would rather halve a large cluster than set a small one apart. The margin notices a border that runs through a
//! cluster, but cannot tell which clean border matters most. So the score is a sum of all three.

use super::constants::CONSTANTS;
use super::graphs::{Candidate, Graphs};
use super::mixture::{Ground, Mixture};
use super::report::Tried;
use crate::base::error::Result;
use crate::base::labels::cluster_count;
use crate::base::linalg::{ascending, first_largest};
use crate::spectral::coarse::Coarse;
use crate::spectral::tree::Tree;
use libm::log;
use serde::{Deserialize, Serialize};

/// A partition, and what it is judged by.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Scored {
    /// The logarithm of its graph's eigengap.
    pub(super) gap: f64,
    pub(super) likelihood: f64,
    /// The logarithm of what the likelihood gains over that of one cluster.
    gain: f64,
    pub(super) margin: f64,
    pub(super) labels: Vec<usize>,
}

impl Scored {
    pub(super) fn new(ground: &Ground, gap: f64, labels: Vec<usize>) -> Result<Self> {
        let mixture = Mixture::new(ground, &labels)?;
        let likelihood = mixture.likelihood();
        let gain = log((likelihood - ground.likelihood_as_one()?).max(0.0) + 0.01);
        Ok(Self { gap, likelihood, gain, margin: mixture.margin(), labels })
    }

    /// Cuts a graph spectrally. The eigengap is the first eigenvalue after the clusters' own, over the mean of those.
    pub(super) fn cut(ground: &Ground, tree: &Tree, clusters: usize) -> Result<Self> {
        let (coarse, floor) = (Coarse::new(tree, clusters)?, CONSTANTS.least_eigenvalue);
        let (own, later) = coarse.eigenvalues.split_at(clusters.min(coarse.eigenvalues.len()));
        let ratio = (later.first().unwrap_or(&0.0) + floor) / (own.iter().sum::<f64>() / clusters as f64 + floor);
        let gap = log(ratio).min(CONSTANTS.clean_gap + log(clusters as f64));
        Self::new(ground, gap - looseness(tree), coarse.cut(clusters)?)
    }

    pub(super) fn clusters(&self) -> usize {
        cluster_count(&self.labels)
    }

    pub(super) fn score(&self) -> f64 {
        self.gap + self.likelihood + CONSTANTS.margin * self.margin + CONSTANTS.gain * self.gain
    }

    pub(super) fn entry(&self, name: String) -> Tried {
        let &Self { gap, likelihood, margin, .. } = self;
        Tried { name, clusters: self.clusters(), gap, likelihood, margin, score: self.score() }
    }
}

/// The places of some cuts, from the best down. One clump that lies far from all else gives a superb score to the cut
/// that sets it apart, so a cut comes last if a finer one has an eigengap as clean and is clearly likelier.
pub(super) fn ranking(cuts: &[Scored]) -> Vec<usize> {
    let hides = |cut: &Scored, finer: &Scored| {
        let is_clean = finer.gap >= cut.gap.max(CONSTANTS.clean_gap + log(2.0));
        is_clean && finer.likelihood > cut.likelihood + 0.2 && finer.clusters() > cut.clusters()
    };
    let key = |cut: &Scored| if cuts.iter().any(|finer| hides(cut, finer)) { f64::MAX } else { -cut.score() };
    ascending(&cuts.iter().map(key).collect::<Vec<_>>())
}

/// The number of clusters after which a graph's eigenvalues jump most clearly. Their ratios shrink up
/// the spectrum, and the square root keeps larger numbers in the running.
pub(super) fn proposal(graphs: &Graphs, candidate: Candidate, tree: &Tree) -> Result<usize> {
    let most =
        (graphs.data.places.len() / CONSTANTS.least_cluster).min(tree.graph.size() / 2).min(CONSTANTS.subspace_rank);
    let most = most.min(graphs.most_subspaces(candidate));
    let gaps = Coarse::spectrum(tree, most)?.log_gaps(CONSTANTS.least_eigenvalue);
    let clarity = gaps.into_iter().zip(2..=most).map(|(gap, clusters)| gap * (clusters as f64).sqrt());
    Ok((2 + first_largest(clarity)).min(tree.graph.size()))
}

/// The eigenvalues say nothing of points that have no link, so the log eigengap loses 1 for each 5% of them.
pub(super) fn looseness(tree: &Tree) -> f64 {
    let graph = &tree.graph;
    20.0 * (0..graph.size()).filter(|&i| graph.neighbours(i).is_empty()).count() as f64 / graph.size() as f64
}
