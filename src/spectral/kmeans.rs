//! Seeded k-means with restarts: greedy k-means++ starts, then Lloyd's iteration.

use crate::Points;
use crate::base::linalg::{add_scaled, dot, first_largest, scale, squared_distance, wide};
use crate::base::matrix::all;
use crate::base::random::{Random, Stream};

const RESTARTS: usize = 10;
/// Distances that the starts may need again are kept, up to this many (200 MB).
const MOST_KEPT: usize = 25_000_000;
const MAX_ROUNDS: usize = 300;

pub(crate) struct Partition {
    pub(crate) labels: Vec<usize>,
    /// False if the bound on rounds was reached.
    pub(super) converged: bool,
    pub(crate) inertia: f64,
}

/// The best of several runs, by inertia (the sum of squared distances to the centres). There must be at least `count`
/// points.
pub(crate) fn kmeans(points: &Points, count: usize, seed: u32) -> Partition {
    let mut random = Random::new(seed, Stream::KMeans);
    // With hundreds of clusters, each point is drawn as a start several times.
    let is_repeated = RESTARTS * count * trials(count) > 2 * points.count();
    let mut kept = vec![Vec::new(); if is_repeated { points.count().min(MOST_KEPT / points.count()) } else { 0 }];
    let mut run = || lloyd(points, starts(points, count, &mut random, &mut kept));
    let mut best = run();
    for _ in 1..RESTARTS {
        let partition = run();
        if partition.inertia < best.inertia {
            best = partition;
        }
    }
    best
}

/// One run.
pub(crate) fn once(points: &Points, count: usize, random: &mut Random) -> Partition {
    lloyd(points, starts(points, count, random, &mut []))
}

fn trials(count: usize) -> usize {
    2 + count.ilog2() as usize / 2
}

/// Greedy k-means++: for each centre, draws a few points with probability in proportion to their squared distance from
/// the centres so far, and keeps the one that lowers the inertia most. `kept` has room for the squared distances from
/// the first so many points.
fn starts(points: &Points, count: usize, random: &mut Random, kept: &mut [Vec<f64>]) -> Points {
    let mut distances_with = |centre: usize, nearest: &[f64]| -> Vec<f64> {
        let mut spare = Vec::new();
        let own = kept.get_mut(centre).unwrap_or(&mut spare);
        if own.is_empty() {
            own.resize(points.count(), 0.0);
            wide(
                #[inline(always)]
                || {
                    for (distance, point) in own.iter_mut().zip(points.rows()) {
                        *distance = squared_distance(point, points.row(centre));
                    }
                },
            );
        }
        own.iter().zip(nearest).map(|(distance, &x)| distance.min(x)).collect()
    };
    let mut chosen = vec![random.below(points.count())];
    let mut nearest = distances_with(chosen[0], &vec![f64::INFINITY; points.count()]);
    while chosen.len() < count {
        let mut trials: Vec<(usize, Vec<f64>)> = (0..trials(count))
            .map(|_| {
                let drawn = random.in_proportion(&nearest);
                (drawn, distances_with(drawn, &nearest))
            })
            .collect();
        let best = trials.swap_remove(first_largest(trials.iter().map(|trial| -trial.1.iter().sum::<f64>())));
        chosen.push(best.0);
        nearest = best.1;
    }
    points.select(&chosen)
}

fn lloyd(points: &Points, mut centres: Points) -> Partition {
    let mut labels = Vec::new();
    let mut converged = false;
    for _ in 0..MAX_ROUNDS {
        let offsets: Vec<f64> = centres.rows().map(|centre| dot(centre, centre) / 2.0).collect();
        let nearest = |products: &[f64]| first_largest(products.iter().zip(&offsets).map(|(x, offset)| x - offset));
        let of_block =
            |rows: &[usize]| points.select(rows).inner_products(&centres).rows().map(nearest).collect::<Vec<_>>();
        let assigned: Vec<usize> = all(points.count()).chunks(64).flat_map(of_block).collect();
        converged = assigned == labels;
        if converged {
            break;
        }
        labels = assigned;
        let mut sizes = vec![0.0; centres.count()];
        let mut sums = Points::zeros(centres.count(), centres.dimension());
        for (point, &label) in points.rows().zip(&labels) {
            sizes[label] += 1.0;
            add_scaled(sums.row_mut(label), 1.0, point);
        }
        // A centre that has lost all its points stays where it is, and may win some back.
        for (k, &size) in sizes.iter().enumerate().filter(|entry| *entry.1 > 0.0) {
            scale(sums.row_mut(k), 1.0 / size);
            centres.row_mut(k).copy_from_slice(sums.row(k));
        }
    }
    let inertia = points.rows().zip(&labels).map(|(point, &k)| squared_distance(point, centres.row(k))).sum();
    Partition { labels, converged, inertia }
}
