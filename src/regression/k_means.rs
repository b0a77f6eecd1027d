//! `k-means`: the usual baseline, which groups points by their distances and knows nothing of subspaces.

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::first_largest;
use crate::base::random::{Random, Stream};
use crate::base::running::Running;
use crate::spectral::kmeans;

const STARTS: usize = 10;

/// The labels that minimise Σ ‖y − m‖², where m is the mean of y's cluster. It is the best of several local minima.
pub(super) fn labels(points: &Points, clusters: usize, seed: u32, running: &Running) -> Result<Vec<usize>> {
    // Distances between points that lie far from the origin would lose their digits in the inner products.
    let points = points.clone().centred();
    let run = |start: usize| Ok(kmeans::once(&points, clusters, &mut Random::part(seed, Stream::KMeans, start)));
    let mut runs = running.map(STARTS, run)?;
    Ok(runs.swap_remove(first_largest(runs.iter().map(|run| -run.inertia))).labels)
}
