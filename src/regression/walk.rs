//! The two parts of `ordered`'s rule: how a point's prior is fused from its neighbours, and which point is solved next.

use crate::base::linalg::{ascending, largest_magnitude};
use crate::base::random::{Random, Stream};
use crate::base::sparse::Sparse;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// With more than `MOST_ALONE` points, `WALKS` walks advance together, so that their regressions can share one pass
/// over the data. Each sees what all have solved in earlier steps. Changing either number changes the results.
const MOST_ALONE: usize = 1024;
const WALKS: usize = 96;

/// The matrix C, whose row i holds the absolute values of point i's latest coefficients.
pub(super) struct Links {
    rows: Vec<Sparse>,
    columns: Vec<Sparse>,
    /// Scratch space for `fused_prior`. It is all zeros between calls.
    sums: Vec<f64>,
}

impl Links {
    pub(super) fn new<'a>(rows: impl ExactSizeIterator<Item = &'a Sparse>) -> Self {
        let empty = vec![Vec::new(); rows.len()];
        let mut links = Self { sums: vec![0.0; empty.len()], rows: empty.clone(), columns: empty };
        rows.enumerate().for_each(|(i, row)| links.replace(i, row));
        links
    }

    pub(super) fn replace(&mut self, i: usize, coefficients: &Sparse) {
        self.rows[i].iter().for_each(|&(j, _)| self.columns[j].retain(|entry| entry.0 != i));
        self.rows[i] = coefficients.iter().map(|&(j, value)| (j, value.abs())).collect();
        self.rows[i].iter().for_each(|&(j, size)| self.columns[j].push((i, size)));
    }

    /// The prior of point `i`: p = d + (d / Σd) A, where A = C + Cᵀ and d is row i of A. The first term holds its links
    /// in both directions, and the second the weighted mean of its neighbours' links.
    pub(super) fn fused_prior(&mut self, i: usize) -> Sparse {
        let both = |k: usize| self.rows[k].iter().chain(&self.columns[k]).copied();
        let total: f64 = both(i).map(|entry| entry.1).sum();
        let further = both(i).flat_map(|(k, d)| both(k).map(move |(j, size)| (j, d / total * size)));
        let mut points = Vec::new();
        for (j, size) in both(i).chain(further).filter(|&(j, size)| j != i && size > 0.0) {
            points.extend((self.sums[j] == 0.0).then_some(j));
            self.sums[j] += size;
        }
        points.sort_unstable();
        points.into_iter().map(|j| (j, std::mem::take(&mut self.sums[j]))).collect()
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Order {
    /// Go next to the last point's strongest neighbour that is still unsolved.
    Neighbours,
    /// A random order with this seed, for comparison.
    Random(u32),
}

pub(super) struct Walk {
    follows: bool,
    /// The points at which a walk may start anew, when no solved point uses an unsolved one. The best is last.
    starts: Vec<usize>,
    /// The point that each walk solved last.
    latest: Vec<usize>,
    /// The points that solved points use, by the size of the coefficient. A size is stored as its bits, which for
    /// positive floats sort as the values do.
    used: BinaryHeap<(u64, Reverse<usize>)>,
    taken: Vec<bool>,
}

impl Walk {
    pub(super) fn new(links: &Links, order: Order) -> Self {
        // A walk starts at the point with the largest coefficient, since step one is surest of that link.
        let sureness = |row: &Sparse| -largest_magnitude(&row.iter().map(|entry| entry.1).collect::<Vec<_>>());
        let mut keys: Vec<f64> = links.rows.iter().map(sureness).collect();
        if let Order::Random(seed) = order {
            Random::new(seed, Stream::Order).fill_normal(&mut keys);
        }
        let (starts, taken) = (ascending(&keys).into_iter().rev().collect(), vec![false; keys.len()]);
        Self { follows: matches!(order, Order::Neighbours), starts, latest: Vec::new(), used: BinaryHeap::new(), taken }
    }

    /// The next point of each walk, or `None` when all points are solved. The points from the previous call must have
    /// been solved by now.
    pub(super) fn next(&mut self, links: &Links) -> Option<Vec<usize>> {
        let latest = if self.follows { std::mem::take(&mut self.latest) } else { Vec::new() };
        let by_size = |&(j, size): &(usize, f64)| (size.to_bits(), Reverse(j));
        self.used.extend(latest.iter().flat_map(|&i| &links.rows[i]).map(by_size));
        let mut points = Vec::new();
        for walk in 0..if self.taken.len() > MOST_ALONE { WALKS } else { 1 } {
            let is_open = |j: &usize| !self.taken[*j];
            let neighbours =
                latest.get(walk).into_iter().flat_map(|&i| &links.rows[i]).filter(|entry| is_open(&entry.0));
            let point = (neighbours.map(by_size).max().map(|best| best.1.0))
                .or_else(|| std::iter::from_fn(|| self.used.pop()).map(|best| best.1.0).find(is_open))
                .or_else(|| std::iter::from_fn(|| self.starts.pop()).find(is_open));
            let Some(point) = point else { break };
            self.taken[point] = true;
            points.push(point);
        }
        self.latest.clone_from(&points);
        (!points.is_empty()).then_some(points)
    }
}
