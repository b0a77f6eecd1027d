//! Points in their leading singular coordinates, from which `auto` makes its graphs, and a model its neighbours.

use crate::base::error::Result;
use crate::base::linalg::principal::{NEGLIGIBLE, exact_principal};
use crate::base::linalg::single::{Panels, gram};
use crate::base::linalg::{add_scaled, dot, normalize, scale, tridiagonal};
use crate::base::matrix::{all, spread};
use crate::base::random::{Random, Stream};
use crate::{Matrix, Points};

/// Up to this many points or coordinates, the work is exact. Beyond, it is in single precision.
const MOST_EXACT: usize = 128;
/// In single precision, an energy below this share of the largest is rounding error.
const ROUNDING: f64 = 3e-7;
/// The directions come from at most this many points.
const MOST_DECOMPOSED: usize = 1500;
/// The steps of subspace iteration, and the vectors that it takes beyond the rank.
const STEPS: usize = 2;
const SPARE: usize = 14;

/// Y ≈ U S Vᵀ.
pub(crate) struct Space {
    /// U S.
    pub(crate) coordinates: Points,
    /// The singular values that are not zero, or a single 1 if all are.
    pub(crate) values: Vec<f64>,
}

impl Space {
    /// Keeps at most `rank` directions, about the origin or else about the points' mean.
    pub(crate) fn new(points: Matrix, rank: usize, is_centred: bool) -> Result<Self> {
        let (count, dimension) = (points.count(), points.dimension());
        if points.is_sparse() {
            // Centring would fill the zeros in, so the mean is taken off the products instead.
            let centred = |block: Points| if is_centred { block.centred() } else { block };
            let of_band = |band: Points| centred(points.times(&points.transposed_times(&centred(band.transposed()))));
            // A band of vectors at a time, since the product on the way has a row for each of the many columns.
            let times_gram = |block: &Points| {
                let bands = all(block.count());
                let bands = bands.chunks(32).map(|rows| of_band(block.select(rows)).transposed());
                bands.fold(Points::zeros(0, count), |product, band| product.followed_by(&band))
            };
            return Self::of_gram(count, rank, &times_gram);
        }
        let points = if is_centred { points.into_points().centred() } else { points.into_points() };
        if count.min(dimension) <= MOST_EXACT {
            let leading = exact_principal(&points, rank)?;
            let energies: Vec<f64> = leading.singular_values.iter().map(|value| value * value).collect();
            let values = roots(&energies, NEGLIGIBLE);
            return Ok(Self {
                coordinates: points.inner_products(&leading.directions.select(&all(values.len()))),
                values,
            });
        }
        if count < dimension && count <= MOST_DECOMPOSED {
            let gram = Panels::new(&gram(&points));
            return Self::of_gram(count, rank, &|block| gram.products(block));
        }
        let some = points.select(&spread(count, MOST_DECOMPOSED));
        let columns = some.transposed();
        let (values, directions) = if dimension > 12 * (rank + SPARE) {
            let [rows, columns] = [&some, &columns].map(Panels::new);
            leading(dimension, rank, &|block| columns.products(&rows.products(block)))?
        } else {
            let scatter = Panels::new(&gram(&columns));
            leading(dimension, rank, &|block| scatter.products(block))?
        };
        Ok(Self { coordinates: Panels::new(&directions).products(&points), values })
    }

    /// From a function that multiplies rows by the inner products of so many points.
    fn of_gram(count: usize, rank: usize, times: &dyn Fn(&Points) -> Points) -> Result<Self> {
        let (values, mut vectors) = leading(count, rank, times)?;
        vectors.rows_mut().zip(&values).for_each(|(vector, &value)| scale(vector, value));
        Ok(Self { coordinates: vectors.transposed(), values })
    }

    /// Some of the points.
    pub(crate) fn select(&self, chosen: &[usize]) -> Self {
        Self { coordinates: self.coordinates.select(chosen), values: self.values.clone() }
    }

    /// The rows of U·gain(S) on the first `rank` directions.
    pub(crate) fn weighted(&self, rank: usize, gain: impl Fn(f64) -> f64) -> Points {
        let factors: Vec<f64> = self.values.iter().take(rank).map(|&value| gain(value) / value).collect();
        Points::from_fn(self.coordinates.count(), factors.len(), |i, k| self.coordinates.row(i)[k] * factors[k])
    }

    /// The same at unit length.
    pub(crate) fn filtered(&self, rank: usize, gain: impl Fn(f64) -> f64) -> Points {
        let mut points = self.weighted(rank, gain);
        points.rows_mut().for_each(normalize);
        points
    }

    /// U S^½: halfway to white, where a few strong directions no longer drown the rest.
    pub(crate) fn half_white(&self) -> Points {
        self.filtered(usize::MAX, f64::sqrt)
    }
}

/// The square roots of the energies that are above a share of the first.
fn roots(energies: &[f64], share: f64) -> Vec<f64> {
    let kept = energies.iter().take_while(|&&energy| energy > share * energies[0]);
    Some(kept.map(|energy| energy.sqrt()).collect::<Vec<_>>()).filter(|own| !own.is_empty()).unwrap_or(vec![1.0])
}

/// The roots of the leading eigenvalues, and their vectors, of a positive semidefinite matrix by which `times` multiplies
/// rows. It is randomised subspace iteration (Halko, Martinsson and Tropp), so the last ones are rough.
fn leading(size: usize, rank: usize, times: &dyn Fn(&Points) -> Points) -> Result<(Vec<f64>, Points)> {
    let mut block = Points::from_fn(size.min(rank + SPARE), size, |i, j| f64::from(i == j));
    if block.count() < size {
        let mut random = Random::new(0, Stream::Eigenvectors);
        block.values_mut().fill_with(|| random.uniform() - 0.5);
        for _ in 0..STEPS {
            block = orthonormal(&times(&block));
        }
        block = orthonormal(&block);
    }
    let small = tridiagonal::leading(Panels::new(&block).products(&times(&block)), rank)?;
    let values = roots(&small.values[..rank.min(block.count())], ROUNDING);
    let vectors = Panels::new(&block.transposed()).products(&small.vectors.select(&all(values.len())));
    Ok((values, vectors))
}

/// Rows that are orthonormal and span the same, by Gram–Schmidt on their inner products. One that adds nothing is zero.
fn orthonormal(block: &Points) -> Points {
    let gram = block.gram();
    let mut weights = Points::zeros(block.count(), block.count());
    for i in 0..block.count() {
        let mut own: Vec<f64> = (0..=i).map(|j| f64::from(j == i)).collect();
        let mut rest = gram.row(i)[i];
        for k in 0..i {
            let earlier = &weights.row(k)[..=k];
            let along = dot(earlier, gram.row(i));
            add_scaled(&mut own, -along, earlier);
            rest -= along * along;
        }
        add_scaled(weights.row_mut(i), if rest > 1e-13 * gram.row(i)[i] { 1.0 / rest.sqrt() } else { 0.0 }, &own);
    }
    Panels::new(&block.transposed()).products(&weights)
}
