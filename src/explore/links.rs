//! The links that pull on the map: those of the graph, and weaker ones that order each neighbourhood by distance.

use crate::Points;
use crate::base::linalg::{ascending, normalize, squared_distance};
use crate::graph::Graph;

/// The heaviest edges of a point that lead to candidates.
const FOLLOWED: usize = 15;
/// The candidates that get a link. Their weights fall with the square root of their rank.
const NEAREST: usize = 10;
/// The length of those links, where that of the point's edges is 1. With more, faces begin to gather by their lighting.
const SHARE: f64 = 0.3;

/// Each point's edges, and links to the nearest among its neighbours and theirs, for [`Graph::from_triplets`].
///
/// What the graph keeps apart stays apart, however near it is.
pub fn links(graph: &Graph, points: &Points) -> Vec<(usize, usize, f64)> {
    let heaviest = |i: usize| {
        let edges = graph.neighbours(i);
        let order = ascending(&edges.iter().map(|edge| -edge.1).collect::<Vec<_>>());
        order.into_iter().take(FOLLOWED).map(|k| edges[k].0).collect::<Vec<_>>()
    };
    let followed: Vec<_> = (0..graph.size()).map(heaviest).collect();
    let (mut links, mut seen_by) = (Vec::new(), vec![usize::MAX; graph.size()]);
    for (i, first) in followed.iter().enumerate() {
        seen_by[i] = i;
        let reached = first.iter().chain(first.iter().flat_map(|&j| &followed[j])).copied();
        let candidates: Vec<_> = reached.filter(|&j| std::mem::replace(&mut seen_by[j], i) != i).collect();
        let distances: Vec<_> = candidates.iter().map(|&j| squared_distance(points.row(i), points.row(j))).collect();
        let ranked = ascending(&distances).into_iter().take(NEAREST).zip(1..);
        let nearest: Vec<_> = ranked.map(|(k, rank)| (candidates[k], 1.0 / f64::from(rank).sqrt())).collect();
        for (row, length) in [(graph.neighbours(i), 1.0), (&nearest[..], SHARE)] {
            let mut weights: Vec<_> = row.iter().map(|edge| edge.1).collect();
            normalize(&mut weights);
            links.extend(row.iter().zip(weights).map(|(edge, weight)| (i, edge.0, length * weight)));
        }
    }
    links
}
