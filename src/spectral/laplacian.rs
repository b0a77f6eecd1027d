//! The smallest eigenpairs of the normalised Laplacian I − D^-½ G D^-½, where G holds the graph's weights and D its
//! degrees. We find them as the largest eigenpairs of D^-½ G D^-½.
//!
//! The null space is known: one vector, D^½ 1, for each connected piece. We use those vectors directly, and shift their
//! eigenvalues so that the solvers ignore them. So a graph in many pieces causes no trouble.

use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::iterative::{self, Lanes, Operator, PANEL};
use crate::base::linalg::{add_scaled, eigen, normalize, wide};
use crate::graph::Graph;
use std::ops::Range;

/// Up to this size the dense solver is the quicker.
const DENSE: usize = 160;
/// The residual norm that is required of an eigenvector that goes into the embedding.
const TIGHT: f64 = 1e-6;
/// The residual norm that is required where only the eigenvalue is used. It bounds that eigenvalue's error.
const LOOSE: f64 = 3e-3;

/// The sparse matrix D^-½ G D^-½, without the isolated points, ordered so that each connected piece is contiguous.
pub(super) struct Laplacian {
    /// The graph's point at each position.
    pub(super) points: Vec<usize>,
    pieces: Vec<Range<usize>>,
    /// The null vectors of all pieces, end to end.
    null: Vec<f64>,
    starts: Vec<usize>,
    columns: Vec<u32>,
    entries: Vec<f64>,
}

pub(super) struct Spectrum {
    /// From the smallest up, starting with one exact zero for each piece.
    pub(super) values: Vec<f64>,
    /// The eigenvectors after the null space, one a row.
    vectors: Option<Points>,
    pub(super) converged: bool,
}

impl Laplacian {
    /// Every piece must have at least two points.
    pub(super) fn new(graph: &Graph, pieces: &[Vec<usize>]) -> Self {
        let points = pieces.concat();
        let mut positions = vec![0; graph.size()];
        points.iter().enumerate().for_each(|(position, &i)| positions[i] = position);
        let mut null: Vec<f64> =
            points.iter().map(|&i| graph.neighbours(i).iter().map(|edge| edge.1).sum::<f64>().sqrt()).collect();
        let (mut starts, mut columns, mut entries) = (vec![0], Vec::new(), Vec::new());
        for (position, &i) in points.iter().enumerate() {
            for &(j, weight) in graph.neighbours(i) {
                columns.push(positions[j] as u32);
                entries.push(weight / (null[position] * null[positions[j]]));
            }
            starts.push(columns.len());
        }
        let pieces: Vec<_> =
            pieces.iter().map(|piece| positions[piece[0]]..positions[piece[0]] + piece.len()).collect();
        pieces.iter().for_each(|piece| normalize(&mut null[piece.clone()]));
        Self { points, pieces, null, starts, columns, entries }
    }

    /// The `count` smallest eigenvalues, and all the zeros even if they are more. `embedded` says, from the present
    /// estimates of the eigenvalues, how many eigenvectors will be used and so must be accurate.
    pub(super) fn spectrum(&self, count: usize, embedded: &dyn Fn(&[f64]) -> usize) -> Result<Spectrum> {
        let zeros = self.pieces.len();
        let wanted = count.min(self.size()).saturating_sub(zeros);
        let with_zeros = |similarities: &[f64]| -> Vec<f64> {
            let rest = similarities.iter().map(|value| (1.0 - value).clamp(0.0, 2.0));
            std::iter::repeat_n(0.0, zeros).chain(rest).collect()
        };
        if wanted == 0 {
            return Ok(Spectrum { values: with_zeros(&[]), vectors: None, converged: true });
        }
        let eigen = if self.size() - zeros <= 4 * wanted || self.size() <= DENSE {
            eigen::symmetric(&self.dense())?
        } else {
            iterative::leading(self, wanted, &|values, residuals| {
                let used = embedded(&with_zeros(values)).saturating_sub(zeros);
                residuals.iter().enumerate().all(|(k, &residual)| residual < if k < used { TIGHT } else { LOOSE })
            })?
        };
        let values = with_zeros(&eigen.values[..wanted]);
        Ok(Spectrum { values, vectors: Some(eigen.vectors), converged: eigen.converged })
    }

    /// The first `count` eigenvectors as columns. The rows of pieces beyond the `count` largest are zero.
    pub(super) fn embedding(&self, spectrum: &Spectrum, count: usize) -> Points {
        let mut embedding = Points::zeros(self.size(), count);
        for (k, piece) in self.pieces.iter().take(count).enumerate() {
            piece.clone().for_each(|position| embedding.row_mut(position)[k] = self.null[position]);
        }
        let vectors = spectrum.vectors.iter().flat_map(Points::rows);
        for (k, vector) in (self.pieces.len()..count).zip(vectors) {
            embedding.rows_mut().zip(vector).for_each(|(row, &value)| row[k] = value);
        }
        embedding
    }

    fn row(&self, position: usize) -> impl Iterator<Item = (usize, f64)> {
        let range = self.starts[position]..self.starts[position + 1];
        self.columns[range.clone()].iter().zip(&self.entries[range]).map(|(&j, &entry)| (j as usize, entry))
    }

    /// The matrix in dense form. The null vectors' eigenvalue is shifted from 1 to −1.5, below all others.
    fn dense(&self) -> Points {
        let mut matrix = Points::zeros(self.size(), self.size());
        for piece in &self.pieces {
            for position in piece.clone() {
                let row = matrix.row_mut(position);
                self.row(position).for_each(|(j, entry)| row[j] = entry);
                add_scaled(&mut row[piece.clone()], -2.5 * self.null[position], &self.null[piece.clone()]);
            }
        }
        matrix
    }
}

impl Operator for Laplacian {
    fn size(&self) -> usize {
        self.points.len()
    }

    fn bounds(&self) -> (f64, f64) {
        (-1.0, 1.0)
    }

    /// Multiplies by the matrix. The null vectors' eigenvalue is shifted from 1 to −1, where the Chebyshev filter damps
    /// it.
    fn apply(&self, input: &[Lanes], output: &mut [Lanes]) {
        wide(
            #[inline(always)]
            || {
                for piece in &self.pieces {
                    let mut along = [0.0; PANEL];
                    for i in piece.clone() {
                        add_scaled(&mut along, -2.0 * self.null[i], &input[i]);
                    }
                    for i in piece.clone() {
                        let mut sum = along.map(|x| x * self.null[i]);
                        for (j, entry) in self.row(i) {
                            add_scaled(&mut sum, entry, &input[j]);
                        }
                        output[i] = sum;
                    }
                }
            },
        );
    }
}
