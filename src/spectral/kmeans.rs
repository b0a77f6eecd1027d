//! Seeded k-means with restarts: greedy k-means++ starts, then Lloyd's iteration.

use crate::Points;
use crate::base::linalg::{add_scaled, dot, dots, first_largest, largest_magnitude, scale, squared_distance, wide};
use crate::base::random::{Random, Stream};

const RESTARTS: usize = 10;
/// The distances between up to this many points are kept for the starts (200 MB).
const MOST_KEPT: usize = 5000;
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
    // With hundreds of clusters, each point is drawn as a start several times, so all distances are computed once.
    let is_repeated = RESTARTS * count * trials(count) > 2 * points.count() && points.count() <= MOST_KEPT;
    let kept = is_repeated.then(|| points.squared_distances());
    let mut run = || lloyd(points, starts(points, count, &mut random, kept.as_ref()));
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
    lloyd(points, starts(points, count, random, None))
}

fn trials(count: usize) -> usize {
    2 + count.ilog2() as usize / 2
}

/// Greedy k-means++: for each centre, draws a few points with probability in proportion to their squared distance from
/// the centres so far, and keeps the one that lowers the inertia most. `kept` has the squared distances between all
/// points, if they are known. It gives the centres, and the nearest of each point.
fn starts(points: &Points, count: usize, random: &mut Random, kept: Option<&Points>) -> (Points, Vec<usize>) {
    let distances_with = |centre: usize, nearest: &[f64]| -> Vec<f64> {
        let mut own = nearest.to_vec();
        match kept {
            Some(kept) => own.iter_mut().zip(kept.row(centre)).for_each(|(own, x)| *own = x.min(*own)),
            None => wide(
                #[inline(always)]
                || {
                    for (own, point) in own.iter_mut().zip(points.rows()) {
                        *own = squared_distance(point, points.row(centre)).min(*own);
                    }
                },
            ),
        }
        own
    };
    let (mut chosen, mut labels) = (vec![random.below(points.count())], vec![0; points.count()]);
    let mut nearest = distances_with(chosen[0], &vec![f64::INFINITY; points.count()]);
    while chosen.len() < count {
        let mut trials: Vec<(usize, Vec<f64>)> = (0..trials(count))
            .map(|_| {
                let drawn = random.in_proportion(&nearest);
                (drawn, distances_with(drawn, &nearest))
            })
            .collect();
        let best = trials.swap_remove(first_largest(trials.iter().map(|trial| -trial.1.iter().sum::<f64>())));
        (0..labels.len()).filter(|&i| best.1[i] < nearest[i]).for_each(|i| labels[i] = chosen.len());
        chosen.push(best.0);
        nearest = best.1;
    }
    (points.select(&chosen), labels)
}

/// Each point's nearest centre, which has the largest xᵀc − ½cᵀc. A centre cannot be the nearest if it is more than twice
/// as far from the point's `guess` as the point is (Elkan), so most are never tried.
fn nearest_centres(points: &Points, centres: &Points, guesses: &[usize]) -> Vec<usize> {
    let offsets: Vec<f64> = centres.rows().map(|centre| dot(centre, centre) / 2.0).collect();
    let (apart, largest) = (centres.squared_distances(), largest_magnitude(&offsets));
    let (mut labels, mut rivals, mut products) = (guesses.to_vec(), Vec::new(), Vec::new());
    wide(
        #[inline(always)]
        || {
            for (point, label) in points.rows().zip(&mut labels) {
                // The margin is far more than rounding error, so the result is that of trying all.
                let reach = 4.001 * squared_distance(point, centres.row(*label)) + 1e-6 * largest;
                rivals.clear();
                rivals.extend((0..offsets.len()).zip(apart.row(*label)).filter(|own| *own.1 <= reach).map(|own| own.0));
                products.resize(rivals.len(), 0.0);
                dots(point, |k| centres.row(rivals[k]), &mut products);
                *label = rivals[first_largest(products.iter().zip(&rivals).map(|(x, &k)| x - offsets[k]))];
            }
        },
    );
    labels
}

fn lloyd(points: &Points, (mut centres, mut labels): (Points, Vec<usize>)) -> Partition {
    let mut converged = false;
    for round in 0..MAX_ROUNDS {
        let assigned = nearest_centres(points, &centres, &labels);
        converged = round > 0 && assigned == labels;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn skipping_far_centres_changes_no_label() {
        let mut random = Random::new(1, Stream::Noise);
        for (dimension, offset) in [(1, 0.0), (2, 0.0), (11, 0.0), (2, 1e7)] {
            // Small whole numbers tie often, and far from the origin rounding decides.
            let mut draw = |count| Points::from_fn(count, dimension, |_, _| offset + 0.1 * random.below(9) as f64);
            let (points, centres) = (draw(300), draw(20));
            let nearest = |point| first_largest(centres.rows().map(|own| dot(point, own) - dot(own, own) / 2.0));
            let expected: Vec<usize> = points.rows().map(nearest).collect();
            for guesses in [&expected, &vec![7; 300]] {
                assert_eq!(nearest_centres(&points, &centres, guesses), expected);
            }
        }
    }
}
