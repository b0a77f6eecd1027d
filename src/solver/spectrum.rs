//! The eigenvectors of the Gram matrix G = YᵀY, from which the dense methods get all their coefficients at once.

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::principal::{NEGLIGIBLE, scatter};
use crate::base::linalg::{dots, scale, tridiagonal, wide};
use crate::base::matrix::all;

/// G = V S² Vᵀ.
pub(super) struct Spectrum {
    /// The squared singular values. With more points than dimensions, those that are zero are left out.
    energies: Vec<f64>,
    /// V, with a row for each point.
    vectors: Points,
}

impl Spectrum {
    pub(super) fn new(points: &Points) -> Result<Self> {
        let is_wide = points.count() <= points.dimension();
        let eigen = tridiagonal::leading(if is_wide { points.gram() } else { scatter(points) }, usize::MAX)?;
        let exact = |&energy: &f64| if energy > NEGLIGIBLE * eigen.values[0] { energy } else { 0.0 };
        let mut energies: Vec<f64> = eigen.values.iter().map(exact).collect();
        if is_wide {
            return Ok(Self { energies, vectors: eigen.vectors.transposed() });
        }
        energies.truncate(energies.partition_point(|&energy| energy > 0.0).max(1));
        let mut directions = eigen.vectors.select(&all(energies.len()));
        for (direction, &energy) in directions.rows_mut().zip(&energies) {
            scale(direction, if energy > 0.0 { 1.0 / energy.sqrt() } else { 0.0 });
        }
        Ok(Self { energies, vectors: points.inner_products(&directions) })
    }

    /// Row `i` of f(G), which has the eigenvectors of G, and f of its eigenvalues.
    pub(super) fn row(&self, i: usize, f: impl Fn(f64) -> f64) -> Vec<f64> {
        // The eigenvectors that were left out all have the eigenvalue 0, and together they give f(0) (I − V Vᵀ).
        let rest = if self.energies.len() < self.vectors.count() { f(0.0) } else { 0.0 };
        let own: Vec<f64> = self.vectors.row(i).iter().zip(&self.energies).map(|(x, &e)| x * (f(e) - rest)).collect();
        let mut row = vec![0.0; self.vectors.count()];
        wide(
            #[inline(always)]
            || dots(&own, |j| self.vectors.row(j), &mut row),
        );
        row[i] += rest;
        row
    }
}
