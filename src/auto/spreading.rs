//! The graph of all points. Labels spread along it, and it decides between splits that the sample left level.

use super::neighbours::Links;
use crate::Points;
use crate::base::error::Result;
use crate::base::labels::{cluster_count, members};
use crate::base::linalg::{ascending, dot, first_largest};
use crate::base::sparse::Sparse;
use crate::fitted::Placed;
use crate::graph::Graph;
use crate::rounds::Rounds;
use crate::solver::cosines_with;
use crate::spectral::tree::{Tally, Tree};
use std::sync::Arc;

/// The graph has at most this many points, each with this many links.
pub(super) const MOST_LINKED: usize = 120_000;
const NEIGHBOURS: usize = 12;
/// The points are dealt into cells of about this size. Neighbours are sought within each.
const CELL: usize = 700;
/// The part of its first label that a point keeps.
const KEPT: f32 = 0.03;

/// The cells of some `places`. A cell is a branch of the sample's graph, and a point is in those of its nearest exemplars.
pub(super) fn cells(links: &Links, placed: &[Placed], places: &[usize]) -> Vec<Vec<usize>> {
    let branches = Tree::of_rows(links).branches(places.len() / CELL + 1);
    let mut cells = vec![Vec::new(); cluster_count(&branches)];
    for (i, &place) in places.iter().enumerate() {
        let mut own: Vec<usize> = match place.checked_sub(links.len()) {
            Some(k) => placed[k].links().map(|link| branches[link.0]).collect(),
            None => links[place].iter().take(4).map(|link| branches[link.0]).chain([branches[place]]).collect(),
        };
        own.sort_unstable();
        own.dedup();
        own.into_iter().for_each(|cell| cells[cell].push(i));
    }
    // The work on a cell grows with the square of its size.
    cells.iter().flat_map(|cell| cell.chunks(8 * CELL)).map(<[usize]>::to_vec).collect()
}

/// Each point's nearest neighbours among those with which it shares a cell.
pub(super) async fn linked(rounds: &Rounds, heads: Points, cells: Vec<Vec<usize>>) -> Result<Graph> {
    let mut candidates = vec![Vec::<u32>::new(); heads.count()];
    let shared = Arc::new((heads, cells));
    let (heads, cells) = &*shared;
    // Only the neighbours' places in the cell travel, to keep the workers' messages small.
    let by_cell = rounds.share(cells.len(), 1.0, &shared, |(heads, cells), k| {
        let rows = cosines_with(&heads.select(&cells[k]), None, NEIGHBOURS, false);
        Ok(rows.iter().map(|row| row.iter().map(|link| link.0 as u16).collect()).collect::<Vec<Vec<u16>>>())
    });
    for (cell, rows) in cells.iter().zip(by_cell.await?) {
        for (&i, row) in cell.iter().zip(rows) {
            candidates[i].extend(row.into_iter().map(|j| cell[usize::from(j)] as u32));
        }
    }
    let links = |(i, mut own): (usize, Vec<u32>)| -> Sparse {
        own.sort_unstable();
        own.dedup();
        let keys: Vec<f64> = own.iter().map(|&j| -dot(heads.row(i), heads.row(j as usize))).collect();
        let nearest = ascending(&keys).into_iter().take(NEIGHBOURS);
        nearest.zip(1..).map(|(k, rank)| (own[k] as usize, 1.0 / f64::from(rank).sqrt())).collect()
    };
    Ok(Graph::from_coefficients(candidates.into_iter().enumerate().map(links)))
}

/// Label spreading (Zhou and others): in each sweep a point takes in its neighbours' shares in the clusters, and keeps a
/// part of its first label. A cluster that would lose most of its points keeps them all.
pub(super) fn spread(graph: &Graph, labels: &[usize], sweeps: usize) -> Vec<usize> {
    let degrees = graph.degrees();
    let mut tally = Tally::new(cluster_count(labels));
    // Each point's three largest shares.
    let mut shares: Vec<[(u32, f32); 3]> = labels.iter().map(|&own| [(own as u32, 1.0), (0, 0.0), (0, 0.0)]).collect();
    // A point is looked at again only if a neighbour has changed.
    let mut open = vec![true; labels.len()];
    for i in (0..sweeps).flat_map(|_| 0..labels.len()) {
        if !std::mem::take(&mut open[i]) {
            continue;
        }
        tally.add(labels[i], f64::from(KEPT / (1.0 - KEPT)) * degrees[i] + 1e-100);
        for &(j, weight) in graph.neighbours(i) {
            let held = shares[j].iter().take_while(|share| share.1 > 1e-3);
            held.for_each(|&(label, share)| tally.add(label as usize, weight * f64::from(share)));
        }
        let before = std::mem::take(&mut shares[i]);
        for (label, sum) in tally.drain() {
            let share = (1.0 - KEPT) * (sum / (degrees[i] + 1e-100)) as f32;
            let rank = shares[i].partition_point(|own| own.1 >= share);
            if rank < 3 {
                shares[i][rank..].rotate_right(1);
                shares[i][rank] = (label as u32, share);
            }
        }
        if shares[i][0].0 != before[0].0 || (shares[i][0].1 - before[0].1).abs() > 0.01 {
            graph.neighbours(i).iter().for_each(|&(j, _)| open[j] = true);
        }
    }
    // Large clusters reach everywhere, so a share counts against its cluster's size (Zhu, Ghahramani and Lafferty).
    let clusters = members(labels);
    let mean = labels.len() / clusters.len();
    let worth = |&(label, share): &(u32, f32)| f64::from(share) / (clusters[label as usize].len() + mean) as f64;
    let best: Vec<usize> = shares.iter().map(|own| own[first_largest(own.iter().map(worth))].0 as usize).collect();
    let is_drained = |own: &Vec<usize>| 2 * own.iter().filter(|&&i| best[i] != labels[i]).count() > own.len();
    let is_drained: Vec<bool> = clusters.iter().map(is_drained).collect();
    labels.iter().zip(best).map(|(&label, best)| if is_drained[label] { label } else { best }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::{Random, Stream};

    #[test]
    fn wrong_labels_are_mended_and_a_small_cluster_keeps_its_size() {
        let mut random = Random::new(1, Stream::Noise);
        let clusters = [0..2000, 2000..2600, 2600..2640];
        let truth: Vec<usize> = clusters.iter().enumerate().flat_map(|(k, own)| vec![k; own.len()]).collect();
        // One link in twelve ignores the clusters, and one label in seven is wrong.
        let link = |k: usize| {
            let within = if k.is_multiple_of(12) { &(0..truth.len()) } else { &clusters[truth[k / 12]] };
            (k / 12, within.start + random.below(within.len()), 1.0)
        };
        let graph = Graph::from_edges(truth.len(), (0..12 * truth.len()).map(link)).unwrap();
        let labels: Vec<usize> =
            truth.iter().enumerate().map(|(i, &k)| if i % 7 == 0 { (k + 1) % 2 } else { k }).collect();
        assert_eq!(spread(&graph, &labels, 8), truth);
    }
}
