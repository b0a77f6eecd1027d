//! Prepares a user's points for the solver: checks them, projects and scales them as asked, and warns of odd ones.

use crate::base::error::{Result, fail};
use crate::base::linalg::principal::principal;
use crate::base::linalg::{binade, largest_magnitude, length, normalize};
use crate::{Points, Warning};
use std::collections::HashMap;

/// What is done to the points, in this order.
#[derive(Clone, Copy)]
pub(crate) struct Preparation {
    /// Project on this many leading singular directions.
    pub(crate) pca: Option<usize>,
    /// Add a constant coordinate.
    pub(crate) affine: bool,
    /// Scale to unit length.
    pub(crate) normalize: bool,
}

/// Points that are scaled so that their inner products neither overflow nor underflow.
pub(crate) struct Prepared {
    pub(crate) points: Points,
    /// The power of two by which unnormalised points were divided, or 1.
    pub(crate) unit: f64,
    /// What each point was divided by, up to a factor that is common to all.
    pub(crate) divisors: Vec<f64>,
    /// For each point, the first point of which it is a multiple. That is the point itself, unless it repeats an
    /// earlier one.
    pub(crate) originals: Vec<usize>,
    pub(crate) warnings: Vec<Warning>,
}

pub(crate) fn prepare(mut points: Points, steps: Preparation) -> Result<Prepared> {
    if points.count() < 2 {
        fail!("too-few-points", "There is only one point. Give at least two, one a row.");
    }
    let largest = largest_magnitude(points.values());
    if largest == 0.0 {
        fail!("all-zero", "Every value is zero, so no point has a direction. Check that the right columns were read.");
    }
    let mut warnings = Vec::new();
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

    let mut unit = 1.0;
    if !steps.normalize || steps.pca.is_some() || steps.affine {
        check_spread(&points, largest)?;
        unit = binade(largest);
        points.values_mut().iter_mut().for_each(|value| *value /= unit);
    }
    if let Some(rank) = steps.pca {
        let most = points.dimension().min(points.count());
        if rank > most {
            warnings.push(Warning::new(
                "rank-reduced",
                format!("These points span at most {most} dimensions, so PCA kept {most} and not {rank}."),
            ));
        }
        points = points.inner_products(&principal(&points, rank)?.directions);
    }
    if steps.affine {
        // A constant of the points' own size keeps the result independent of their units.
        let (constant, last) = (length(points.values()) / (points.count() as f64).sqrt(), points.dimension());
        points = Points::from_fn(points.count(), last + 1, |i, j| if j < last { points.row(i)[j] } else { constant });
    }
    let mut divisors = vec![1.0; points.count()];
    if steps.normalize {
        divisors = points.rows_mut().map(crate::base::linalg::to_unit_length).collect();
        unit = 1.0;
    }

    let originals = originals(&points);
    let (zeros, others): (Vec<usize>, Vec<usize>) =
        (0..points.count()).partition(|&i| largest_magnitude(points.row(i)) == 0.0);
    let repeats: Vec<usize> = others.into_iter().filter(|&i| originals[i] != i).collect();
    warnings.extend(Warning::about(
        "zero-points",
        &zeros,
        "All coordinates are zero",
        "Zero lies in every subspace, so its label means nothing. Remove such rows.",
    ));
    warnings.extend(Warning::about(
        "duplicate-points",
        &repeats,
        "A copy or multiple of an earlier point",
        "Copies explain each other and seek no other neighbour. Remove them unless the subspaces are lines.",
    ));
    Ok(Prepared { points, unit, divisors, originals, warnings })
}

/// Refuses points whose lengths differ so much that, at any common scale, some of their squares would overflow or
/// underflow.
fn check_spread(points: &Points, largest: f64) -> Result<()> {
    let too_short = |point: &[f64]| {
        let size = largest_magnitude(point);
        size > 0.0 && size / largest < 1e-60
    };
    if let Some(at) = points.rows().position(too_short) {
        fail!(
            "scale-range",
            "Point {} is over 1e60 times shorter than the longest. Scale the points to unit length, \
             without PCA, or bring them to one unit.",
            at + 1
        );
    }
    Ok(())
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
