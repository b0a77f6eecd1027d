//! The result of reading a file: its points, and what it says about them.

use super::Limits;
use super::sparse::nearly_empty;
use super::variable::{MANY, size_of};
use crate::Matrix;
use crate::base::column::Column;
use crate::base::encoding::Encoding;
use crate::base::error::{Result, fail};
use crate::base::labels::{NO_LABEL, of_known};
use crate::base::matrix::picked;
use crate::base::rows::rows_kept;
use serde::Serialize;

/// The shape of points that are images.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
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
pub struct Dataset {
    /// One point a row. Where they are many, they are as the file stores them: in single precision, or sparse.
    pub points: Matrix,
    /// The ground truth, numbered by first appearance. A point whose class is not known has [`NO_LABEL`].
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
    /// The columns that are neither coordinates, names nor labels, up to a few dozen of them.
    pub others: Vec<Column>,
    /// The rows of the file that were left out, counted from 0. [`rows_kept`] gives those of the points.
    pub left_out: Vec<usize>,
    /// How the file's columns became coordinates.
    pub encoding: Encoding,
    /// The red, green and blue of each pixel, if the points are images that had colours.
    pub colours: Option<Vec<u8>>,
}

impl Dataset {
    /// Refuses points that would be too many with their zeros.
    pub fn check_cells(&self, limits: Limits) -> Result<()> {
        /// The most cells for each entry of a sparse file. Otherwise a tiny file could make us allocate a huge matrix.
        const MOST_CELLS: f64 = 2000.0;
        let (shape, entries) = ([self.points.count(), self.points.dimension()], self.points.stored());
        limits.check_values(size_of(&shape))?;
        if size_of(&shape) > (MOST_CELLS * (entries as f64 + 100.0)).max(MANY) {
            Err(nearly_empty(shape, entries))
        } else {
            Ok(())
        }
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
            others: Vec::new(),
            left_out: Vec::new(),
            encoding: Encoding::default(),
            colours: None,
        }
    }

    /// Keeps only these points, which are in ascending order.
    pub(super) fn keep(&mut self, kept: &[usize]) -> Result<()> {
        if kept.is_empty() {
            fail!("empty-input", "No point is left. Keep those with missing values or without labels.");
        }
        // A pixel has its position in place of a row number.
        if self.pixels.is_none() {
            let rows = rows_kept(self.points.count(), &self.left_out);
            self.left_out.extend(picked(&rows, &rows_kept(rows.len() - kept.len(), kept)));
            self.left_out.sort_unstable();
        }
        let labels = self.label_texts();
        self.colours = self.colours.take().filter(|_| kept.len() == self.points.count());
        self.points = self.points.select(kept);
        self.pixels = self.pixels.take().map(|pixels| picked(&pixels, kept));
        let of_kept = |texts: &[String]| kept.iter().map(|&i| texts[i].clone()).collect::<Vec<_>>();
        for texts in self.names.iter_mut().chain(self.others.iter_mut().map(|column| &mut column.values)) {
            *texts = of_kept(texts);
        }
        labels.map_or(Ok(()), |labels| self.set_labels(&of_kept(&labels)))
    }

    /// The class of each point, which is empty if it is not known.
    pub(super) fn label_texts(&self) -> Option<Vec<String>> {
        let names = self.class_names.as_ref()?;
        Some(self.labels.as_ref()?.iter().map(|&label| names.get(label).cloned().unwrap_or_default()).collect())
    }

    /// An empty label means that the point's class is not known.
    pub(super) fn set_labels(&mut self, labels: &[String]) -> Result<()> {
        if labels.len() != self.points.count() {
            fail!(
                "label-count",
                "There are {} labels for {} points. Give one for each point, or say that the points are the columns.",
                labels.len(),
                self.points.count()
            );
        }
        let numbers = of_known(labels.iter().map(|label| Some(label).filter(|label| !label.is_empty())));
        let mut names = Vec::new();
        for (&number, label) in numbers.iter().zip(labels) {
            if number == names.len() {
                names.push(label.clone());
            }
        }
        (self.labels, self.class_names) =
            numbers.iter().any(|&number| number != NO_LABEL).then_some((numbers, names)).unzip();
        Ok(())
    }

    /// Keeps a column that is no coordinate, if there is room for another.
    pub(super) fn add_other(&mut self, name: &str, values: Vec<String>) {
        if self.others.len() < MOST_OTHERS && values.iter().any(|value| !value.is_empty()) {
            self.others.push(Column::new(name, values));
        }
    }
}

/// So many of the columns that are no coordinates are kept to describe the clusters.
const MOST_OTHERS: usize = 30;
