//! Products of matrices, which are held as [`Points`].

use super::vector::{subtract_then_dot, sums_with};
use super::{dot, normalize, wide};
use crate::Points;

#[doc(hidden)]
impl Points {
    /// A Bᵀ: the inner product of every row with every row of `other`.
    pub fn inner_products(&self, other: &Self) -> Self {
        self.pairs(other, false, |x, y| x * y)
    }

    /// A Aᵀ.
    pub fn gram(&self) -> Self {
        self.pairs(self, true, |x, y| x * y)
    }

    /// The squared distance between each two rows.
    pub fn squared_distances(&self) -> Self {
        self.pairs(self, true, |x, y| (x - y) * (x - y))
    }

    /// Σ term(x, y) for each row and each row of `other`. A band of `other` stays in the nearest cache while a block of
    /// rows passes it from the next. If the result `is_symmetric`, only half of it is computed.
    fn pairs(&self, other: &Self, is_symmetric: bool, term: impl Fn(f64, f64) -> f64 + Copy) -> Self {
        let mut pairs = Self::zeros(self.count(), other.count());
        let band = (3000 / self.dimension()).max(8).next_multiple_of(4);
        let block = (40_000 / self.dimension()).max(8);
        for rows in (0..self.count()).step_by(block).map(|top| top..self.count().min(top + block)) {
            for start in (0..if is_symmetric { rows.end } else { other.count() }).step_by(band) {
                let end = other.count().min(start + band);
                wide(
                    #[inline(always)]
                    || {
                        for i in rows.clone() {
                            sums_with(self.row(i), |j| other.row(start + j), term, &mut pairs.row_mut(i)[start..end]);
                        }
                    },
                );
            }
            for j in (0..rows.end).filter(|_| is_symmetric) {
                (rows.start.max(j)..rows.end).for_each(|i| pairs.row_mut(j)[i] = pairs.row(i)[j]);
            }
        }
        pairs
    }

    /// A B: each row holds the weights of one combination of the rows of `other`. Every sum is taken in the order of
    /// those rows. It works through `other` in strips of columns, and keeps the sums of a tile in the registers.
    pub fn times(&self, other: &Self) -> Self {
        const ROWS: usize = if cfg!(target_arch = "wasm32") { 2 } else { 4 };
        const LANES: usize = 8;
        let (mut product, mut strip) =
            (Self::zeros(self.count(), other.dimension()), vec![[0.0; LANES]; self.dimension()]);
        for start in (0..other.dimension()).step_by(LANES) {
            let width = LANES.min(other.dimension() - start);
            strip
                .iter_mut()
                .zip(other.rows())
                .for_each(|(own, row)| own[..width].copy_from_slice(&row[start..][..width]));
            wide(
                #[inline(always)]
                || {
                    for top in (0..self.count()).step_by(ROWS) {
                        let down: [usize; ROWS] = std::array::from_fn(|m| (top + m).min(self.count() - 1));
                        let (mut weights, mut tile) = ([self.row(top); ROWS], [[0.0; LANES]; ROWS]);
                        for m in 0..ROWS {
                            weights[m] = &self.row(down[m])[..strip.len()];
                        }
                        for (k, lanes) in strip.iter().enumerate() {
                            for m in 0..ROWS {
                                for lane in 0..LANES {
                                    tile[m][lane] += weights[m][k] * lanes[lane];
                                }
                            }
                        }
                        for m in 0..ROWS {
                            product.row_mut(down[m])[start..][..width].copy_from_slice(&tile[m][..width]);
                        }
                    }
                },
            );
        }
        product
    }
}

/// Makes the rows orthonormal by modified Gram–Schmidt. Each row is done twice, since rounding leaves it not quite
/// orthogonal after one pass. The second pass of a row and the first of the next share one reading of the finished rows.
pub fn orthonormalize(rows: &mut Points) {
    let (dimension, mut spare) = (rows.dimension(), vec![0.0; rows.dimension()]);
    for i in 0..rows.count() {
        let (done, rest) = rows.values_mut().split_at_mut(i * dimension);
        let (row, later) = rest.split_at_mut(dimension);
        let next = later.get_mut(..dimension).unwrap_or(&mut spare);
        normalize(row);
        project_out(done, [row, next]);
        normalize(row);
        project_out(row, [next]);
    }
}

/// Takes from each of the `rows` its part along each of the orthonormal `directions`, one after another.
fn project_out<const N: usize>(directions: &[f64], mut rows: [&mut [f64]; N]) {
    let mut directions = directions.chunks_exact(rows[0].len());
    let Some(mut direction) = directions.next() else { return };
    wide(
        #[inline(always)]
        || {
            let mut parts = rows.each_ref().map(|row| dot(direction, row));
            for next in directions {
                parts = subtract_then_dot(&mut rows, parts, direction, next);
                direction = next;
            }
            subtract_then_dot(&mut rows, parts, direction, direction);
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::{add_scaled, squared_distance};
    use crate::random::{Random, Stream};

    #[test]
    fn they_have_the_bits_of_the_obvious_loops() {
        let mut random = Random::new(1, Stream::Noise);
        for (count, dimension) in [(1, 1), (3, 2), (5, 19), (90, 1003)] {
            let mut draw = |count, dimension| Points::from_fn(count, dimension, |_, _| random.uniform() - 0.5);
            let (weights, mut rows) = (draw(7, count), draw(count, dimension));
            let sum = |i: usize, j: usize| (0..count).fold(0.0, |sum, k| sum + weights.row(i)[k] * rows.row(k)[j]);
            assert_eq!(weights.times(&rows), Points::from_fn(7, dimension, sum));
            let of_pairs =
                |of: fn(&[f64], &[f64]) -> f64| Points::from_fn(count, count, |i, j| of(rows.row(i), rows.row(j)));
            assert_eq!([rows.gram(), rows.inner_products(&rows)], [of_pairs(dot), of_pairs(dot)]);
            assert_eq!(rows.squared_distances(), of_pairs(squared_distance));

            let mut done: Vec<Vec<f64>> = Vec::new();
            for mut row in rows.rows().map(<[f64]>::to_vec) {
                for _ in 0..2 {
                    for earlier in &done {
                        let part = dot(earlier, &row);
                        add_scaled(&mut row, -part, earlier);
                    }
                    normalize(&mut row);
                }
                done.push(row);
            }
            orthonormalize(&mut rows);
            assert_eq!(rows.values(), done.concat());
        }
    }
}
