//! Screening: quickly finds the points whose inner product with a vector may reach a threshold, without an N × N array.
//!
//! Points y and queries z are rounded to 16 bits: p = round(S·y/Λ) and q = round(S·z/‖z‖), where Λ is the length of the
//! longest point. Each rounding moves a vector by at most √n/2, so by Cauchy–Schwarz
//!
//! ```text
//! |pᵀq − S²·yᵀz/(Λ‖z‖)| ≤ S√n + n/4.
//! ```
//!
//! Thresholds are lowered by that margin, so no point that reaches one is ever missed. The same inequality keeps every
//! partial sum below (S + √n/2)² < 2³¹.

mod kernel;

use crate::Points;
use crate::base::linalg::{largest_magnitude, length};
use kernel::{GROUP, Kernel, Pairs, Slab, WIDTH};

/// The scale S.
const SCALE: f64 = 32_000.0;
/// The most bytes of queries in one pass, so that they fit in the first-level cache together with a panel of points.
const QUERY_BYTES: usize = 20_000;
/// Sums cannot overflow up to this dimension.
pub(super) const MOST_DIMENSIONS: usize = 100_000_000;

pub(super) struct Screen {
    /// The rounded points, one panel after another. A panel has `depth` slabs, one for each pair of coordinates.
    slabs: Vec<Slab>,
    depth: usize,
    count: usize,
    longest: f64,
    kernel: Kernel,
}

/// A search for the points with |y_jᵀ vector| ≥ threshold.
pub(super) struct Query<'a> {
    pub(super) vector: &'a [f64],
    pub(super) threshold: f64,
    /// The most points to return. If there are more candidates, those with the highest scores are returned.
    pub(super) most: usize,
    /// Points to leave out, in ascending order.
    pub(super) known: &'a [usize],
}

/// The best candidates so far. Each key has the score in its upper 32 bits and the inverted index in its lower 32, so
/// that among equal scores the earlier point has the greater key.
struct Shortlist<'a> {
    keys: Vec<u64>,
    most: usize,
    known: &'a [usize],
}

impl Shortlist<'_> {
    fn offer(&mut self, j: usize, score: i32, floor: &mut i32) {
        self.known = &self.known[self.known.iter().take_while(|&&other| other < j).count()..];
        if self.known.first() != Some(&j) {
            self.keys.reserve_exact(2 * self.most - self.keys.len());
            self.keys.push(u64::from(score.unsigned_abs()) << 32 | u64::from(!(j as u32)));
            if self.keys.len() >= 2 * self.most {
                self.cut();
                *floor = (self.keys[self.most - 1] >> 32) as i32;
            }
        }
    }

    fn cut(&mut self) {
        if self.keys.len() > self.most {
            self.keys.select_nth_unstable_by(self.most - 1, |a, b| b.cmp(a));
            self.keys.truncate(self.most);
        }
    }
}

/// Pairs of coordinates times `factor`, rounded to the nearest whole number.
fn rounded(vector: &[f64], factor: f64) -> impl Iterator<Item = [i16; 2]> {
    // Adding 1.5 · 2⁵² leaves the rounded value in the low bits, and is quick on every target.
    let round = move |x: f64| (x * factor + 6_755_399_441_055_744.0).to_bits() as i16;
    let (pairs, odd) = vector.as_chunks::<2>();
    pairs.iter().map(move |pair| pair.map(round)).chain(odd.iter().map(move |&x| [round(x), 0]))
}

impl Screen {
    pub(super) fn new(points: &Points, lengths: &[f64]) -> Self {
        let (depth, longest) = (points.dimension().div_ceil(2), largest_magnitude(lengths));
        let mut slabs = vec![Slab([[0; 2]; WIDTH]); points.count().div_ceil(WIDTH) * depth];
        for (j, point) in points.rows().enumerate() {
            let panel = &mut slabs[j / WIDTH * depth..];
            rounded(point, SCALE / longest).zip(panel).for_each(|(pair, slab)| slab.0[j % WIDTH] = pair);
        }
        Self { slabs, depth, count: points.count(), longest, kernel: kernel::available()[0] }
    }

    /// For each query its candidates, in ascending order. If there are fewer than `most`, they
    /// include every point that reaches the threshold.
    pub(super) fn search(&self, queries: &[Query]) -> Vec<Vec<usize>> {
        let at_once = (QUERY_BYTES / size_of::<Pairs>() / self.depth).max(4) * GROUP;
        queries.chunks(at_once).flat_map(|queries| self.pass(queries)).collect()
    }

