//! Products of matrices, which are held as [`Points`].

use super::{add_scaled, dot, dots, normalize, subtract_rows, wide};
use crate::Points;

impl Points {
    /// A Bᵀ: the inner product of every row with every row of `other`.
    pub(crate) fn inner_products(&self, other: &Self) -> Self {
        self.products(other, false)
    }

    /// A Aᵀ.
    pub(crate) fn gram(&self) -> Self {
        let (mut gram, count) = (self.products(self, true), self.count());
        for i in 0..count {
            (0..i).for_each(|j| gram.row_mut(j)[i] = gram.row(i)[j]);
        }
        gram
    }

    /// Works through `other` in bands of rows, each small enough to stay in the cache.
    fn products(&self, other: &Self, lower_half: bool) -> Self {
        let mut products = Self::zeros(self.count(), other.count());
        let band = (3000 / self.dimension()).max(8).next_multiple_of(4);
        wide(
            #[inline(always)]
            || {
                for start in (0..other.count()).step_by(band) {
                    for i in (if lower_half { start } else { 0 })..self.count() {
                        let end = other.count().min(start + band);
                        dots(self.row(i), |j| other.row(start + j), &mut products.row_mut(i)[start..end]);
                    }
                }
            },
        );
        products
    }

    /// A B: each row holds the weights of one combination of the rows of `other`.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut product = Self::zeros(self.count(), other.dimension());
        for (weights, sum) in self.rows().zip(product.rows_mut()) {
            let factors: Vec<f64> = weights.iter().map(|weight| -weight).collect();
            wide(
                #[inline(always)]
                || subtract_rows(sum, &factors, other.values()),
            );
        }
        product
    }
}

/// Makes the rows orthonormal by Gram–Schmidt. Each row is done twice, since rounding leaves it not quite orthogonal
/// after one pass.
pub(crate) fn orthonormalize(rows: &mut Points) {
    let dimension = rows.dimension();
    for i in 0..rows.count() {
        let (done, rest) = rows.values_mut().split_at_mut(i * dimension);
        let row = &mut rest[..dimension];
        for _ in 0..2 {
            wide(
                #[inline(always)]
                || {
                    for earlier in done.chunks_exact(dimension) {
                        add_scaled(row, -dot(earlier, row), earlier);
                    }
                },
            );
            normalize(row);
        }
    }
}
