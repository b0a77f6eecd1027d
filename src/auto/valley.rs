//! Merges clusters that have no valley of density between them.
//!
//! In one or two dimensions every cut of a graph is cheap, so conductance splits even a single cluster. There density
//! must decide: two clusters are separate only if the points thin out between them.

use super::constants::CONSTANTS;
use crate::Points;
use crate::base::labels::{by_first_appearance, members};
use crate::base::linalg::{add_scaled, dot, first_largest, normalize, scale, squared_distance};
use crate::spectral::tree::Tree;

struct Cluster {
    members: Vec<usize>,
    centre: Vec<f64>,
    /// Its covariance matrix.
    shape: Points,
}

impl Cluster {
    fn new(points: &Points, members: Vec<usize>) -> Self {
        let own = points.select(&members);
        let (centre, mut shape) = (own.mean(), own.centred().transposed().gram());
        scale(shape.values_mut(), 1.0 / members.len() as f64);
        Self { members, centre, shape }
    }

    /// The standard deviation of the members along the line from a place to the centre.
    fn deviation_from(&self, place: &[f64]) -> f64 {
        let mut line = self.centre.clone();
        add_scaled(&mut line, -1.0, place);
        normalize(&mut line);
        self.shape.rows().zip(&line).map(|(row, x)| x * dot(row, &line)).sum::<f64>().max(0.0).sqrt()
    }
}

/// How clearly a valley parts two clusters. Their separation is the way from one centre over their border to the
/// other, divided by the sum of their deviations along it. Going over the border lets the way follow a curved cluster.
/// The two halves of an evenly filled line have the separation √3, and the depth is the excess over that, times √n.
fn depth(tree: &Tree, points: &Points, labels: &[usize], pair: [&Cluster; 2]) -> f64 {
    let [small, large] = if pair[0].members.len() <= pair[1].members.len() { pair } else { [pair[1], pair[0]] };
    let is_across = |link: &&(usize, f64)| labels[link.0] == labels[large.members[0]];
    let of_point =
        |&i: &usize| tree.graph.neighbours(i).iter().filter(is_across).map(move |&(j, weight)| (i, j, weight));
    let mut links: Vec<(usize, usize, f64)> = small.members.iter().flat_map(of_point).collect();
    // The border is the middle of the strong link that lies most nearly between the centres. Weak links cut corners.
    let strongest = links.iter().map(|link| link.2).fold(0.0, f64::max);
    links.retain(|link| 2.0 * link.2 >= strongest);
    let middles: Vec<Vec<f64>> = links.iter().map(|&(i, j, _)| points.select(&[i, j]).mean()).collect();
    let way = |place: &Vec<f64>| pair.iter().map(|own| squared_distance(place, &own.centre).sqrt()).sum::<f64>();
    let border = &middles[first_largest(middles.iter().map(|middle| -way(middle)))];
    let deviations = small.deviation_from(border) + large.deviation_from(border);
    let separation = (way(border) + 1e-100) / (deviations + 1e-100);
    let size = 1.0 / (1.0 / small.members.len() as f64 + 1.0 / large.members.len() as f64);
    libm::log(separation / 3f64.sqrt()) * (size - 0.5).sqrt()
}

/// Merges the two touching clusters with the shallowest valley, again and again, until every valley is deep.
pub(super) fn merged(tree: &Tree, points: &Points, mut labels: Vec<usize>) -> Vec<usize> {
    let mut clusters: Vec<Cluster> = members(&labels).into_iter().map(|own| Cluster::new(points, own)).collect();
    let touching = tree.graph.edges().filter(|&(i, j, weight)| weight > CONSTANTS.touching && labels[i] != labels[j]);
    let mut pairs: Vec<_> =
        touching.map(|(i, j, _)| (labels[i].min(labels[j]), labels[i].max(labels[j]), None)).collect();
    // The more points there are, the deeper the deepest of their chance valleys.
    let enough = CONSTANTS.valley_depth * libm::log(labels.len() as f64).sqrt();
    loop {
        pairs.retain(|pair| pair.0 != pair.1);
        pairs.sort_by_key(|pair| (pair.0, pair.1));
        pairs.dedup();
        for (a, b, known) in &mut pairs {
            known.get_or_insert_with(|| depth(tree, points, &labels, [&clusters[*a], &clusters[*b]]));
        }
        // A very deep valley is remembered, since it would no longer show once curved clusters have grown round it.
        pairs.retain(|pair| pair.2 < Some(2.0 * enough));
        let shallowest = pairs.get(first_largest(pairs.iter().map(|pair| -pair.2.unwrap_or(0.0))));
        let Some(&(a, b, _)) = shallowest.filter(|pair| pair.2 <= Some(enough)) else {
            return by_first_appearance(labels);
        };
        clusters[b].members.iter().for_each(|&i| labels[i] = a);
        clusters[a] = Cluster::new(points, [&clusters[a].members[..], &clusters[b].members].concat());
        for pair in pairs.iter_mut().filter(|pair| [a, b].contains(&pair.0) || [a, b].contains(&pair.1)) {
            let [x, y] = [pair.0, pair.1].map(|k| if k == b { a } else { k });
            *pair = (x.min(y), x.max(y), None);
        }
    }
}
