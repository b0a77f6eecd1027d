//! The result of reading a file: its points, and what it says about them.

use crate::Points;
use crate::base::error::{Result, fail};
use crate::base::labels::by_first_appearance;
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
    pub(super) fn guess(points: &Points, column_major: bool) -> Option<Self> {
        let side = points.dimension().isqrt();
        let likely =
            side >= 8 && side * side == points.dimension() && points.values().iter().all(|&x| x >= 0.0 || x.is_nan());
        likely.then_some(Self { width: side, height: side, column_major })
    }
}

/// Points with whatever the file says about them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dataset {
    /// One point a row.
    pub points: Points,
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

impl Dataset {
    pub(super) fn new(points: Points) -> Self {
        Self {
            points,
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
