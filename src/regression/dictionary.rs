//! The points that may explain a target, seen only through their inner products.

use crate::Points;
use crate::linalg::{dot, length};

/// Up to this many points, all inner products are kept: 8 MB.
const KEPT: usize = 1024;

pub(super) struct Dictionary {
    pub(super) points: Points,
    pub(super) lengths: Vec<f64>,
    gram: Option<Points>,
}

impl Dictionary {
    pub(super) fn new(points: Points) -> Self {
        let lengths = points.rows().map(length).collect();
        let gram = (points.count() <= KEPT).then(|| points.gram());
        Self { points, lengths, gram }
    }

    pub(super) fn size(&self) -> usize {
        self.lengths.len()
    }

    /// Appends Yᵀy_j.
    pub(super) fn append_column(&self, j: usize, output: &mut Vec<f64>) {
        match &self.gram {
            Some(gram) => output.extend_from_slice(gram.row(j)),
            None => output.extend(self.points.rows().map(|point| dot(point, self.points.row(j)))),
        }
    }
}
