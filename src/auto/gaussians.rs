//! A mixture of Gaussians, fitted by expectation-maximisation. It finds clusters that are long, or of unequal widths.

use super::neighbours::fading;
use crate::Points;
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::linalg::{dot, first_largest, scale};
use crate::base::matrix::some_of;
use libm::log;
use nalgebra::DMatrix;

const STEPS: usize = 10;
/// Mixtures are fitted to this many points, in this many directions.
const SAMPLE: usize = 600;
const RANK: usize = 8;
/// This share of the clusters' mean variance is added in every direction, so that equal values do not make one flat.
const ROUNDNESS: f64 = 0.01;

struct Gaussian {
    centre: Vec<f64>,
    /// The inverse of the covariance's Cholesky factor.
    whitening: Points,
    /// The logarithm of its share of the points, and of its density at the centre, but for a constant.
    peak: f64,
}

/// The Gaussians for each point's `shares` in them. Both have a column for each point.
fn fitted(columns: &Points, shares: &Points) -> Vec<Gaussian> {
    let (dimension, count) = (columns.count(), columns.dimension() as f64);
    let moments = |shares: &[f64]| {
        let size = shares.iter().sum::<f64>() + 1e-9;
        let centre: Vec<f64> = columns.rows().map(|column| dot(column, shares) / size).collect();
        let mut offsets = columns.clone();
        let roots: Vec<f64> = shares.iter().map(|share| share.sqrt()).collect();
        for (column, mean) in offsets.rows_mut().zip(&centre) {
            column.iter_mut().zip(&roots).for_each(|(x, root)| *x = (*x - mean) * root);
        }
        (size, centre, DMatrix::from_row_slice(dimension, dimension, offsets.gram().values()))
    };
    let all: Vec<_> = shares.rows().map(moments).collect();
    let mean = all.iter().fold(DMatrix::zeros(dimension, dimension), |sum, own| sum + &own.2) / count;
    let padding = DMatrix::identity(dimension, dimension) * (ROUNDNESS * mean.trace() / dimension as f64 + 1e-30);
    // A few points say little about a shape, so each leans towards the mean shape, as if some more points had that.
    let leaning = 2.0 * dimension as f64;
    let gaussian = |(size, centre, scatter): (f64, Vec<f64>, DMatrix<f64>)| {
        let covariance = (scatter + &mean * leaning) / (size + leaning) + &padding;
        let mut inverse = DMatrix::identity(dimension, dimension);
        covariance.cholesky().inspect(|factor| _ = factor.l().solve_lower_triangular_mut(&mut inverse));
        let peak = log(size / count) + inverse.diagonal().iter().map(|&x| log(x)).sum::<f64>();
        Gaussian { centre, whitening: Points::from_fn(dimension, dimension, |a, b| inverse[(a, b)]), peak }
    };
    all.into_iter().map(gaussian).collect()
}

/// The logarithm of each Gaussian's density, with a column for each point.
fn densities(columns: &Points, mixture: &[Gaussian]) -> Points {
    let mut logs = Points::from_fn(mixture.len(), columns.dimension(), |k, _| mixture[k].peak);
    for (logs, own) in logs.rows_mut().zip(mixture) {
        for (along, direction) in own.whitening.times(columns).rows().zip(own.whitening.rows()) {
            let centre = dot(direction, &own.centre);
            logs.iter_mut().zip(along).for_each(|(log, x)| *log -= (x - centre) * (x - centre) / 2.0);
        }
    }
    logs
}

/// The leading coordinates of all points and of some, with a column for each point.
pub(super) struct Sample {
    all: Points,
    some: Points,
}

impl Sample {
    pub(super) fn new(points: &Points) -> Self {
        let rank = points.dimension().min(RANK).min(points.count() / 12 + 1);
        let all = Points::from_fn(rank, points.count(), |k, i| points.row(i)[k]);
        let columns: Vec<Vec<f64>> = all.rows().map(|column| some_of(column, SAMPLE)).collect();
        Self { some: Points::from_fn(rank, columns[0].len(), |k, i| columns[k][i]), all }
    }

    /// Fits a mixture that starts from some labels, and gives each point's likeliest component.
    pub(super) fn cut(&self, labels: &[usize]) -> Vec<usize> {
        let labels = by_first_appearance(some_of(labels, SAMPLE));
        let start = Points::from_fn(cluster_count(&labels), labels.len(), |k, i| f64::from(labels[i] == k));
        let mut mixture = fitted(&self.some, &start);
        for _ in 0..STEPS {
            let mut shares = densities(&self.some, &mixture).transposed();
            for own in shares.rows_mut() {
                let most = own[first_largest(own.iter().copied())];
                own.iter_mut().for_each(|x| *x = fading(most - *x));
                scale(own, 1.0 / own.iter().sum::<f64>());
            }
            mixture = fitted(&self.some, &shares.transposed());
        }
        let densities = densities(&self.all, &mixture).transposed();
        by_first_appearance(densities.rows().map(|own| first_largest(own.iter().copied())))
    }
}
