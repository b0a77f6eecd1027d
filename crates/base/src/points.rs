//! The dense matrix that holds one point a row.

use crate::error::{Result, fail};
use serde::{Deserialize, Deserializer, Serialize};

/// Points of equal dimension, stored row after row.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Points {
    values: Vec<f64>,
    dimension: usize,
}

impl<'de> Deserialize<'de> for Points {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Unchecked {
            values: Vec<f64>,
            dimension: usize,
        }
        let Unchecked { values, dimension } = Unchecked::deserialize(deserializer)?;
        Self::new(values, dimension).map_err(serde::de::Error::custom)
    }
}

impl Points {
    /// Takes values that lie point after point.
    ///
    /// # Errors
    /// If there are no values, they do not fill whole points, or one is NaN or infinite.
    pub fn new(values: Vec<f64>, dimension: usize) -> Result<Self> {
        Self::check(values.iter().copied(), dimension)?;
        Ok(Self { values, dimension })
    }

    /// Copies one point from each row.
    ///
    /// # Errors
    /// As [`Points::new`], and if the rows differ in length.
    pub fn from_rows<Row: AsRef<[f64]>>(rows: &[Row]) -> Result<Self> {
        let dimension = rows.first().map_or(0, |row| row.as_ref().len());
        if let Some(at) = rows.iter().position(|row| row.as_ref().len() != dimension) {
            fail!(
                "ragged-input",
                "Row {} has {} values and row 1 has {dimension}. Give every point the same number.",
                at + 1,
                rows[at].as_ref().len()
            );
        }
        Self::new(rows.iter().flat_map(AsRef::as_ref).copied().collect(), dimension)
    }

    /// The number of points, N.
    #[inline]
    pub fn count(&self) -> usize {
        self.values.len() / self.dimension
    }

    /// The ambient dimension, n.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Point `i`.
    #[inline]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.values[i * self.dimension..][..self.dimension]
    }

    /// The points in order.
    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.dimension)
    }

    /// All values, point after point.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The same values with rows and columns exchanged.
    #[must_use]
    pub fn transposed(&self) -> Self {
        // A band of rows at a time, so that the writes fill whole lines of the cache.
        const BAND: usize = 16;
        let mut transposed = Self::zeros(self.dimension, self.count());
        for (band, first) in self.values.chunks(BAND * self.dimension).zip((0..).step_by(BAND)) {
            for (j, column) in transposed.rows_mut().enumerate() {
                column[first..].iter_mut().zip(band[j..].iter().step_by(self.dimension)).for_each(|(own, x)| *own = *x);
            }
        }
        transposed
    }
}

// For the project's own crates.
#[doc(hidden)]
impl Points {
    pub(crate) fn reshaped(self, dimension: usize) -> Self {
        Self { dimension, ..self }
    }

    pub fn check(values: impl ExactSizeIterator<Item = f64>, dimension: usize) -> Result<()> {
        if values.len() == 0 || dimension == 0 {
            fail!("empty-input", "The input is empty. Give at least two points, one a row.");
        }
        if !values.len().is_multiple_of(dimension) {
            fail!(
                "ragged-input",
                "{} values do not make whole points of dimension {dimension}. Check the dimension.",
                values.len()
            );
        }
        if let Some((at, value)) = values.enumerate().find(|entry| !entry.1.is_finite()) {
            fail!(
                "not-finite",
                "Row {}, column {} is {}. Replace it with a finite number or remove the point.",
                at / dimension + 1,
                at % dimension + 1,
                if value.is_nan() { "NaN" } else { "infinite" }
            );
        }
        Ok(())
    }

    /// As [`Points::new`], without checking the values.
    pub fn with_gaps(values: Vec<f64>, dimension: usize) -> Result<Self> {
        if values.is_empty() || dimension == 0 { Self::new(values, dimension) } else { Ok(Self { values, dimension }) }
    }

    pub fn zeros(count: usize, dimension: usize) -> Self {
        Self { values: vec![0.0; count * dimension], dimension }
    }

    pub fn from_fn(count: usize, dimension: usize, mut value: impl FnMut(usize, usize) -> f64) -> Self {
        let mut values = Vec::with_capacity(count * dimension);
        for i in 0..count {
            values.extend((0..dimension).map(|j| value(i, j)));
        }
        Self { values, dimension }
    }

    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.values[i * self.dimension..][..self.dimension]
    }

    pub fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        self.values.chunks_exact_mut(self.dimension)
    }

    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// These points, and then some more of the same dimension.
    pub fn followed_by(mut self, later: &Self) -> Self {
        self.values.extend_from_slice(&later.values);
        self
    }

    pub fn mean(&self) -> Vec<f64> {
        let mut sum = vec![0.0; self.dimension];
        self.rows().for_each(|point| sum.iter_mut().zip(point).for_each(|(sum, x)| *sum += x));
        sum.into_iter().map(|sum| sum / self.count() as f64).collect()
    }

    /// The same points with their mean subtracted.
    pub fn centred(mut self) -> Self {
        let mean = self.mean();
        self.rows_mut().for_each(|point| point.iter_mut().zip(&mean).for_each(|(x, mean)| *x -= mean));
        self
    }

    pub fn select(&self, indices: &[usize]) -> Self {
        let mut values = Vec::with_capacity(indices.len() * self.dimension);
        indices.iter().for_each(|&i| values.extend_from_slice(self.row(i)));
        Self { values, dimension: self.dimension }
    }
}
