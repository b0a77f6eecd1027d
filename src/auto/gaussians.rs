//! A mixture of Gaussians, as a smooth picture of the density of points in few dimensions.
//!
//! It is fitted by expectation-maximisation, and the Bayesian information criterion (BIC) says how many components it
//! needs (Fraley and Raftery).

use super::constants::CONSTANTS;
use crate::Points;
use crate::base::labels::cluster_count;
use crate::base::linalg::ascending;
use crate::base::matrix::all;
use crate::base::sparse::Sparse;
use libm::{exp, log};
use nalgebra::{Matrix3, Vector3};

/// Density can be estimated in this many dimensions. Points that have fewer are filled up with zeros.
pub(super) const DIMENSIONS: usize = 3;

/// The mixture only has to show where the points thin out, so a few steps of fitting are enough.
const STEPS: usize = 6;

#[derive(Clone, Copy, Default)]
pub(super) struct Component {
    /// The sum of the points' shares in it.
    pub(super) size: f64,
    centre: Vector3<f64>,
    /// The covariance matrix times the size.
    scatter: Matrix3<f64>,
}

impl Component {
    fn joined(&self, other: &Self) -> Self {
        let (size, apart) = (self.size + other.size, other.centre - self.centre);
        let share = other.size / size;
        let scatter = self.scatter + other.scatter + apart * apart.transpose() * (self.size * share);
        Self { size, centre: self.centre + apart * share, scatter }
    }

    /// The logarithm of the density at its centre, but for a constant.
    pub(super) fn peak(&self) -> f64 {
        log(self.size) - log((self.scatter / self.size).determinant()) / 2.0
    }
}

#[derive(Clone, Default)]
pub(super) struct Gaussians {
    pub(super) components: Vec<Component>,
    /// Each point's shares in the components, which add up to 1.
    pub(super) shares: Vec<Sparse>,
}

impl Gaussians {
    /// The mixture with the best BIC. It starts with a component for each of the `pieces`, and then tries fewer and fewer.
    pub(super) fn fit(points: &Points, pieces: &[usize]) -> Self {
        let parameters = (points.dimension() + 1) * (points.dimension() + 2) / 2;
        let price = CONSTANTS.component_price * parameters as f64 * log(points.count() as f64);
        let points: Vec<_> = points.rows().map(|row| Vector3::from_fn(|k, _| *row.get(k).unwrap_or(&0.0))).collect();
        let components = vec![Component::default(); cluster_count(pieces)];
        let mut own = Self { components, shares: pieces.iter().map(|&k| vec![(k, 1.0)]).collect() };
        let mut best = (f64::MIN, Self::default());
        loop {
            let mut likelihood = 0.0;
            for _ in 0..STEPS {
                own.maximise(&points);
                likelihood = own.expect(&points);
            }
            let score = likelihood - price * own.components.len() as f64;
            if score > best.0 {
                best = (score, own.clone());
            }
            // The search can stop once fewer components could not win even if they lost no more likelihood.
            if own.components.len() == 1 || likelihood - price < best.0 {
                return best.1;
            }
            own.join_some();
        }
    }

    /// Fits the components to the shares, and drops those that have none.
    fn maximise(&mut self, points: &[Vector3<f64>]) {
        self.components.fill(Component::default());
        for (&centre, shares) in points.iter().zip(&self.shares) {
            for &(k, size) in shares {
                self.components[k] = self.components[k].joined(&Component { size, centre, ..Component::default() });
            }
        }
        self.components.retain(|own| own.size > 0.0);
        // A few points say little about a shape, so each leans towards the mean shape as if three more points had that.
        let mean = self.components.iter().map(|own| own.scatter).sum::<Matrix3<f64>>() / points.len() as f64;
        for own in &mut self.components {
            let shape = (own.scatter + mean * 3.0) / (own.size + 3.0);
            let padding = CONSTANTS.roundness * shape.trace() + 1e-30;
            let ball = Matrix3::from_diagonal(&mean.diagonal().map(|used| if used > 0.0 { padding } else { 1.0 }));
            own.scatter = (shape + ball) * own.size;
        }
    }

    /// Shares each point out among the components, and gives the log likelihood of all points.
    fn expect(&mut self, points: &[Vector3<f64>]) -> f64 {
        let inverse = |own: &Component| (own.scatter / own.size).try_inverse().unwrap_or_default();
        let terms: Vec<_> = self.components.iter().map(|own| (own.peak(), own.centre, inverse(own))).collect();
        let (mut likelihood, mut logs) = (0.0, vec![0.0; terms.len()]);
        for (point, shares) in points.iter().zip(&mut self.shares) {
            for (own, (peak, centre, inverse)) in logs.iter_mut().zip(&terms) {
                *own = peak - (point - centre).dot(&(inverse * (point - centre))) / 2.0;
            }
            let most = logs.iter().copied().fold(f64::MIN, f64::max);
            shares.clear();
            shares.extend((0..logs.len()).filter(|&k| logs[k] > most - 10.0).map(|k| (k, exp(logs[k] - most))));
            let sum: f64 = shares.iter().map(|share| share.1).sum();
            shares.iter_mut().for_each(|share| share.1 /= sum);
            likelihood += most + log(sum);
        }
        likelihood
    }

    /// Gives the shares of a sixth of the components to others, at the least loss of likelihood.
    fn join_some(&mut self) {
        let (own, count) = (&self.components, self.components.len());
        let pairs: Vec<_> = (0..count).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
        let fit = |own: &Component| own.size * own.peak();
        let losses: Vec<_> =
            pairs.iter().map(|&(a, b)| fit(&own[a]) + fit(&own[b]) - fit(&own[a].joined(&own[b]))).collect();
        let (mut into, mut is_taken, mut left) = (all(count), vec![false; count], (count / 6).max(1));
        for (a, b) in ascending(&losses).into_iter().map(|k| pairs[k]) {
            if left > 0 && !is_taken[a] && !is_taken[b] {
                (into[a], is_taken[a], is_taken[b], left) = (b, true, true, left - 1);
            }
        }
        self.shares.iter_mut().flatten().for_each(|share| share.0 = into[share.0]);
    }
}
