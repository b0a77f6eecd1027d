//! What the clusters say about their subspaces and the noise.

use super::space::{mean, spread};
use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::principal::quick_principal;
use crate::base::linalg::{add_scaled, dot, first_largest, normalize, quantile, scale};
use serde::Serialize;

/// A subspace is fitted to at most this many of its points.
const MOST_FITTED: usize = 400;
/// A direction is signal if its energy is this many times the most that noise like the rest would reach.
const STANDS_OUT: f64 = 1.5;
/// The last few singular values of noise vary widely, so against a thin rest a direction must stand out more.
const THIN: f64 = 8.0;
/// With fewer degrees of freedom, the rest says too little about the noise.
const LEAST_FREEDOM: usize = 20;
/// Energies that fall by less than this factor from one to the next have no step between them.
const STEP: f64 = 2.0;
/// Energies that fall by more than this factor from the elbow to the floor are a tail, and no plateau of signal.
const TAIL: f64 = 8.0;

/// The subspace of one cluster.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Subspace {
    /// Its dimension.
    pub dimension: usize,
    /// An orthonormal basis, one vector a row, in the coordinates of the prepared points.
    pub basis: Vec<Vec<f64>>,
    /// Whether its points show where it ends. If not, they are too few or too noisy, and the dimension is a bound.
    pub clear: bool,
}

/// Each cluster's subspace if most are clear, and the noise level σ relative to signals of unit length.
/// Unless they were found as subspaces, they must end in a step to count as clear.
pub(super) fn describe(points: &Points, clusters: &[Vec<usize>], are_subspaces: bool) -> Result<(Vec<Subspace>, f64)> {
    let mut subspaces = Vec::new();
    let fitted: Vec<Points> = clusters.iter().map(|members| some_of(points, members)).collect();
    let bases = fitted.iter().map(basis).collect::<Result<Vec<_>>>()?;
    for (own, basis) in fitted.iter().zip(&bases) {
        let (dimension, room) = (basis.count(), own.count().min(own.dimension()));
        let weakest =
            basis.rows().last().map_or(0.0, |last| own.rows().map(|point| dot(point, last)).map(|x| x * x).sum());
        let rest = residuals(own, basis).iter().sum::<f64>() / room.saturating_sub(dimension).max(1) as f64;
        let clear = (1..room).contains(&dimension) && (weakest > TAIL * rest || are_subspaces && 2 * dimension <= room);
        subspaces.push(Subspace { dimension, basis: basis.rows().map(<[f64]>::to_vec).collect(), clear });
    }
    if 2 * subspaces.iter().filter(|subspace| subspace.clear).count() <= subspaces.len() {
        return Ok((Vec::new(), scatter(points, clusters)));
    }
    Ok((subspaces, noise(fitted.into_iter().zip(bases))))
}

/// The noise level if each cluster's signal is its mean direction.
pub(super) fn scatter(points: &Points, clusters: &[Vec<usize>]) -> f64 {
    noise(clusters.iter().map(|members| {
        let own = some_of(points, members);
        let mut direction = mean(&own);
        normalize(&mut direction);
        let basis = Points::from_fn(1, own.dimension(), |_, j| direction[j]);
        (own, basis)
    }))
}

fn some_of(points: &Points, members: &[usize]) -> Points {
    points.select(&spread(members.len(), MOST_FITTED).into_iter().map(|k| members[k]).collect::<Vec<_>>())
}

fn noise(clusters: impl Iterator<Item = (Points, Points)>) -> f64 {
    let (mut residual, mut freedom) = (0.0, 0.0);
    for (own, basis) in clusters {
        residual += residuals(&own, &basis).iter().sum::<f64>();
        freedom += ((own.count() - basis.count()) * (own.dimension() - basis.count())) as f64 / own.dimension() as f64;
    }
    // Scaling to unit length turned noise of energy σ² into the share σ²/(1 + σ²).
    let share = (residual / freedom.max(1e-3)).min(0.99);
    (share / (1.0 - share)).sqrt() + 0.0
}

/// A spectrum that glides into its floor has one of two causes. Some points may be noisier than others,
/// as short ones are once scaled, and weighting mends that. Or the noise is not white, as in real data,
/// and then the subspace ends at the elbow.
fn basis(points: &Points) -> Result<Points> {
    let plain = Spectrum::new(points)?;
    let Some(elbow) = plain.elbow() else { return Ok(plain.leading(plain.above_floor)) };
    let residuals = residuals(points, &plain.leading(elbow));
    let least = quantile(residuals.clone(), 0.5) / 100.0 + f64::EPSILON;
    let mut weighted = points.clone();
    weighted.rows_mut().zip(residuals).for_each(|(point, residual)| scale(point, 1.0 / (residual + least).sqrt()));
    let even = Spectrum::new(&weighted)?;
    let is_tail = |&elbow: &usize| even.energies[elbow] > TAIL * even.energies[even.above_floor];
    Ok(even.leading(even.elbow().filter(is_tail).unwrap_or(even.above_floor)))
}

/// The squared distance of each point from the span of an orthonormal basis.
fn residuals(points: &Points, basis: &Points) -> Vec<f64> {
    let residual = |point: &[f64]| {
        let mut rest = point.to_vec();
        basis.rows().for_each(|direction| add_scaled(&mut rest, -dot(point, direction), direction));
        dot(&rest, &rest)
    };
    points.rows().map(residual).collect()
}

struct Spectrum {
    /// The squares of the singular values that are not zero.
    energies: Vec<f64>,
    directions: Points,
    /// The largest singular value of m × n white noise of variance v is near (√m + √n)√v (Marchenko and
    /// Pastur). This is the last count at which a value stands out from those after it in that sense.
    above_floor: usize,
}

impl Spectrum {
    fn new(points: &Points) -> Result<Self> {
        let fitted = quick_principal(points, usize::MAX)?;
        let energies: Vec<f64> =
            fitted.singular_values.iter().map(|value| value * value).filter(|&energy| energy > 0.0).collect();
        let stands_out = |&d: &usize| {
            let (energy, m, n) = (energies[d..].iter().sum::<f64>(), points.count() - d, points.dimension() - d);
            let edge = (m as f64).sqrt() + (n as f64).sqrt();
            let is_exact = energy == 0.0 && m * n > 0;
            is_exact
                || m * n >= LEAST_FREEDOM
                    && energies[d - 1]
                        > (STANDS_OUT + THIN / m.min(n).pow(2) as f64) * edge * edge * energy / (m * n) as f64
        };
        let above_floor = (1..=energies.len()).rev().find(stands_out).unwrap_or(energies.len());
        Ok(Self { energies, directions: fitted.directions, above_floor })
    }

    fn leading(&self, count: usize) -> Points {
        self.directions.select(&(0..count).collect::<Vec<_>>())
    }

    /// If no step leads down to the floor, the count at which the log energies lie furthest below their chord.
    fn elbow(&self) -> Option<usize> {
        let end = self.above_floor;
        let floor = *self.energies.get(end).filter(|&floor| self.energies[end - 1] < STEP * floor)?;
        let slope = libm::log(floor / self.energies[0]) / end as f64;
        let below = self.energies[..end].iter().enumerate().map(|(k, &energy)| slope * k as f64 - libm::log(energy));
        Some(first_largest(below)).filter(|&elbow| elbow > 0)
    }
}
