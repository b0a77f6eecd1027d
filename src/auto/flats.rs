//! Coordinates in which flats that cross lie apart: how well each point fits each of many local flats.
//!
//! Two lines of a plane fill it between them, so no graph of the whole can tell them apart. Their patches can.

use crate::Points;
use crate::base::linalg::principal::quick_principal;
use crate::base::linalg::{ascending, dot, normalize, quantile};
use crate::base::matrix::spread;

/// The local flats.
const FLATS: usize = 100;
/// A patch has this share of the points, or enough to leave its flat some freedom.
const PATCH: usize = 16;
/// This share of all the distances from points to flats counts as a fit.
const FITTING: f64 = 0.2;

/// For unit points.
pub(super) fn preferences(points: &Points, dimension: usize) -> Points {
    let centres = spread(points.count(), FLATS);
    let size = (points.count() / PATCH).clamp(2 * dimension + 3, 2 * dimension + 40);
    let cosines = points.select(&centres).inner_products(points);
    let mut distances = Points::zeros(centres.len(), points.count());
    for (cosines, distances) in cosines.rows().zip(distances.rows_mut()) {
        let mut nearest = ascending(&cosines.iter().map(|cosine| -cosine.abs()).collect::<Vec<_>>());
        nearest.truncate(size);
        // A flat that cannot be fitted is fitted equally by all.
        let Ok(flat) = quick_principal(&points.select(&nearest), dimension) else { continue };
        for (distance, along) in distances.iter_mut().zip(points.inner_products(&flat.directions).rows()) {
            *distance = (1.0 - dot(along, along)).max(0.0).sqrt();
        }
    }
    let reach = quantile(distances.values().iter().copied(), FITTING) + 1e-6;
    let mut preferences =
        Points::from_fn(points.count(), centres.len(), |i, k| libm::exp(-distances.row(k)[i] / reach));
    preferences.rows_mut().for_each(normalize);
    preferences
}
