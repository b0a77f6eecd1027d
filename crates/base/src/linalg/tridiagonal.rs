//! All eigenvalues and a few eigenvectors of a dense symmetric matrix, by Householder reduction and the implicit QL
//! algorithm (Golub and Van Loan, section 8.3).
//!
//! The rotations are recorded, and then applied only to the wanted vectors, which is many times quicker than nalgebra.
//! The last digits differ from nalgebra's, which the paper's methods use. `lsr`, `lrr` and `k-subspaces` use this, so its
//! bits must not change either.

use super::eigen::{Eigenpairs, SWEEPS_PER_VALUE, orient, unsettled};
use super::{add_scaled, ascending, binade, dot, largest_magnitude, scale, wide};
use crate::Points;
use crate::error::Result;

/// A Givens rotation of the coordinates `at` and `at + 1`.
struct Rotation {
    at: usize,
    cosine: f64,
    sine: f64,
}

/// Every eigenvalue, and the vectors of the `wanted` largest. Only the lower triangle is read.
pub fn leading(mut matrix: Points, wanted: usize) -> Result<Eigenpairs> {
    let (size, unit) = (matrix.count(), binade(largest_magnitude(matrix.values())));
    scale(matrix.values_mut(), 1.0 / unit);
    let (mut diagonal, beside) = reduce(&mut matrix);
    let rotations = diagonalize(&mut diagonal, beside, wanted > 0)?;
    let order: Vec<usize> = ascending(&diagonal).into_iter().rev().collect();

    let width = wanted.clamp(1, size);
    let mut columns = Points::from_fn(size, width, |i, k| f64::from(i == order[k]));
    let mut vectors = wide(
        #[inline(always)]
        || {
            for &Rotation { at, cosine, sine } in rotations.iter().rev() {
                let (upper, lower) = columns.values_mut()[at * width..][..2 * width].split_at_mut(width);
                for (x, y) in upper.iter_mut().zip(lower) {
                    (*x, *y) = (cosine * *x + sine * *y, cosine * *y - sine * *x);
                }
            }
            let mut vectors = columns.transposed();
            for band in vectors.values_mut().chunks_mut(16 * size) {
                for i in 1..size {
                    let mirror = &matrix.row(i)[..i];
                    for vector in band.chunks_exact_mut(size) {
                        let along = dot(mirror, vector);
                        add_scaled(vector, -along, mirror);
                    }
                }
            }
            vectors
        },
    );
    vectors.rows_mut().for_each(orient);
    Ok(Eigenpairs { values: order.iter().map(|&k| diagonal[k] * unit).collect(), vectors, converged: true })
}

/// Reduces the matrix to tridiagonal form, and returns the diagonal and the entries beside it. Afterwards row i of
/// `matrix` holds the vector u of that row's Householder reflection, I − uuᵀ.
fn reduce(matrix: &mut Points) -> (Vec<f64>, Vec<f64>) {
    let size = matrix.count();
    let mut beside = vec![0.0; size];
    // A reflection updates A ← A − uqᵀ − quᵀ, with q = Au − ½(uᵀAu)u. To save a pass over A, each row is updated only
    // when the next reflection reads it.
    let (mut last_u, mut last_q) = (vec![0.0; size], vec![0.0; size]);
    wide(
        #[inline(always)]
        || {
            for i in (0..size).rev() {
                let row = &mut matrix.row_mut(i)[..=i];
                reflect(row, &last_u, &last_q);
                let (u, mut q) = (&mut row[..i], vec![0.0; i]);
                let norm = dot(u, u).sqrt();
                if norm < 1e-100 {
                    u.fill(0.0);
                } else {
                    beside[i - 1] = -norm.copysign(u[i - 1]);
                    let half_square = norm * (norm + u[i - 1].abs());
                    u[i - 1] -= beside[i - 1];
                    scale(u, 1.0 / half_square.sqrt());
                }
                let u = u.to_vec();
                for j in 0..i {
                    let row = &mut matrix.row_mut(j)[..=j];
                    reflect(row, &last_u, &last_q);
                    q[j] = dot(row, &u);
                    add_scaled(&mut q, u[j], &row[..j]);
                }
                let along = dot(&q, &u);
                add_scaled(&mut q, -0.5 * along, &u);
                (last_u, last_q) = (u, q);
            }
        },
    );
    ((0..size).map(|i| matrix.row(i)[i]).collect(), beside)
}

