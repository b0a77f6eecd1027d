//! The active set (the points now in the support), with every point's correlation with the residual as a function of λ.
//! The path needs these to find which point enters next.
//!
//! In the notation of [`Factor`],
//!
//! ```text
//! Yᵀz(λ) = p + λa      p = Yᵀ(y − Y_A u)    a = YᵀY_A d
//! ```
//!
//! We keep the columns of Q = YᵀY_A L⁻ᵀ. Adding a point then costs one pass over them, and changes p and a only by a
//! multiple of the new column.

use super::dictionary::Dictionary;
use super::factor::Factor;
use crate::base::linalg::{add_scaled, dot, scale, subtract_rows, wide};

/// A point counts as linearly dependent on the active ones when its squared distance from their span is below this
/// share of its squared length. Smaller distances are lost in the rounding of the inner products.
const DEPENDENT: f64 = 1e-13;

pub(crate) struct ActiveSet<'a> {
    pub(super) dictionary: &'a dyn Dictionary,
    /// The active points, in the order of the factor.
    pub(crate) members: Vec<usize>,
    /// p: the correlations at λ = 0.
    pub(crate) correlations: Vec<f64>,
    /// a: how fast each correlation changes with λ.
    pub(super) slopes: Vec<f64>,
    /// Yᵀy.
    initial: Vec<f64>,
    /// Q, column after column. Its rows at the active points are the rows of L.
    columns: Vec<f64>,
    pub(super) factor: Factor,
    /// Scratch space for a row of L.
    row: Vec<f64>,
}

impl<'a> ActiveSet<'a> {
    /// The empty set, to explain the point at position `target`.
    pub(crate) fn new(dictionary: &'a dyn Dictionary, target: usize) -> Self {
        let mut initial = Vec::new();
        dictionary.append_column(target, &mut initial);
        Self {
            dictionary,
            members: Vec::with_capacity(12),
            correlations: initial.clone(),
            slopes: vec![0.0; initial.len()],
            factor: Factor::new(initial[target]),
            initial,
            columns: Vec::with_capacity(12 * dictionary.size()),
            row: Vec::with_capacity(12),
        }
    }

    /// Adds point `j`, whose weight times the sign of its coefficient is `side`. Returns false, and adds nothing, if it
    /// is linearly dependent on the active points.
    pub(crate) fn add(&mut self, j: usize, side: f64) -> bool {
        wide(
            #[inline(always)]
            || self.extend_factor(j, side),
        )
    }

    #[inline(always)]
    fn extend_factor(&mut self, j: usize, side: f64) -> bool {
        let size = self.initial.len();
        self.row.clear();
        self.row.extend(self.columns.chunks_exact(size).map(|column| column[j]));
        let row = &self.row[..];
        let energy = self.dictionary.lengths()[j] * self.dictionary.lengths()[j];
        let remainder = energy - dot(row, row);
        if remainder <= DEPENDENT * energy || self.members.len() == self.dictionary.dimension() {
            return false;
        }
        let pivot = remainder.sqrt();
        self.dictionary.append_column(j, &mut self.columns);
        let (earlier, column) = self.columns.split_at_mut(row.len() * size);
        subtract_rows(column, row, earlier);
        scale(column, 1.0 / pivot);
        // These entries of Q are also entries of L, whose exact values we know.
        self.members.iter().for_each(|&member| column[member] = 0.0);
        column[j] = pivot;
        let forward = [self.correlations[j] / pivot, (side - self.slopes[j]) / pivot];
        add_scaled(&mut self.correlations, -forward[0], column);
        add_scaled(&mut self.slopes, forward[1], column);
        self.factor.push(row, pivot, forward);
        self.members.push(j);
        true
    }

    /// The squared residual of least squares on the active points, ‖y − Y_A u‖².
    pub(crate) fn least_squares_energy(&self) -> f64 {
        let energy = self.factor.least_squares_energy();
        self.dictionary.height().map_or(energy, |height| energy * height / (height - energy).max(0.0))
    }

    /// Each member's position, with its least-squares coefficient.
    pub(crate) fn least_squares(&self) -> impl Iterator<Item = (usize, f64)> {
        let mut solution = Vec::new();
        self.factor.solve(&mut solution);
        self.members.iter().zip(solution).map(|(&j, [fit, _])| (j, fit))
    }

    /// Removes the member at `position`.
    pub(super) fn remove(&mut self, position: usize) {
        wide(
            #[inline(always)]
            || self.reduce_factor(position),
        );
    }

    #[inline(always)]
    fn reduce_factor(&mut self, position: usize) {
        let size = self.initial.len();
        self.members.remove(position);
        self.factor.remove(
            position,
            #[inline(always)]
            |k, rotation| {
                let (left, right) = self.columns[k * size..][..2 * size].split_at_mut(size);
                rotation.apply(left, right);
                right[self.members[k]] = 0.0;
            },
        );
        self.columns.truncate(self.members.len() * size);
        // Compute p and a afresh. Subtracting only the removed column would leave behind the large rounding error of a
        // nearly dependent member.
        self.correlations.copy_from_slice(&self.initial);
        self.slopes.fill(0.0);
        let (fits, slopes): (Vec<f64>, Vec<f64>) =
            self.factor.forward.iter().map(|&[fit, slope]| (fit, -slope)).unzip();
        subtract_rows(&mut self.correlations, &fits, &self.columns);
        subtract_rows(&mut self.slopes, &slopes, &self.columns);
    }
}
