//! Merges clusters that have no valley of density between them.
//!
//! In few dimensions every cut of a graph is cheap, so conductance splits even a single cluster. There density must
//! decide. The pieces of the cut start a mixture of Gaussians, and components that overlap are one cluster (Hennig).

use super::constants::CONSTANTS;
use super::gaussians::Gaussians;
use crate::Points;
use crate::base::labels::{by_first_appearance, members};
use crate::base::linalg::{first_largest, squared_distance};
use crate::base::matrix::{all, picked};
use crate::base::sparse::Sparse;
use crate::graph::Graph;
use crate::spectral::tree::Tree;

/// The clusters that valleys part, among so many `pieces` of the hierarchy. Pieces that do not touch in the graph stay
/// apart, since they may differ in directions that the coordinates leave out.
pub(super) fn merged(tree: &Tree, points: &Points, pieces: usize) -> Vec<usize> {
    // A curve needs several components, so a coarse cut is made finer if there are enough points.
    let mut labels = tree.cut(pieces.max((points.count() / 35).min(12)));
    let pieces = members(&labels);
    let touching = tree.graph.edges().filter(|&(i, j, weight)| weight > CONSTANTS.touching && labels[i] != labels[j]);
    let regions = Graph::from_triplets(pieces.len(), touching.map(|(i, j, _)| (labels[i], labels[j], 1.0))).pieces();
    for region in regions.iter().filter(|region| region.len() > 1) {
        let own: Vec<usize> = region.iter().flat_map(|&piece| &pieces[piece]).copied().collect();
        let points = points.select(&own);
        let clusters = joined(&points, &Gaussians::fit(&points, &by_first_appearance(picked(&labels, &own))));
        own.iter().zip(clusters).for_each(|(&i, k)| labels[i] = region[k]);
    }
    by_first_appearance(labels)
}

/// How many points each pair of components shares. The mixture's own shares see straight clusters best. It misses the
/// joint at a bend, so points that have near neighbours in the other component count as well.
fn shared(points: &Points, mixture: &Gaussians, labels: &[usize]) -> Points {
    let count = mixture.components.len();
    let (mut by_shares, mut by_neighbours) = (Points::zeros(count, count), Points::zeros(count, count));
    for (i, shares) in mixture.shares.iter().enumerate() {
        shares.iter().for_each(|&(a, x)| shares.iter().for_each(|&(b, y)| by_shares.row_mut(a)[b] += x * y));
        let wanted = (mixture.components[labels[i]].size as usize / 2).clamp(1, CONSTANTS.most_neighbours / 2);
        // The nearest so far, in order. The first of them is the point itself.
        let mut nearest: Sparse = vec![(i, f64::MAX); wanted + 1];
        for (j, other) in points.rows().enumerate() {
            let distance = squared_distance(points.row(i), other);
            if distance < nearest[wanted].1 {
                nearest.pop();
                nearest.insert(nearest.partition_point(|link| link.1 <= distance), (j, distance));
            }
        }
        nearest[1..].iter().for_each(|link| by_neighbours.row_mut(labels[i])[labels[link.0]] += 1.0 / wanted as f64);
    }
    let mutual = |a: usize, b: usize| (by_neighbours.row(a)[b] * by_neighbours.row(b)[a]).sqrt();
    Points::from_fn(count, count, |a, b| 0.7 * by_shares.row(a)[b] + 0.3 * mutual(a, b))
}

/// Some components of the mixture.
#[derive(Clone, Copy)]
struct Cluster {
    size: f64,
    components: f64,
    /// The square root of its highest density.
    height: f64,
}

/// Joins the two clusters that overlap most, again and again, until all overlap little. It gives each point's cluster.
fn joined(points: &Points, mixture: &Gaussians) -> Vec<usize> {
    let likeliest = |shares: &Sparse| shares[first_largest(shares.iter().map(|share| share.1))].0;
    let (labels, count): (Vec<usize>, _) = (mixture.shares.iter().map(likeliest).collect(), mixture.components.len());
    if count == 1 {
        return labels;
    }
    let alone = mixture.components.iter().map(|own| (own.size, libm::exp(own.peak() / 2.0)));
    let mut clusters: Vec<_> = alone.map(|(size, height)| Cluster { size, components: 1.0, height }).collect();
    // A joint is only as high as the lower of its two components, so scattered points are no bridge between clusters.
    let shared = shared(points, mixture, &labels);
    let height = |a: usize, b: usize| clusters[a].height.min(clusters[b].height);
    let mut joints = Points::from_fn(count, count, |a, b| shared.row(a)[b] * height(a, b));
    let mut pairs: Vec<_> = (0..count).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    let mut cluster_of = all(count);
    loop {
        // However long a cluster is, it touches another with one component, so the shared points are compared with the
        // size of a component. And among the many joints of a long cluster one is thin by chance, so there less will do.
        let overlap = |&(a, b): &(usize, usize)| {
            let (weight, a, b) = (joints.row(a)[b], clusters[a], clusters[b]);
            let share = weight / a.height.min(b.height) / (a.size / a.components).min(b.size / b.components);
            share * (a.components + b.components) / 2.0
        };
        let most = pairs.get(first_largest(pairs.iter().map(overlap)));
        let Some(&(a, b)) = most.filter(|pair| overlap(pair) >= CONSTANTS.overlap) else {
            return picked(&cluster_of, &labels);
        };
        let (other, own) = (clusters[b], &mut clusters[a]);
        (own.size, own.components) = (own.size + other.size, own.components + other.components);
        own.height = own.height.max(other.height);
        cluster_of.iter_mut().filter(|own| **own == b).for_each(|own| *own = a);
        pairs.retain(|pair| pair.0 != b && pair.1 != b);
        for k in 0..count {
            let weight = joints.row(a)[k] + joints.row(b)[k];
            (joints.row_mut(a)[k], joints.row_mut(k)[a]) = (weight, weight);
        }
    }
}
