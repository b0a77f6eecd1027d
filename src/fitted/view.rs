//! The coordinates in which a model compares points.

use super::products::Precision;
use crate::base::error::Result;
use crate::base::linalg::single::Panels;
use crate::base::linalg::{add_scaled, dot, length, normalize, orthonormalize};
use crate::base::matrix::all;
use crate::prepare::{Scaling, Space};
use crate::{Matrix, Points};
use serde::{Deserialize, Serialize};

/// A view has up to this many directions, which hold dozens of small subspaces.
const RANK: usize = 200;
/// Groups are found on this many directions, so that is where their neighbours are sought. Later ones are mostly noise.
const NEAR_RANK: usize = 50;
/// Very wide data gets fewer directions, so that they have about this many values in all.
const MOST_VALUES: usize = 2_000_000;

/// Scales points, projects them on their leading principal directions, and damps the strong ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct View {
    pub(super) scaling: Scaling,
    /// What is subtracted from each scaled point. It is empty for lines, and for sparse data, whose zeros it would fill.
    centre: Vec<f64>,
    /// One orthonormal direction a column.
    directions: Points,
    /// What the coordinate along each direction is multiplied by.
    gains: Vec<f64>,
    /// A first coordinate that all points share. It makes the angle between two places act as their distance.
    lift: f64,
    /// The number of leading coordinates, the lift included, in which neighbours are sought.
    pub(super) near: usize,
}

/// Points as a view sees them.
pub(super) struct Seen {
    /// At unit length.
    pub(super) points: Points,
    /// The share of each point's energy that lies outside the view's directions.
    pub(super) unseen: Vec<f64>,
}

impl View {
    /// The view of some cleaned points.
    pub(super) fn new(scaling: &Scaling, points: &Matrix) -> Result<Self> {
        let mut scaled = scaling.apply(points, &all(points.count()));
        let centre = if scaling.as_lines || scaled.is_sparse() { Vec::new() } else { scaled.as_points().mean() };
        scaled.change_rows(|row| add_scaled(row, -1.0, &centre));
        // At a rank near the number of points, all of them would be orthogonal to each other.
        let rank = (MOST_VALUES / points.dimension()).clamp(NEAR_RANK, RANK).min((points.count() * 3 / 5).max(3));
        let space = Space::new(scaled.clone(), rank, false)?;
        let mut directions = match scaled.is_sparse() {
            true => scaled.transposed_times(&space.coordinates).transposed(),
            false => Panels::new(&scaled.into_points().transposed()).products(&space.coordinates.transposed()),
        };
        orthonormalize(&mut directions);
        let gains = space.values.iter().map(|value| 1.0 / value.sqrt()).collect();
        let typical = length(space.weighted(rank, f64::sqrt).values()) / (points.count() as f64).sqrt();
        let (lift, near) = if scaling.as_lines { (0.0, RANK) } else { (typical.max(1e-100), NEAR_RANK) };
        let near = 1 + near.min(directions.count());
        Ok(Self { scaling: scaling.clone(), centre, directions: directions.transposed(), gains, lift, near })
    }

    /// The number of coordinates that it gives.
    pub(super) fn dimension(&self) -> usize {
        1 + self.gains.len()
    }

    pub(super) fn see(&self, cleaned: &Matrix, precision: Precision) -> Seen {
        let (mut scaled, mut energies) = (self.scaling.apply(cleaned, &all(cleaned.count())), Vec::new());
        scaled.change_rows(|row| {
            add_scaled(row, -1.0, &self.centre);
            energies.push(dot(row, row));
        });
        let along = match precision {
            Precision::Single if !scaled.is_sparse() => {
                Panels::new(&self.directions.transposed()).products(&scaled.into_points())
            }
            _ => scaled.times(&self.directions),
        };
        let weakest = self.gains[self.gains.len() - 1];
        let coordinate = |i: usize, k: usize| if k == 0 { self.lift } else { along.row(i)[k - 1] * self.gains[k - 1] };
        let mut points = Points::from_fn(along.count(), self.dimension(), coordinate);
        let unseen = points.rows_mut().zip(along.rows()).zip(energies).map(|((point, along), energy)| {
            let (outside, inside) = ((energy - dot(along, along)).max(0.0) * weakest * weakest, dot(point, point));
            normalize(point);
            // A point at the origin has no line, and gives 0/0 here, which `min` turns into 1.
            (outside / (outside + inside)).min(1.0)
        });
        Seen { unseen: unseen.collect(), points }
    }

    /// The leading coordinates of points that were seen, at unit length.
    pub(super) fn head(&self, points: &Points) -> Points {
        let mut head = Points::from_fn(points.count(), self.near, |i, k| points.row(i)[k]);
        head.rows_mut().for_each(normalize);
        head
    }

    /// Whether its parts fit each other, and points of this dimension.
    pub(super) fn is_sound(&self, dimension: usize) -> bool {
        [self.scaling.factors.len(), self.directions.count()] == [dimension; 2]
            && [0, dimension].contains(&self.centre.len())
            && self.gains.len() == self.directions.dimension()
            && (1..=self.dimension()).contains(&self.near)
    }
}