/// Subtracts uqᵀ + quᵀ from one row of the lower triangle.
#[inline(always)]
fn reflect(row: &mut [f64], u: &[f64], q: &[f64]) {
    let (own_u, own_q) = (u[row.len() - 1], q[row.len() - 1]);
    row.iter_mut().zip(u).zip(q).for_each(|((entry, x), y)| *entry -= own_q * x + own_u * y);
}

/// Diagonalises the tridiagonal matrix with diagonal `d` and off-diagonal `e`, by QL sweeps with Wilkinson's shift, and
/// leaves the eigenvalues in `d`. The matrix's largest entry must be near 1.
fn diagonalize(d: &mut [f64], mut e: Vec<f64>, record: bool) -> Result<Vec<Rotation>> {
    let (size, mut rotations) = (d.len(), Vec::new());
    let negligible = f64::EPSILON * (largest_magnitude(d) + largest_magnitude(&e));
    let (mut first, mut sweeps) = (0, 0);
    'sweep: while first < size {
        let last = (first..size).find(|&i| e[i].abs() <= negligible).unwrap_or(size - 1);
        if last == first {
            first += 1;
            continue;
        }
        sweeps += 1;
        if sweeps > SWEEPS_PER_VALUE * size {
            return Err(unsettled(size));
        }
        let ratio = (d[first + 1] - d[first]) / (2.0 * e[first]);
        let mut chased = d[last] - d[first] + e[first] / (ratio + (ratio * ratio + 1.0).sqrt().copysign(ratio));
        let (mut sine, mut cosine, mut moved) = (1.0, 1.0, 0.0);
        for at in (first..last).rev() {
            let (bulge, kept) = (sine * e[at], cosine * e[at]);
            let radius = (bulge * bulge + chased * chased).sqrt();
            e[at + 1] = if at + 1 == last { 0.0 } else { radius };
            let lower = d[at + 1] - moved;
            if radius == 0.0 {
                d[at + 1] = lower;
                continue 'sweep;
            }
            (sine, cosine) = (bulge / radius, chased / radius);
            let mixed = (d[at] - lower) * sine + 2.0 * cosine * kept;
            moved = sine * mixed;
            d[at + 1] = lower + moved;
            chased = cosine * mixed - kept;
            rotations.extend(record.then_some(Rotation { at, cosine, sine }));
        }
        d[first] -= moved;
        e[first] = chased;
    }
    Ok(rotations)
}

#[cfg(test)]
mod tests {
    use super::super::{eigen, length};
    use super::*;
    use crate::random::{Random, Stream};

    #[test]
    fn it_agrees_with_nalgebra_on_rank_deficient_and_tied_matrices() {
        for seed in 0..400 {
            let mut random = Random::new(seed, Stream::Noise);
            let (size, rank) = (1 + random.below(40), 1 + random.below(30));
            let matrix = Points::from_fn(size, rank, |_, _| random.below(3) as f64 - 1.0).gram();
            let found = leading(matrix.clone(), 1 + random.below(size)).unwrap();
            let expected = eigen::symmetric(&matrix).unwrap().values;
            assert!(found.values.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-11), "seed {seed}");
            for (k, vector) in found.vectors.rows().enumerate() {
                let residual = matrix.rows().zip(vector).map(|(row, x)| dot(row, vector) - found.values[k] * x);
                assert!(length(&residual.collect::<Vec<_>>()) < 1e-11, "seed {seed}");
                assert!((0..=k).all(|j| (dot(vector, found.vectors.row(j)) - f64::from(j == k)).abs() < 1e-12));
            }
        }
    }
}
