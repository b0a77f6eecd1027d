//! What the clusters say about their subspaces and the noise.

use super::report::{Subspace, Verdict};
use crate::base::error::Result;
use crate::base::linalg::principal::quick_principal;
use crate::base::linalg::{add_scaled, dot, first_largest, normalize, quantile, scale};
use crate::base::matrix::some_of;
use crate::{Matrix, Points};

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

/// Each cluster's subspace if most are clear, and the noise level σ relative to signals of unit length. Without
/// subspaces, a cluster's signal is its mean direction. `clusters` lists rows of the points.
pub(super) fn describe(
    points: &Matrix,
    sparse: bool,
    clusters: &[Vec<usize>],
    verdict: Verdict,
) -> Result<(Vec<Subspace>, f64)> {
    let (mut subspaces, mut about_subspaces, mut about_means) = (Vec::new(), Noise::default(), Noise::default());
    for members in clusters {
        let (mut own, columns) = points.mapped(&some_of(members, MOST_FITTED), sparse, |_, x| x).compact();
        own.rows_mut().for_each(normalize);
        let mut direction = own.mean();
        normalize(&mut direction);
        about_means.add(&own, &Points::from_fn(1, own.dimension(), |_, j| direction[j]));
        if verdict == Verdict::Groups {
            continue;
        }
        let basis = basis(&own)?;
        let (dimension, room) = (basis.count(), own.count().min(own.dimension()));
        let weakest =
            basis.rows().last().map_or(0.0, |last| own.rows().map(|point| dot(point, last)).map(|x| x * x).sum());
        let rest = about_subspaces.add(&own, &basis) / room.saturating_sub(dimension).max(1) as f64;
        // Unless they were found as subspaces, they must end in a step to count as clear.
        let is_thin = verdict == Verdict::Subspaces && 2 * dimension <= room;
        subspaces.push((basis, columns, (1..room).contains(&dimension) && (weakest > TAIL * rest || is_thin)));
    }
    if 2 * subspaces.iter().filter(|subspace| subspace.2).count() <= clusters.len() {
        return Ok((Vec::new(), about_means.level()));
    }
    let in_full = |(basis, columns, clear): (Points, Vec<usize>, bool)| {
        let mut rows = vec![vec![0.0; points.dimension()]; basis.count()];
        rows.iter_mut()
            .zip(basis.rows())
            .for_each(|(row, own)| columns.iter().zip(own).for_each(|(&j, &x)| row[j] = x));
        Subspace { dimension: rows.len(), basis: rows, clear }
    };
    Ok((subspaces.into_iter().map(in_full).collect(), about_subspaces.level()))
}

/// The energy that subspaces leave unexplained, and its degrees of freedom in points.
#[derive(Default)]
struct Noise {
    residual: f64,
    freedom: f64,
}

impl Noise {
    /// Adds a cluster, and gives its own residual.
    fn add(&mut self, own: &Points, basis: &Points) -> f64 {
        let residual = residuals(own, basis).iter().sum();
        self.freedom +=
            ((own.count() - basis.count()) * (own.dimension() - basis.count())) as f64 / own.dimension() as f64;
        self.residual += residual;
        residual
    }

    /// Scaling to unit length turned noise of energy σ² into the share σ²/(1 + σ²).
    fn level(&self) -> f64 {
        let share = (self.residual / self.freedom.max(1e-3)).min(0.99);
        (share / (1.0 - share)).sqrt() + 0.0
    }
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
