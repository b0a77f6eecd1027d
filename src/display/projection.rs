//! Orthogonal projections of the data to three dimensions, and of the embedding to two.

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::principal::{principal, scatter};
use crate::base::linalg::{add_scaled, eigen, normalize, scale, to_unit_length};
use crate::synthetic::Sample;

/// Points and subspaces in three dimensions.
#[derive(Clone, Debug)]
pub struct Projection {
    /// Three coordinates for each point.
    pub points: Points,
    /// For each group, the three semi-axes of an ellipsoid, longest first. It is the image of the
    /// subspace's unit sphere, so a line has one non-zero axis and a plane two.
    pub ellipsoids: Vec<[[f64; 3]; 3]>,
}

/// Shows a draw with its true subspaces.
///
/// Principal components would show only what the subspaces share. The span of one basis vector
/// from each shows three of them as lines that meet at the angle whose cosine is the affinity.
///
/// # Errors
/// If the eigensolver reaches its bound.
pub fn project_sample(sample: &Sample) -> Result<Projection> {
    let depth = sample.bases.iter().map(Points::count).max().unwrap_or(0).min(3);
    let vectors = (0..depth).flat_map(|k| sample.bases.iter().filter(move |b| k < b.count()).map(move |b| b.row(k)));
    let vectors: Vec<&[f64]> = vectors.take(sample.bases.len().max(3)).collect();
    let axes = axes(&Points::from_rows(&vectors)?, true)?;
    let ellipsoids = sample.bases.iter().map(|basis| ellipsoid(&basis.inner_products(&axes), 1.0));
    Ok(Projection { points: sample.points.inner_products(&axes), ellipsoids: ellipsoids.collect::<Result<_>>()? })
}

/// Shows any points, at unit length, along their three leading directions, with an ellipsoid fitted to each group. Points of
/// up to three coordinates are shown as they are, at a scale at which the longest has unit length.
///
/// # Errors
/// If the eigensolver reaches its bound.
pub fn project(points: &Points, groups: &[usize]) -> Result<Projection> {
    let mut unit = points.clone();
    let lengths: Vec<f64> = unit.rows_mut().map(to_unit_length).collect();
    let longest = lengths.iter().copied().fold(f64::MIN_POSITIVE, f64::max).min(f64::MAX);
    for (point, length) in unit.rows_mut().zip(lengths).filter(|_| points.dimension() <= 3) {
        scale(point, (length / longest).min(1.0));
    }
    let sample = unit.select(&(0..unit.count()).step_by(unit.count().div_ceil(400)).collect::<Vec<_>>());
    let points = unit.inner_products(&axes(&sample, false)?);
    // The factor is 2 because points spread evenly on a circle of radius r have the variance r²/2 along each axis.
    let fitted = |group: &Vec<usize>| ellipsoid(&points.select(group), 2.0 / group.len().max(1) as f64);
    let ellipsoids = super::members(groups).iter().map(fitted).collect::<Result<_>>()?;
    Ok(Projection { points, ellipsoids })
}

/// The three axes of the view. An axis is zero if the points span fewer dimensions.
///
/// Subspaces of equal affinity give equal singular values, and then the axes are arbitrary and jump about. `steady`
/// prevents that by weighting the rows slightly differently.
fn axes(points: &Points, steady: bool) -> Result<Points> {
    let dimension = points.dimension();
    if dimension <= 3 {
        return Ok(Points::from_fn(3, dimension, |i, j| f64::from(i == j)));
    }
    let mut weighted = points.clone();
    if steady {
        weighted.rows_mut().enumerate().for_each(|(k, row)| scale(row, 1.0 / (1.0 + 0.1 * k as f64)));
    }
    let mut leading = principal(&weighted, 3)?.directions;
    for (k, direction) in leading.rows_mut().enumerate() {
        scale(direction, crate::base::linalg::dot(direction, points.row(k)).signum());
    }
    Ok(Points::from_fn(3, dimension, |i, j| if i < leading.count() { leading.row(i)[j] } else { 0.0 }))
}

fn ellipsoid(vectors: &Points, factor: f64) -> Result<[[f64; 3]; 3]> {
    let eigen = eigen::symmetric(&scatter(vectors))?;
    Ok(std::array::from_fn(|k| {
        std::array::from_fn(|j| eigen.vectors.row(k)[j] * (factor * eigen.values[k]).max(0.0).sqrt())
    }))
}

/// Draws the spectral embedding in the plane. The embedding's own axes are arbitrary, so each cluster's mean direction
/// becomes one spoke of a star, in the order of the clusters' colours. A point between clusters then lies between
/// spokes, and a point that the graph links to no cluster lies at the centre.
pub fn flatten_embedding(embedding: &Points, colours: &[usize]) -> Vec<[f64; 2]> {
    let mut spokes = Points::zeros(2, embedding.dimension());
    let clusters: Vec<_> = super::members(colours).into_iter().filter(|members| !members.is_empty()).collect();
    for (k, members) in clusters.iter().enumerate() {
        let mut mean = vec![0.0; embedding.dimension()];
        members.iter().for_each(|&i| add_scaled(&mut mean, 1.0, embedding.row(i)));
        normalize(&mut mean);
        let (sine, cosine) = libm::sincos(std::f64::consts::TAU * k as f64 / clusters.len() as f64);
        add_scaled(spokes.row_mut(0), sine, &mean);
        add_scaled(spokes.row_mut(1), -cosine, &mean);
    }
    embedding.inner_products(&spokes).rows().map(|row| [row[0], row[1]]).collect()
}
