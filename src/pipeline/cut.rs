//! From the regressions of a fixed method to labels (Table I).

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{dot, first_largest, length};
use crate::graph::Graph;
use crate::spectral::{self, Spectral};

/// The prepared points, with the first point on each one's line through the origin.
pub(super) struct Cutter<'a> {
    pub(super) points: &'a Points,
    pub(super) originals: &'a [usize],
    pub(super) seed: u32,
}

impl Cutter<'_> {
    /// Unless the spectrum is to be `shown`, no work is spent on it that the labels do not need.
    pub(super) fn cut(&self, graph: &Graph, clusters: Option<usize>, shown: bool) -> Result<Spectral> {
        let mut spectral = spectral::cut(graph, clusters, Some(self.seed), shown)?;
        self.place_copies(&mut spectral);
        Ok(spectral)
    }

    /// Copies of one point explain each other, so they can come loose from a sound graph. They
    /// take the label of the point that they would have chosen first without their copies.
    fn place_copies(&self, spectral: &mut Spectral) {
        let points = self.points;
        let mut anchored = vec![true; points.count()];
        spectral.loose.iter().flatten().for_each(|&i| anchored[i] = false);
        let anchors: Vec<(usize, f64)> =
            (0..points.count()).filter(|&j| anchored[j]).map(|j| (j, length(points.row(j)))).collect();
        let copies = |piece: &&Vec<usize>| {
            piece.len() > 1 && piece.iter().all(|&i| self.originals[i] == self.originals[piece[0]])
        };
        for piece in spectral.loose.iter().filter(copies) {
            let cosines = anchors.iter().map(|&(j, length)| dot(points.row(j), points.row(piece[0])).abs() / length);
            let label = spectral.labels[anchors[first_largest(cosines)].0];
            piece.iter().for_each(|&i| spectral.labels[i] = label);
        }
    }
}
