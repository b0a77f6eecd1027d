//! Turns eigenvectors into labels by column-pivoted QR (Damle, Minden and Ying), in place of k-means. With dozens of
//! clusters, k-means often merges two and splits another, which this avoids.
//!
//! Pivoting picks one point from each cluster. The orthonormal axes nearest to those points stand for the clusters, and
//! each point gets the label of the axis along which it is longest.

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{add_scaled, dot, first_largest, normalize, scale, tridiagonal};

/// `vectors` has orthonormal columns, one for each cluster. There are no labels if a cluster would be empty.
pub(super) fn pivoted(vectors: &Points) -> Result<Option<Vec<usize>>> {
    let count = vectors.dimension();
    let (mut rest, mut pivots) = (vectors.clone(), Vec::new());
    for _ in 0..count {
        let pivot = first_largest(rest.rows().map(|row| dot(row, row)));
        let mut direction = rest.row(pivot).to_vec();
        normalize(&mut direction);
        rest.rows_mut().for_each(|row| add_scaled(row, -dot(row, &direction), &direction));
        pivots.push(pivot);
    }
    // The orthonormal axes nearest to the pivots' rows P are its polar factor, (PPᵀ)^-½ P.
    let chosen = vectors.select(&pivots);
    let eigen = tridiagonal::leading(chosen.gram(), count)?;
    if eigen.values[count - 1] <= 1e-12 * eigen.values[0] {
        return Ok(None);
    }
    let mut whitening = eigen.vectors.clone();
    whitening.rows_mut().zip(&eigen.values).for_each(|(row, value)| scale(row, 1.0 / value.sqrt()));
    let axes = eigen.vectors.transposed().times(&whitening).times(&chosen);
    let labels: Vec<usize> =
        vectors.inner_products(&axes).rows().map(|row| first_largest(row.iter().map(|x| x.abs()))).collect();
    Ok((0..count).all(|k| labels.contains(&k)).then_some(labels))
}