    fn pass(&self, queries: &[Query]) -> Vec<Vec<usize>> {
        let groups = queries.len().div_ceil(GROUP);
        let mut packed = vec![[[0; 2]; GROUP]; groups * self.depth];
        let mut floors = vec![[i32::MAX; GROUP]; groups];
        let dimension = 2.0 * self.depth as f64;
        // The extra 2 allows for rounding in this calculation, and for truncating the threshold to an integer.
        let margin = SCALE * dimension.sqrt() + dimension / 4.0 + 2.0;
        for (k, query) in queries.iter().enumerate() {
            let size = length(query.vector);
            if size > 0.0 {
                let group = &mut packed[k / GROUP * self.depth..];
                rounded(query.vector, SCALE / size).zip(group).for_each(|(pair, pairs)| pairs[k % GROUP] = pair);
                floors[k / GROUP][k % GROUP] =
                    (SCALE * SCALE * (query.threshold / size / self.longest) - margin) as i32;
            }
        }

        let mut lists: Vec<Shortlist> =
            queries.iter().map(|query| Shortlist { keys: Vec::new(), most: query.most, known: query.known }).collect();
        let mut scores = [[0; WIDTH]; GROUP];
        for (panel, start) in self.slabs.chunks_exact(self.depth).zip((0..).step_by(WIDTH)) {
            let present = u32::MAX >> (start + WIDTH).saturating_sub(self.count);
            for ((group, floors), lists) in
                packed.chunks_exact(self.depth).zip(&mut floors).zip(lists.chunks_mut(GROUP))
            {
                let masks = (self.kernel.tile)(panel, group, floors, &mut scores);
                if masks == [0; GROUP] {
                    continue;
                }
                for (k, list) in lists.iter_mut().enumerate() {
                    let mut mask = masks[k] & present;
                    while mask != 0 {
                        let lane = mask.trailing_zeros() as usize;
                        list.offer(start + lane, scores[k][lane], &mut floors[k]);
                        mask &= mask - 1;
                    }
                }
            }
        }
        let finish = |mut list: Shortlist| {
            list.cut();
            let mut points: Vec<usize> = list.keys.into_iter().map(|key| !(key as u32) as usize).collect();
            points.sort_unstable();
            points
        };
        lists.into_iter().map(finish).collect()
    }
}

/// Gives `visit` the inner products of each query with all the points, and the factor that turns them into cosines. Both
/// must have unit length.
pub(super) fn visit_cosines(queries: &Points, points: &Points, mut visit: impl FnMut(usize, &[i32], f64)) {
    const GROUPS: usize = 4;
    let screen = Screen::new(points, &[1.0]);
    let width = points.count().next_multiple_of(WIDTH);
    let mut packed = vec![[[0; 2]; GROUP]; GROUPS * screen.depth];
    let mut rows = vec![0; GROUPS * GROUP * width];
    let mut scores = [[0; WIDTH]; GROUP];
    for first in (0..queries.count()).step_by(GROUPS * GROUP) {
        let count = (queries.count() - first).min(GROUPS * GROUP);
        for k in 0..count {
            let group = &mut packed[k / GROUP * screen.depth..];
            rounded(queries.row(first + k), SCALE).zip(group).for_each(|(pair, pairs)| pairs[k % GROUP] = pair);
        }
        for (panel, start) in screen.slabs.chunks_exact(screen.depth).zip((0..).step_by(WIDTH)) {
            for (group, rows) in packed.chunks_exact(screen.depth).zip(rows.chunks_exact_mut(GROUP * width)) {
                (screen.kernel.tile)(panel, group, &[i32::MAX; GROUP], &mut scores);
                rows.chunks_exact_mut(width)
                    .zip(&scores)
                    .for_each(|(row, own)| row[start..][..WIDTH].copy_from_slice(own));
            }
        }
        (0..count).for_each(|k| visit(first + k, &rows[k * width..][..points.count()], 1.0 / (SCALE * SCALE)));
    }
}

/// For the benchmark: runs a search of 10,000 points in R¹⁰⁰ `rounds` times, or if `peak` as many
/// products on registers alone. It returns the kernel's name and the number of products.
pub fn exercise_kernel(peak: bool, rounds: usize) -> (&'static str, f64) {
    const QUERIES: usize = 96;
    let screen = Screen {
        slabs: vec![Slab([[1; 2]; WIDTH]); 313 * 50],
        depth: 50,
        count: 10_000,
        longest: 1.0,
        kernel: kernel::available()[0],
    };
    let products = (rounds * QUERIES) as f64 * 1e6;
    if peak {
        return (screen.kernel.name, (screen.kernel.spin)((products / (screen.kernel.spin)(1)) as usize));
    }
    let queries: Vec<Query> =
        (0..QUERIES).map(|_| Query { vector: &[0.1; 100], threshold: 0.5, most: 1, known: &[] }).collect();
    (0..rounds).for_each(|_| drop(std::hint::black_box(screen.search(&queries))));
    (screen.kernel.name, products)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::linalg::dot;
    use crate::{Model, generate};

    #[test]
    fn a_point_exactly_at_the_threshold_is_never_missed() {
        for ambient in [4, 37, 600] {
            let points = generate(&Model { ambient, density: 9.0, sigma: 0.7, ..Model::default() }).unwrap().points;
            let screen = Screen::new(&points, &points.rows().map(length).collect::<Vec<_>>());
            let product = |i: usize, j: usize| dot(points.row(i), points.row(j)).abs();
            let query =
                |i: usize| Query { vector: points.row(i), threshold: product(i, 107 - i), most: 200, known: &[] };
            for (i, found) in screen.search(&(0..108).map(query).collect::<Vec<_>>()).iter().enumerate() {
                for j in 0..108 {
                    let excess = product(i, j) - product(i, 107 - i);
                    assert!(if found.contains(&j) { excess > -0.01 } else { excess < 0.0 });
                }
            }
        }
    }
}
