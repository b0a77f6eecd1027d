//! Points in their leading singular coordinates, from which `auto` makes its graphs, and a model its neighbours.

use crate::base::error::Result;
use crate::base::linalg::principal::{NEGLIGIBLE, quick_leading, quick_leading_of, quick_principal};
use crate::base::linalg::{dot, eigen::Eigenpairs, normalize};
use crate::base::matrix::{all, spread};
use crate::{Matrix, Points};

/// Directions cost the cube of this, so where both points and coordinates are more, they come from this many points.
const MOST_DECOMPOSED: usize = 1200;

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
        let count = points.count();
        if points.is_sparse() {
            // Centring would fill the zeros in, so the mean is taken off the products instead.
            let centred = |block: Points| if is_centred { block.centred() } else { block };
            let of_band = |band: Points| centred(points.times(&points.transposed_times(&centred(band.transposed()))));
            // A band of vectors at a time, since the product on the way has a row for each of the many columns.
            let times_gram = |block: &Points| {
                let bands = all(block.count());
                let bands = bands.chunks(16).map(|rows| of_band(block.select(rows)).transposed());
                bands.fold(Points::zeros(0, count), |product, band| product.followed_by(&band))
            };
            return Ok(Self::of_gram(quick_leading_of(count, rank, &times_gram)?, rank));
        }
        let points = if is_centred { points.into_points().centred() } else { points.into_points() };
        if count < points.dimension() && count <= MOST_DECOMPOSED {
            return Ok(Self::of_gram(quick_leading(points.gram(), rank)?, rank));
        }
        let leading = match count.min(points.dimension()) > MOST_DECOMPOSED {
            true => quick_principal(&points.select(&spread(count, MOST_DECOMPOSED)), rank),
            false => quick_principal(&points, rank),
        }?;
        let values = not_empty(leading.singular_values.into_iter().take_while(|&value| value > 0.0).collect());
        Ok(Self { coordinates: points.inner_products(&leading.directions.select(&all(values.len()))), values })
    }

    /// From the eigenpairs of the points' inner products.
    fn of_gram(eigen: Eigenpairs, rank: usize) -> Self {
        let energies = eigen.values.iter().take(rank).take_while(|&&energy| energy > NEGLIGIBLE * eigen.values[0]);
        let values: Vec<f64> = energies.map(|energy| energy.sqrt()).collect();
        let entry = |i: usize, k: usize| values.get(k).map_or(0.0, |value| value * eigen.vectors.row(k)[i]);
        let coordinates = Points::from_fn(eigen.vectors.dimension(), values.len().max(1), entry);
        Self { coordinates, values: not_empty(values) }
    }

    /// The number of leading directions that hold this share of the energy.
    pub(crate) fn rank_holding(&self, share: f64) -> usize {
        let mut missing = share * dot(&self.values, &self.values);
        let is_needed = |value: &&f64| {
            let needed = missing > 0.0;
            missing -= *value * *value;
            needed
        };
        self.values.iter().take_while(is_needed).count()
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

fn not_empty(values: Vec<f64>) -> Vec<f64> {
    if values.is_empty() { vec![1.0] } else { values }
}
