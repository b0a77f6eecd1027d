//! Prepares a user's points for the solver: checks them, projects and scales them as asked, and warns of odd ones.

mod fourier;
mod projection;
mod scaling;
mod scattering;
mod space;

pub(crate) use projection::Projection;
pub(crate) use scaling::{Cleaning, Scaling, Wild};
pub(crate) use scattering::Scattering;
pub(crate) use space::Space;

use crate::base::error::{Result, fail};
use crate::base::linalg::{binade, largest_magnitude, normalize, to_unit_length};
use crate::{Matrix, Points, Warning};
use std::collections::HashMap;
use std::sync::Arc;

/// Checks the points, and projects them if that is asked for. Otherwise they keep their storage.
pub(crate) fn projected(
    points: Arc<Matrix>,
    pca: Option<usize>,
    affine: bool,
    warnings: &mut Vec<Warning>,
) -> Result<(Arc<Matrix>, Projection)> {
    if points.count() < 2 {
        fail!("too-few-points", "There is only one point. Give at least two, one a row.");
    }
    let sizes = points.sizes();
    let largest = largest_magnitude(&sizes);
    if largest == 0.0 {
        fail!("all-zero", "Every value is zero, so no point has a direction. Check that the right columns were read.");
    }
    if points.count() == 2 {
        warnings.push(Warning::new(
            "few-points",
            "With two points each can only use the other, which says little. Give more points than the \
             dimension of each subspace.",
        ));
    }
    if !(1e-100..1e100).contains(&largest) {
        warnings.push(Warning::new(
            "extreme-scale",
            format!("The largest value is {largest:.1e}. The points were rescaled exactly; check their units."),
        ));
    }
    let (points, projection) = if pca.is_some() || affine {
        let most = points.dimension().min(points.count());
        warnings.extend(pca.filter(|&rank| rank > most).map(|rank| {
            let message = format!("These points span at most {most} dimensions, so PCA kept {most} and not {rank}.");
            Warning::new("rank-reduced", message)
        }));
        let (points, projection) = Projection::new(dense(points)?, unit_of(&sizes)?, pca, affine)?;
        (Arc::new(Matrix::from(points)), projection)
    } else {
        (points, Projection::NONE)
    };
    let zeros: Vec<usize> =
        points.sizes().iter().enumerate().filter(|entry| *entry.1 == 0.0).map(|entry| entry.0).collect();
    warnings.extend(Warning::about(
        "zero-points",
        &zeros,
        "All coordinates are zero",
        "Zero lies in every subspace, so its label means nothing. Remove such rows.",
    ));
    Ok((points, projection))
}

/// The points in double precision with all their zeros, if those are not too many.
pub(crate) fn dense(points: Arc<Matrix>) -> Result<Points> {
    const MOST_FILLED_IN: f64 = if cfg!(target_arch = "wasm32") { 6e7 } else { 2e8 };
    let (count, dimension) = (points.count(), points.dimension());
    if points.is_sparse() && count as f64 * dimension as f64 > MOST_FILLED_IN {
        fail!(
            "too-large",
            "With their zeros these {count} × {dimension} values are too many. Only the method auto, without pca and \
             affine, works on sparse data as it is. Use that, or fewer columns."
        );
    }
    Ok(Arc::try_unwrap(points).map_or_else(|shared| shared.as_points().into_owned(), Matrix::into_points))
}

/// Points that are scaled so that their inner products neither overflow nor underflow.
pub(crate) struct Prepared {
    pub(crate) points: Points,
    /// The power of two by which unnormalised points were divided, or 1.
    pub(crate) unit: f64,
    /// For each point, the first point of which it is a multiple. That is the point itself, unless it repeats an
    /// earlier one.
    pub(crate) originals: Vec<usize>,
}

/// Makes projected points ready for the solver, and scales them to unit length if that is asked for.
pub(crate) fn prepare(
    points: Arc<Matrix>,
    projection: &Projection,
    normalize: bool,
    warnings: &mut Vec<Warning>,
) -> Result<Prepared> {
    let (sizes, mut points, mut unit) = (points.sizes(), dense(points)?, projection.unit);
    if normalize {
        points.rows_mut().for_each(|point| _ = to_unit_length(point));
        unit = 1.0;
    } else if *projection == Projection::NONE {
        unit = unit_of(&sizes)?;
        points.values_mut().iter_mut().for_each(|value| *value /= unit);
    }
    let originals = originals(&points);
    let repeats: Vec<usize> = (0..points.count()).filter(|&i| originals[i] != i && sizes[i] > 0.0).collect();
    warnings.extend(Warning::about(
        "duplicate-points",
        &repeats,
        "A copy or multiple of an earlier point",
        "Copies explain each other and seek no other neighbour. Remove them unless the subspaces are lines.",
    ));
    Ok(Prepared { points, unit, originals })
}

/// The power of two that brings points of these sizes near 1. It refuses sizes that differ so much that, at any common
/// scale, some of their squares would overflow or underflow.
fn unit_of(sizes: &[f64]) -> Result<f64> {
    let largest = largest_magnitude(sizes);
    if let Some(at) = sizes.iter().position(|&size| size > 0.0 && size / largest < 1e-60) {
        fail!(
            "scale-range",
            "Point {} is over 1e60 times shorter than the longest. Scale the points to unit length, \
             without PCA, or bring them to one unit.",
            at + 1
        );
    }
    Ok(binade(largest))
}

/// For each point, the first point with the same direction, up to sign. Directions are rounded to a grid of 2⁻³⁶ first,
/// so that rounding error does not separate a point from its multiples.
fn originals(points: &Points) -> Vec<usize> {
    let mut first_with: HashMap<u64, usize> = HashMap::new();
    let mut direction = vec![0.0; points.dimension()];
    let mut originals = Vec::with_capacity(points.count());
    for (i, point) in points.rows().enumerate() {
        direction.copy_from_slice(point);
        normalize(&mut direction);
        let sign = direction.iter().find(|x| x.abs() > 1e-6).map_or(1.0, |x| x.signum());
        // The offset keeps round numbers, which are common, away from the borders between the grid's cells.
        let cells = direction.iter().map(|x| (sign * x * (1u64 << 36) as f64 + 1e11 + 0.37) as i64 as u64);
        let hash = cells.fold(0, |hash: u64, cell| (hash ^ hash >> 29 ^ cell).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        originals.push(*first_with.entry(hash).or_insert(i));
    }
    originals
}
