//! What is done to single values and rows before points are compared. It is kept as data, so that a saved model can do
//! the same to new points.

use super::Scattering;
use crate::Matrix;
use crate::base::linalg::{scale, to_unit_length};
use serde::{Deserialize, Serialize};

/// No value counts for more than this many units, so that its square is finite even after it is scaled.
const LARGEST: f64 = 1e30;

/// Brings values to a size near 1, replaces the wild ones, and takes the logarithms of skewed columns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cleaning {
    /// The power of two by which all values are divided.
    pub(crate) unit: f64,
    /// By ascending column and value.
    pub(crate) wild: Vec<Wild>,
    /// Whether the work is done in sparse storage.
    pub(crate) sparse: bool,
    /// By ascending column, each with a size s. A value x becomes asinh(x / s), which is a logarithm that admits zero.
    pub(crate) logs: Vec<(usize, f64)>,
    /// If the points are images, what then turns them into features.
    pub(crate) scattering: Option<Scattering>,
}

/// The values of a column from `low` to `high` are errors or sentinels, and stand for its median.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Wild {
    pub(crate) column: usize,
    pub(crate) low: f64,
    pub(crate) high: f64,
    pub(crate) median: f64,
}

impl Cleaning {
    /// It only divides.
    pub(crate) fn new(unit: f64, sparse: bool) -> Self {
        Self { unit, wild: Vec::new(), sparse, logs: Vec::new(), scattering: None }
    }

    #[inline]
    fn replacement(&self, column: usize, x: f64) -> Option<f64> {
        let wild = self.wild.get(self.wild.partition_point(|wild| (wild.column, wild.high) < (column, x)))?;
        (wild.column == column && wild.low <= x && !(self.sparse && x == 0.0)).then_some(wild.median)
    }

    #[inline(always)]
    pub(crate) fn value(&self, column: usize, x: f64) -> f64 {
        let x = (x / self.unit).clamp(-LARGEST, LARGEST);
        if self.wild.is_empty() && self.logs.is_empty() {
            return x;
        }
        self.logged(column, self.replacement(column, x).unwrap_or(x))
    }

    #[inline]
    pub(crate) fn logged(&self, column: usize, x: f64) -> f64 {
        self.logs.binary_search_by_key(&column, |log| log.0).map_or(x, |k| libm::asinh(x / self.logs[k].1))
    }

    /// Some of the points, cleaned.
    pub(crate) fn apply(&self, points: &Matrix, rows: &[usize]) -> Matrix {
        if let Some(scattering) = &self.scattering {
            return scattering.apply(&points.mapped(rows, false, |j, x| self.value(j, x)).into_points());
        }
        if self.sparse || !points.is_sparse() {
            return points.mapped(rows, self.sparse, |j, x| self.value(j, x));
        }
        // A zero that is not stored may be wild too.
        self.apply(&points.dense(rows).into(), &crate::base::matrix::all(rows.len()))
    }

    /// How many of a point's values are replaced.
    pub(crate) fn wild_values(&self, points: &Matrix, row: usize) -> usize {
        let is_wild =
            |wilds: &&[Wild]| self.replacement(wilds[0].column, points.get(row, wilds[0].column) / self.unit).is_some();
        self.wild.chunk_by(|a, b| a.column == b.column).filter(is_wild).count()
    }

    /// Whether a tenth or more of a point is replaced, which is too much for it to be trusted.
    pub(crate) fn is_suspect(&self, points: &Matrix, row: usize) -> bool {
        10 * self.wild_values(points, row) >= points.dimension()
    }
}

/// One way to weigh the columns and the rows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scaling {
    /// What each column is multiplied by.
    pub(crate) factors: Vec<f64>,
    /// Whether the square root of each value is then taken, keeping its sign.
    pub(crate) roots: bool,
    /// The power of its length that each row keeps: 1 leaves it as it is, and 0 scales it to unit length.
    pub(crate) length_power: f64,
    /// Whether the points stand for lines through the origin, as those of a subspace do. Otherwise they are places.
    pub(crate) as_lines: bool,
}

impl Scaling {
    /// Scales points to unit length, and does nothing else.
    pub(crate) fn lines(dimension: usize) -> Self {
        Self { factors: vec![1.0; dimension], roots: false, length_power: 0.0, as_lines: true }
    }

    /// Some of the points, scaled.
    pub(crate) fn apply(&self, points: &Matrix, rows: &[usize]) -> Matrix {
        let mut scaled = points.mapped(rows, points.is_sparse(), |j, x| {
            let x = x * self.factors[j];
            if self.roots { x.abs().sqrt().copysign(x) } else { x }
        });
        if self.length_power != 1.0 {
            scaled.change_rows(|row| {
                let length = to_unit_length(row);
                scale(row, libm::pow(length, self.length_power));
            });
        }
        scaled
    }
}
