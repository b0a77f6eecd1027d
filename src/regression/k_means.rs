//! `k-means`: the usual baseline, which groups points by their distances and knows nothing of subspaces.

use crate::Points;
use crate::base::random::Random;
use crate::spectral::kmeans;
use serde::{Deserialize, Serialize};

/// The labels that one random start leads to.
#[derive(Serialize, Deserialize)]
pub(crate) struct LocalMinimum {
    pub(crate) labels: Vec<usize>,
    pub(crate) objective: f64,
}

/// A local minimum of Σ ‖y − m‖², where m is the mean of y's cluster.
pub(crate) fn descend(points: &Points, clusters: usize, random: &mut Random) -> LocalMinimum {
    // Distances between points that lie far from the origin would lose their digits in the inner products.
    let found = kmeans::once(&points.clone().centred(), clusters, random);
    LocalMinimum { labels: found.labels, objective: found.inertia }
}
