//! Points in their leading singular coordinates, from which every graph is made.

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::principal::{NEGLIGIBLE, quick_leading, quick_principal};
use crate::base::linalg::{dot, normalize};
use std::borrow::Cow;

/// Directions cost the cube of this, so where both points and coordinates are more, they come from this many points.
const MOST_DECOMPOSED: usize = 1200;

/// Points are sparse if at most one value in this many is not zero, as with words in documents.
const SPARSE: usize = 8;
/// All inner products of this many sparse points are cheap to find, and fit in memory.
const MOST_SPARSE: usize = 3000;

/// Y ≈ U S Vᵀ.
pub(super) struct Space {
    /// U S.
    pub(super) coordinates: Points,
    /// The singular values that are not zero, or a single 1 if all are.
    pub(super) values: Vec<f64>,
}

impl Space {
    /// Keeps at most `rank` directions.
    pub(super) fn new(points: &Points, rank: usize) -> Result<Self> {
        Self::leading(Cow::Borrowed(points), rank, false)
    }

    /// The same about the points' mean.
    pub(super) fn centred(points: Points, rank: usize) -> Result<Self> {
        Self::leading(Cow::Owned(points), rank, true)
    }

    fn leading(mut points: Cow<Points>, rank: usize, is_centred: bool) -> Result<Self> {
        let (count, is_wide) = (points.count(), points.count() < points.dimension());
        // Centring would fill the zeros in. The mean of sparse points is small, so it can be taken off afterwards.
        if let Some(mut gram) = (is_wide && count <= MOST_SPARSE).then(|| sparse_gram(&points)).flatten() {
            if is_centred {
                centre(&mut gram);
                gram = gram.transposed();
                centre(&mut gram);
            }
            return Self::of_gram(gram, rank);
        }
        if is_centred {
            centre(points.to_mut());
        }
        if is_wide && count <= MOST_DECOMPOSED {
            return Self::of_gram(points.gram(), rank);
        }
        let leading = match count.min(points.dimension()) > MOST_DECOMPOSED {
            true => quick_principal(&points.select(&spread(count, MOST_DECOMPOSED)), rank),
            false => quick_principal(&points, rank),
        }?;
        let values = not_empty(leading.singular_values.into_iter().take_while(|&value| value > 0.0).collect());
        Ok(Self { coordinates: points.inner_products(&leading.directions.select(&all(values.len()))), values })
    }

    fn of_gram(gram: Points, rank: usize) -> Result<Self> {
        let (count, eigen) = (gram.count(), quick_leading(gram, rank)?);
        let energies = eigen.values.iter().take(rank).take_while(|&&energy| energy > NEGLIGIBLE * eigen.values[0]);
        let values: Vec<f64> = energies.map(|energy| energy.sqrt()).collect();
        let entry = |i: usize, k: usize| values.get(k).map_or(0.0, |value| value * eigen.vectors.row(k)[i]);
        let coordinates = Points::from_fn(count, values.len().max(1), entry);
        Ok(Self { coordinates, values: not_empty(values) })
    }

    pub(super) fn count(&self) -> usize {
        self.coordinates.count()
    }

    /// The number of leading directions that hold this share of the energy.
    pub(super) fn rank_holding(&self, share: f64) -> usize {
        let mut missing = share * dot(&self.values, &self.values);
        let is_needed = |value: &&f64| {
            let needed = missing > 0.0;
            missing -= *value * *value;
            needed
        };
        self.values.iter().take_while(is_needed).count()
    }

    /// Some of the points.
    pub(super) fn select(&self, chosen: &[usize]) -> Self {
        Self { coordinates: self.coordinates.select(chosen), values: self.values.clone() }
    }

    /// The first so many points.
    pub(super) fn head(&self, count: usize) -> Self {
        self.select(&all(count))
    }

    /// The rows of U·gain(S) on the first `rank` directions.
    pub(super) fn weighted(&self, rank: usize, gain: impl Fn(f64) -> f64) -> Points {
        let factors: Vec<f64> = self.values.iter().take(rank).map(|&value| gain(value) / value).collect();
        Points::from_fn(self.count(), factors.len(), |i, k| self.coordinates.row(i)[k] * factors[k])
    }

    /// The same at unit length.
    pub(super) fn filtered(&self, rank: usize, gain: impl Fn(f64) -> f64) -> Points {
        let mut points = self.weighted(rank, gain);
        points.rows_mut().for_each(normalize);
        points
    }

    /// U S^½: halfway to white, where a few strong directions no longer drown the rest.
    pub(super) fn half_white(&self) -> Points {
        self.filtered(usize::MAX, f64::sqrt)
    }
}

/// At most `most` of the numbers below `count`, evenly spaced.
pub(super) fn spread(count: usize, most: usize) -> Vec<usize> {
    let taken = count.min(most);
    (0..taken).map(|k| (k as u64 * count as u64 / taken as u64) as usize).collect()
}

fn all(count: usize) -> Vec<usize> {
    (0..count).collect()
}

pub(super) fn mean(points: &Points) -> Vec<f64> {
    let mut sum = vec![0.0; points.dimension()];
    points.rows().for_each(|point| sum.iter_mut().zip(point).for_each(|(sum, x)| *sum += x));
    sum.into_iter().map(|sum| sum / points.count() as f64).collect()
}

fn centre(points: &mut Points) {
    let mean = mean(points);
    points.rows_mut().for_each(|point| point.iter_mut().zip(&mean).for_each(|(x, mean)| *x -= mean));
}

fn not_empty(values: Vec<f64>) -> Vec<f64> {
    if values.is_empty() { vec![1.0] } else { values }
}

/// All inner products, if the points are sparse.
fn sparse_gram(points: &Points) -> Option<Points> {
    if SPARSE * points.values().iter().filter(|&&x| x != 0.0).count() > points.values().len() {
        return None;
    }
    let (mut columns, mut gram) = (vec![Vec::new(); points.dimension()], Points::zeros(points.count(), points.count()));
    for (i, point) in points.rows().enumerate() {
        let products = gram.row_mut(i);
        for (&x, column) in point.iter().zip(&mut columns).filter(|entry| *entry.0 != 0.0) {
            column.push((i, x));
            column.iter().for_each(|&(j, y)| products[j] += x * y);
        }
    }
    Some(Points::from_fn(points.count(), points.count(), |i, j| gram.row(i.max(j))[i.min(j)]))
}
