//! All eigenvalues and eigenvectors of a dense symmetric matrix.
//!
//! We also get singular vectors this way, from the Gram matrix (the matrix of all inner products). nalgebra 0.35's SVD
//! is silently wrong on some rank-deficient matrices, and points on subspaces give just such matrices.

use super::{ascending, first_largest, largest_magnitude};
use crate::Points;
use crate::error::{Error, Result};
use nalgebra::DMatrix;

/// Eigenvalues from the largest down, and one unit eigenvector a row.
pub struct Eigenpairs {
    pub values: Vec<f64>,
    pub vectors: Points,
    /// False if the solver reached its limit on iterations before it converged.
    pub converged: bool,
}

/// The limit on sweeps of the QR algorithm for each eigenvalue. It normally needs two or three.
pub(super) const SWEEPS_PER_VALUE: usize = 60;

pub(super) fn unsettled(size: usize) -> Error {
    let message = format!("The eigenvalues of a {size} × {size} matrix did not settle. Change a parameter slightly.");
    Error::new("eigensolver-failed", message)
}

/// An eigenvector's sign is arbitrary. This makes its largest entry positive, so that drawings do not flip.
pub(super) fn orient(vector: &mut [f64]) {
    super::scale(vector, vector[first_largest(vector.iter().map(|x| x.abs()))].signum());
}

pub fn symmetric(matrix: &Points) -> Result<Eigenpairs> {
    let size = matrix.count();
    // nalgebra takes an off-diagonal entry for zero when it is small relative to the diagonal, which never happens in a
    // block of zero eigenvalues. Shifting the diagonal makes that test absolute, and adds only rounding error.
    let shift = 2.0 * largest_magnitude(matrix.values());
    let mut shifted = DMatrix::from_column_slice(size, size, matrix.values());
    (0..size).for_each(|i| shifted[(i, i)] += shift);
    let eigen = shifted.try_symmetric_eigen(f64::EPSILON, SWEEPS_PER_VALUE * size).ok_or_else(|| unsettled(size))?;
    let mut order = ascending(eigen.eigenvalues.as_slice());
    order.reverse();
    let mut vectors = Points::from_fn(size, size, |k, i| eigen.eigenvectors[(i, order[k])]);
    vectors.rows_mut().for_each(orient);
    let values = order.iter().map(|&k| eigen.eigenvalues[k] - shift).collect();
    Ok(Eigenpairs { values, vectors, converged: true })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{dot, length};
    use crate::random::{Random, Stream};

    #[test]
    fn the_all_ones_matrix_has_the_singular_value_root_15() {
        let eigen = symmetric(&Points::from_fn(3, 5, |_, _| 1.0).gram()).unwrap();
        assert!((eigen.values[0] - 15.0).abs() < 1e-12);
        assert!(eigen.values[1].abs() < 1e-12);
    }

    #[test]
    fn residuals_vanish_on_rank_deficient_and_tied_matrices() {
        for seed in 0..400 {
            let mut random = Random::new(seed, Stream::Noise);
            let (size, rank) = (1 + random.below(24), 1 + random.below(6));
            let matrix = Points::from_fn(size, rank, |_, _| random.below(3) as f64 - 1.0).gram();
            let eigen = symmetric(&matrix).unwrap();
            for (value, vector) in eigen.values.iter().zip(eigen.vectors.rows()) {
                let residual: Vec<f64> =
                    matrix.rows().zip(vector).map(|(row, x)| dot(row, vector) - value * x).collect();
                assert!(length(&residual) < 1e-11, "seed {seed}: {}", length(&residual));
                assert!((length(vector) - 1.0).abs() < 1e-12);
            }
        }
    }
}
