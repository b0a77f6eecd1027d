//! Picks the points on which clusters are sought: each once, without near-copies, and a few thousand at most.

use super::constants::CONSTANTS;
use crate::base::labels::members;
use crate::base::linalg::{ascending, first_largest, wide};
use crate::base::matrix::{all, picked, some_of};
use crate::base::random::{Random, Stream};
use crate::{Matrix, Points};

/// The first of each set of equal points, and for every point the place of its set. Sorting along a fixed direction
/// brings copies together, and makes every later step blind to the rows' order and the columns' units.
pub(super) fn distinct(points: &Matrix) -> (Vec<usize>, Vec<usize>) {
    let mut direction = vec![0.0; points.dimension()];
    Random::new(0, Stream::Order).fill_normal(&mut direction);
    let mut units = vec![f64::MIN_POSITIVE; points.dimension()];
    (0..points.count()).for_each(|i| points.entries(i, |j, x| units[j] = units[j].max(x.abs())));
    let key = |i: usize| {
        let mut along = 0.0;
        points.entries(i, |j, x| along += x / units[j] * direction[j]);
        along + 0.0
    };
    let keys: Vec<f64> = (0..points.count()).map(key).collect();
    let (mut order, mut places) = (Vec::<usize>::new(), vec![0; points.count()]);
    for i in ascending(&keys) {
        if order.last().is_none_or(|&last| keys[last] != keys[i] || !points.has_equal_rows(last, i)) {
            order.push(i);
        }
        places[i] = order.len() - 1;
    }
    (order, places)
}

/// Picks points farthest first (Gonzalez): each is the one that lies farthest from all the earlier picks.
struct Traversal {
    /// A row for each coordinate.
    columns: Points,
    /// Each point's nearest pick, and its squared distance from it.
    picks: Vec<usize>,
    squares: Vec<f64>,
}

impl Traversal {
    fn new(points: &Points) -> Self {
        Self { columns: points.transposed(), picks: vec![0; points.count()], squares: vec![f64::MAX; points.count()] }
    }

    /// The next pick, and its distance from the earlier ones.
    fn farthest(&self) -> (usize, f64) {
        let pick = first_largest(self.squares.iter().copied());
        (pick, self.squares[pick].sqrt())
    }

    /// Takes a pick, and gives every point's squared distance from it.
    fn take(&mut self, pick: usize) -> Vec<f64> {
        let mut squares = vec![0.0; self.squares.len()];
        wide(
            #[inline(always)]
            || {
                for column in self.columns.rows() {
                    let own = column[pick];
                    squares.iter_mut().zip(column).for_each(|(square, x)| *square += (x - own) * (x - own));
                }
                for ((nearest, old), &new) in self.picks.iter_mut().zip(&mut self.squares).zip(&squares) {
                    *nearest = if new < *old { pick } else { *nearest };
                    *old = if new < *old { new } else { *old };
                }
            },
        );
        squares
    }
}

/// An even sample of some places, in ascending order. It would miss a small cluster, so we also visit the most remote
/// points. Where a gap sets one of them and its neighbours apart from all else, enough of those join the sample.
pub(super) fn exemplars(places: &[usize], sketch: impl Fn(&[usize]) -> Points) -> Vec<usize> {
    let (mut sample, pool) = (some_of(places, CONSTANTS.sample), some_of(places, 40 * CONSTANTS.sample));
    if sample.len() == places.len() {
        return sample;
    }
    let (points, enough) = (sketch(&pool), 4 * CONSTANTS.least_cluster);
    let (mut traversal, mut islands, most) = (Traversal::new(&points), Vec::new(), enough * pool.len() / sample.len());
    for _ in 0..CONSTANTS.remote_points {
        let (squares, mut near) = (traversal.take(traversal.farthest().0), all(pool.len()));
        near.select_nth_unstable_by(most, |&a, &b| squares[a].total_cmp(&squares[b]).then(a.cmp(&b)));
        near.truncate(most + 1);
        near.sort_unstable();
        let near = picked(&near, &ascending(&picked(&squares, &near)));
        let distance = |k: usize| squares[near[k]].sqrt();
        let size = (enough / 2..=most).rfind(|&k| distance(k) > CONSTANTS.jump.sqrt() * distance(k - 1));
        islands.extend(size.map(|size| (distance(size), some_of(&near[..size], enough))));
    }
    // A gap that is narrower than the spacing of the picks is that of a burst inside a cluster.
    islands.retain(|island| island.0 > traversal.farthest().1);
    sample.extend(islands.iter().flat_map(|island| picked(&pool, &island.1)));
    sample.sort_unstable();
    sample.dedup();
    sample
}

/// For each point, the point that stands for it: itself, unless it is a near-copy.
///
/// If the points come in bursts, the distance between picks drops sharply once every burst has one. A handful of bursts
/// are clusters, so the drop must come later than that.
pub(super) fn representatives(points: &Points) -> Vec<usize> {
    let (mut traversal, mut radii) = (Traversal::new(points), Vec::new());
    while 3 * radii.len() < 2 * points.count() {
        let (pick, radius) = traversal.farthest();
        if radius == 0.0 || radii.len() >= 20 && radii[radii.len() * 9 / 10] > CONSTANTS.copy_ratio * radius {
            // A heap of very many is a tight cluster and no burst, so some of its points stay.
            for heap in members(&traversal.picks).iter().filter(|heap| 10 * heap.len() > points.count()) {
                some_of(heap, CONSTANTS.most_neighbours).into_iter().for_each(|i| traversal.picks[i] = i);
            }
            return traversal.picks;
        }
        radii.push(radius);
        traversal.take(pick);
    }
    all(points.count())
}
