//! Refines the labels of tracks that have gaps, three frames at a time.
//!
//! For a distant camera, the places of one body's marks in three frames lie on a flat of dimension three among their six
//! coordinates. Only tracks that are seen in all three take part, so nothing has to be guessed.

use crate::Points;
use crate::base::error::Result;
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::linalg::eigen::symmetric;
use crate::base::linalg::{add_scaled, binade, dot, first_largest, largest_magnitude, quantile, scale};
use crate::base::matrix::{picked, spread};

/// The three frames are this far apart. Wide steps show a motion clearly, and narrow ones serve short tracks.
const STEPS: [usize; 4] = [1, 2, 4, 7];
const MOST_TRIPLES: usize = 20;
const ROUNDS: usize = 16;
/// Four marks fit any flat, so three frames count only if each body has this many in them.
const LEAST_MARKS: usize = 5;
/// Added to squared misses, in units of the largest coordinate, so that an exact fit has a logarithm.
const EXACT: f64 = 1e-14;

/// The tracks that are seen in three frames, and their places there.
struct Triple {
    seen: Vec<usize>,
    places: Points,
}

impl Triple {
    fn all(tracks: &Points) -> Vec<Self> {
        let unit = binade(largest_magnitude(tracks.values()));
        let triple = |first: usize, step: usize| {
            let entry = |i: usize, k: usize| tracks.row(i)[2 * (first + step * (k / 2)) + k % 2] / unit;
            let seen: Vec<usize> = (0..tracks.count()).filter(|&i| (0..6).all(|k| !entry(i, k).is_nan())).collect();
            Self { places: Points::from_fn(seen.len(), 6, |i, k| entry(seen[i], k)), seen }
        };
        let firsts = |step: usize| spread((tracks.dimension() / 2).saturating_sub(2 * step), MOST_TRIPLES);
        STEPS.into_iter().flat_map(|step| firsts(step).into_iter().map(move |first| triple(first, step))).collect()
    }

    /// Each track's squared distance from the flat that fits best under these weights.
    fn misses(&self, weights: &[f64]) -> Result<Vec<f64>> {
        let mut centre = [0.0; 6];
        let total: f64 = weights.iter().sum();
        self.places.rows().zip(weights).for_each(|(place, weight)| add_scaled(&mut centre, weight / total, place));
        let offsets = Points::from_fn(self.seen.len(), 6, |i, k| self.places.row(i)[k] - centre[k]);
        let mut weighted = offsets.clone();
        weighted.rows_mut().zip(weights).for_each(|(offset, weight)| scale(offset, (weight / total).sqrt()));
        let across = symmetric(&weighted.transposed().gram())?.vectors.select(&[3, 4, 5]);
        Ok(offsets.inner_products(&across).rows().map(|miss| dot(miss, miss) + EXACT).collect())
    }

    /// The same for one body. It is fitted twice, so that the strangers among its tracks lose their say.
    fn misses_of(&self, body: usize, labels: &[usize], sureness: &[f64]) -> Result<Vec<f64>> {
        let mut weights: Vec<f64> = self.seen.iter().map(|&i| f64::from(labels[i] == body) * sureness[i]).collect();
        let misses = self.misses(&weights)?;
        let usual = quantile(misses.iter().zip(&weights).filter(|own| *own.1 > 0.0).map(|own| *own.0), 0.5);
        weights.iter_mut().zip(misses).for_each(|(weight, miss)| *weight /= miss + usual);
        self.misses(&weights)
    }
}

/// Gives each track to the body whose flats it misses least, and fits those again.
pub(super) fn refined(tracks: &Points, start: Vec<usize>) -> Result<Vec<usize>> {
    let bodies = cluster_count(&start);
    let triples = Triple::all(tracks);
    let mut labels = start.clone();
    let mut sureness = vec![1.0; labels.len()];
    for _ in 0..ROUNDS {
        let mut costs = Points::zeros(labels.len(), bodies);
        let mut counts = vec![0.0; labels.len()];
        for triple in &triples {
            let present = picked(&labels, &triple.seen);
            if (0..bodies).any(|body| present.iter().filter(|&&own| own == body).count() < LEAST_MARKS) {
                continue;
            }
            let misses: Vec<Vec<f64>> =
                (0..bodies).map(|body| triple.misses_of(body, &labels, &sureness)).collect::<Result<_>>()?;
            let least = |k: usize| misses.iter().map(|own| own[k]).fold(f64::MAX, f64::min);
            let noise = quantile((0..present.len()).map(least), 0.5);
            for (k, &i) in triple.seen.iter().enumerate() {
                costs.row_mut(i).iter_mut().zip(&misses).for_each(|(cost, own)| *cost += libm::log(own[k] + noise));
                counts[i] += 1.0;
            }
        }
        for (i, costs) in costs.rows().enumerate().filter(|own| counts[own.0] > 0.0) {
            labels[i] = first_largest(costs.iter().map(|cost| -cost));
            let odds: f64 = costs.iter().map(|cost| libm::exp(2.0 * (costs[labels[i]] - cost) / counts[i])).sum();
            sureness[i] = 1.0 / (odds * odds * odds);
        }
    }
    let labels = by_first_appearance(labels);
    Ok(if cluster_count(&labels) == bodies { labels } else { start })
}
