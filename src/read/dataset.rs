//! The result of reading a file: its points, and what it says about them.

use super::Limits;
use super::sparse::nearly_empty;
use super::variable::size_of;
use crate::base::error::{Result, fail};
use crate::base::labels::by_first_appearance;
use crate::{Matrix, Points};
use serde::Serialize;

/// The shape of points that are images.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Image {
    /// Pixels across.
    pub width: usize,
    /// Pixels down.
    pub height: usize,
    /// Whether the pixels run down each column, as in MATLAB.
    pub column_major: bool,
}

impl Image {
    /// Non-negative points whose dimension is a square are worth showing as images.
    pub(super) fn guess(points: &Matrix, column_major: bool) -> Option<Self> {
        let side = points.dimension().isqrt();
        let likely = side >= 8 && side * side == points.dimension() && points.all(|x| x >= 0.0 || x.is_nan());
        likely.then_some(Self { width: side, height: side, column_major })
    }
}

/// Points with whatever the file says about them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dataset<Values = Points> {
    /// One point a row.
    pub points: Values,
    /// The ground truth, numbered by first appearance.
    pub labels: Option<Vec<usize>>,
    /// What the file calls each class.
    pub class_names: Option<Vec<String>>,
    /// What the file calls each point.
    pub names: Option<Vec<String>>,
    /// The shape of each point as an image, for display.
    pub image: Option<Image>,
    /// Whether each point is x, y in one frame after another.
    pub tracks: bool,
    /// What the file calls each coordinate.
    pub columns: Option<Vec<String>>,
    /// If the points are the pixels of a spectral cube, the row and the column of each, counted from 0.
    pub pixels: Option<Vec<[usize; 2]>>,
    /// Where the first missing value is, in the file's own terms.
    pub(super) first_gap: Option<String>,
}

/// The same with the points as the file stores them, where they are many: in single precision, or sparse.
pub type Stored = Dataset<Matrix>;

impl Stored {
    /// The same with its points dense and in double precision.
    ///
    /// # Errors
    /// If they would then be past the limits.
    pub fn into_dense(self, limits: Limits) -> Result<Dataset> {
        self.check_cells(limits)?;
        let Self { points, labels, class_names, names, image, tracks, columns, pixels, first_gap } = self;
        Ok(Dataset {
            points: points.into_points(),
            labels,
            class_names,
            names,
            image,
            tracks,
            columns,
            pixels,
            first_gap,
        })
    }

    /// Refuses points that would be too many with their zeros.
    pub(crate) fn check_cells(&self, limits: Limits) -> Result<()> {
        /// The most cells for each entry of a sparse file. Otherwise a tiny file could make us allocate a huge matrix.
        const MOST_CELLS: f64 = 2000.0;
        let (shape, entries) = ([self.points.count(), self.points.dimension()], self.points.stored());
        limits.check_values(size_of(&shape))?;
        if size_of(&shape) > MOST_CELLS * (entries as f64 + 100.0) { Err(nearly_empty(shape, entries)) } else { Ok(()) }
    }

    pub(super) fn new(points: impl Into<Matrix>) -> Self {
        Self {
            points: points.into(),
            labels: None,
            class_names: None,
            names: None,
            image: None,
            tracks: false,
            columns: None,
            pixels: None,
            first_gap: None,
        }
    }

    /// Keeps only these points.
    pub(super) fn keep(&mut self, kept: &[usize]) -> Result<()> {
        if kept.is_empty() {
            fail!("empty-input", "No point is left. Keep those with missing values or without labels.");
        }
        self.points = self.points.select(kept);
        self.names = self.names.take().map(|names| kept.iter().map(|&i| names[i].clone()).collect());
        self.pixels = self.pixels.take().map(|pixels| kept.iter().map(|&i| pixels[i]).collect());
        match (self.labels.take(), self.class_names.take()) {
            (Some(labels), Some(names)) => {
                self.set_labels(&kept.iter().map(|&i| names[labels[i]].clone()).collect::<Vec<_>>())
            }
            _ => Ok(()),
        }
    }

    pub(super) fn set_labels(&mut self, labels: &[String]) -> Result<()> {
        if labels.len() != self.points.count() {
            fail!(
                "label-count",
                "There are {} labels for {} points. Give one for each point, or say that the points are the columns.",
                labels.len(),
                self.points.count()
            );
        }
        let numbers = by_first_appearance(labels);
        let mut names = Vec::new();
        for (&number, label) in numbers.iter().zip(labels) {
            if number == names.len() {
                names.push(label.clone());
            }
        }
        (self.labels, self.class_names) = (Some(numbers), Some(names));
        Ok(())
    }
}
