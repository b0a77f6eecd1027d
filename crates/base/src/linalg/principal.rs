//! PCA without centring: the leading singular directions of a set of points. Subspaces pass through the origin, and
//! subtracting the mean would move them off it.

use super::eigen::{self, Eigenpairs};
use super::iterative::{self, Lanes, Operator, PANEL};
use super::{length, normalize, orthonormalize, tridiagonal};
use crate::Points;
use crate::error::{Result, fail};
use crate::random::{Random, Stream};

/// The truncated SVD, Y ≈ U S Vᵀ, of a matrix with one point a row.
pub struct Principal {
    /// S, from the largest down. Directions that hold only rounding error have 0.
    pub singular_values: Vec<f64>,
    /// Vᵀ: one direction a row, or zeros where the singular value is 0.
    pub directions: Points,
}

/// Below this share of the largest, an eigenvalue of the Gram matrix is rounding error.
pub const NEGLIGIBLE: f64 = 1e-14;

/// The leading directions, at most `rank` of them. The squares of the coordinates must neither overflow nor underflow.
pub fn principal(points: &Points, rank: usize) -> Result<Principal> {
    principal_by(points, rank, |gram, rank| leading(&gram, rank))
}

/// The same by another eigensolver, which is quicker where the rank is small. The last digits differ.
pub fn exact_principal(points: &Points, rank: usize) -> Result<Principal> {
    principal_by(points, rank, tridiagonal::leading)
}

/// A quicker approximation of [`principal`]. Its exact values may change between releases.
pub fn quick_principal(points: &Points, rank: usize) -> Result<Principal> {
    principal_by(points, rank, quick_leading)
}

/// The leading eigenpairs of a positive semidefinite matrix. If `rank` is small compared with the matrix, this uses a
/// few steps of randomised subspace iteration (Halko, Martinsson and Tropp), and the last pairs are only approximate.
fn quick_leading(matrix: Points, rank: usize) -> Result<Eigenpairs> {
    const STEPS: usize = 4;
    let width = rank.saturating_add(14);
    if width > matrix.count() / 6 {
        return tridiagonal::leading(matrix, rank);
    }
    let times = |block: &Points| matrix.inner_products(block).transposed();
    let mut block = Points::zeros(width, matrix.count());
    Random::new(0, Stream::Eigenvectors).fill_normal(block.values_mut());
    for _ in 0..STEPS {
        block = times(&block);
        orthonormalize(&mut block);
    }
    let small = tridiagonal::leading(times(&block).inner_products(&block), rank)?;
    Ok(Eigenpairs { vectors: small.vectors.times(&block), ..small })
}

fn principal_by(points: &Points, rank: usize, solve: fn(Points, usize) -> Result<Eigenpairs>) -> Result<Principal> {
    let few_points = points.count() < points.dimension();
    let gram = if few_points { points.gram() } else { scatter(points) };
    let rank = rank.min(gram.count());
    let eigen = solve(gram, rank)?;
    let mut directions = eigen.vectors.select(&(0..rank).collect::<Vec<_>>());
    if few_points {
        directions = directions.times(points);
    }
    let mut singular_values = vec![0.0; rank];
    for (k, direction) in directions.rows_mut().enumerate() {
        if eigen.values[k] > NEGLIGIBLE * eigen.values[0] {
            singular_values[k] = eigen.values[k].sqrt();
            normalize(direction);
        } else {
            direction.fill(0.0);
        }
    }
    Ok(Principal { singular_values, directions })
}

/// YᵀY. It is summed over bands of points, to avoid a transposed copy of the whole data.
pub fn scatter(points: &Points) -> Points {
    const BAND: usize = 128;
    let mut sum = Points::zeros(points.dimension(), points.dimension());
    for start in (0..points.count()).step_by(BAND) {
        let rows = BAND.min(points.count() - start);
        let band = Points::from_fn(points.dimension(), rows, |j, i| points.row(start + i)[j]);
        super::add_scaled(sum.values_mut(), 1.0, band.gram().values());
    }
    sum
}

fn leading(gram: &Points, rank: usize) -> Result<Eigenpairs> {
    if gram.count() < 128 + 8 * rank || length(gram.values()) == 0.0 {
        return eigen::symmetric(gram);
    }
    let settled = |values: &[f64], residuals: &[f64]| {
        values.iter().zip(residuals).all(|(value, &residual)| residual <= 1e-9 * value + 1e-13 * values[0])
    };
    let eigen = iterative::leading(&Dense(gram), rank, &settled)?;
    if !eigen.converged {
        fail!("eigensolver-failed", "The {rank} leading directions did not settle. Choose another PCA rank.");
    }
    Ok(eigen)
}

/// A positive semidefinite matrix.
struct Dense<'a>(&'a Points);

impl Operator for Dense<'_> {
    fn size(&self) -> usize {
        self.0.count()
    }

    fn bounds(&self) -> (f64, f64) {
        (0.0, length(self.0.values()))
    }

    fn apply(&self, input: &[Lanes], output: &mut [Lanes]) {
        for (row, output) in self.0.rows().zip(output) {
            let mut sum = [0.0; PANEL];
            row.iter().zip(input).for_each(|(&entry, lanes)| super::add_scaled(&mut sum, entry, lanes));
            *output = sum;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Random, Stream};

    #[test]
    fn the_truncated_solver_agrees_with_the_dense_one() {
        for sigma in [0.0, 0.3] {
            let mut random = Random::new(1, Stream::Order);
            let mut normal = |count, dimension| {
                let mut points = Points::zeros(count, dimension);
                random.fill_normal(points.values_mut());
                points
            };
            let signal = normal(360, 12).inner_products(&normal(300, 12));
            let noise = normal(360, 300);
            let points = Points::from_fn(360, 300, |i, j| (signal.row(i)[j] + sigma * noise.row(i)[j]) / 60.0);
            let all = eigen::symmetric(&scatter(&points)).unwrap();
            let some = principal(&points, 15).unwrap();
            for (value, expected) in some.singular_values.iter().zip(&all.values) {
                assert!((value * value - expected).abs() < 1e-9, "{value} against {expected}");
            }
        }
    }
}
