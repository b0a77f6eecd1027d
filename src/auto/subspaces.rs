//! What the clusters say about their subspaces and the noise.

use crate::Points;
use crate::error::Result;
use crate::linalg::normalize;
use crate::linalg::principal::principal;
use serde::Serialize;

/// A subspace is fitted to at most this many of its points.
const MOST_FITTED: usize = 400;
/// A direction is signal if its energy is this many times the most that noise like the rest would reach.
const STANDS_OUT: f64 = 1.5;
/// The last few singular values of noise vary widely, so against a thin rest a direction must stand out more.
const THIN: f64 = 8.0;
/// With fewer degrees of freedom, the rest says too little about the noise.
const LEAST_FREEDOM: usize = 20;

/// The subspace of one cluster.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Subspace {
    /// Its dimension.
    pub dimension: usize,
    /// An orthonormal basis, one vector a row, in the coordinates of the prepared points.
    pub basis: Vec<Vec<f64>>,
}

/// Each cluster's subspace, and the noise level σ relative to signals of unit length.
///
/// The largest singular value of m × n white noise of variance v is near (√m + √n)√v (Marchenko and
/// Pastur). The dimension is the last at which a value stands out from those after it in that sense.
pub(super) fn describe(points: &Points, clusters: &[Vec<usize>]) -> Result<(Vec<Subspace>, f64)> {
    let (mut subspaces, mut residual, mut freedom) = (Vec::new(), 0.0, 0);
    for members in clusters {
        let mut own =
            points.select(&members.iter().copied().step_by(members.len().div_ceil(MOST_FITTED)).collect::<Vec<_>>());
        own.rows_mut().for_each(normalize);
        let fitted = principal(&own, usize::MAX)?;
        let energies: Vec<f64> =
            fitted.singular_values.iter().map(|value| value * value).filter(|&energy| energy > 0.0).collect();
        let rest = |d: usize| (energies[d..].iter().sum::<f64>(), own.count() - d, own.dimension() - d);
        let stands_out = |&d: &usize| {
            let (energy, m, n) = rest(d);
            let edge = (m as f64).sqrt() + (n as f64).sqrt();
            let is_exact = energy == 0.0 && m * n > 0;
            is_exact
                || m * n >= LEAST_FREEDOM
                    && energies[d - 1]
                        > (STANDS_OUT + THIN / m.min(n).pow(2) as f64) * edge * edge * energy / (m * n) as f64
        };
        let dimension = (1..=energies.len()).rev().find(stands_out).unwrap_or(energies.len());
        let (energy, m, n) = rest(dimension);
        (residual, freedom) = (residual + energy, freedom + m * n);
        subspaces.push(Subspace {
            dimension,
            basis: fitted.directions.rows().take(dimension).map(<[f64]>::to_vec).collect(),
        });
    }
    // Scaling to unit length turned noise of energy σ² into the share σ²/(1 + σ²).
    let share = (points.dimension() as f64 * residual / freedom.max(1) as f64).min(0.99);
    Ok((subspaces, (share / (1.0 - share)).sqrt() + 0.0))
}
