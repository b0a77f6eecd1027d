//! Least squares on a changing set of points, by updating a Cholesky factor.
//!
//! With active set A, G_A = LLᵀ, target y and right side h = (w∘s)_A, the LASSO solution at λ is
//!
//! ```text
//! c_A(λ) = u − λd      u = G_A⁻¹ Y_Aᵀy      d = G_A⁻¹ h
//! Yᵀz(λ) = p + λa      p = Yᵀ(y − Y_A u)    a = YᵀY_A d
//! ‖z(λ)‖² = ‖y − Y_A u‖² + qλ²              q = hᵀ G_A⁻¹ h
//! ```
//!
//! The columns of Q = YᵀY_A L⁻ᵀ are kept, so adding a point costs one pass over them and changes
//! p and a along the new column alone. No quantity depends on λ, so none drifts as λ falls.

use super::dictionary::Dictionary;
use crate::linalg::{add_scaled, dot, scale, subtract_rows, wide};

/// A point counts as a combination of the active ones when the square of its distance from their
/// span is below this share of its squared length. The Gram matrix resolves no less.
const DEPENDENT: f64 = 1e-13;

pub(super) struct ActiveSet<'a> {
    pub(super) dictionary: &'a dyn Dictionary,
    /// The active points, in the order of the factor.
    pub(super) members: Vec<usize>,
    /// p.
    pub(super) correlations: Vec<f64>,
    /// a.
    pub(super) slopes: Vec<f64>,
    /// Yᵀy.
    initial: Vec<f64>,
    /// ‖y‖².
    energy: f64,
    /// Q, column after column. Its rows at the active points are the rows of L.
    columns: Vec<f64>,
    /// L again, row after row up to the diagonal, where back substitution can stream through it.
    factor: Vec<f64>,
    /// L⁻¹Y_Aᵀy and L⁻¹h.
    forward: Vec<[f64; 2]>,
}

impl<'a> ActiveSet<'a> {
    /// The empty set, to explain the point at position `target`.
    pub(super) fn new(dictionary: &'a dyn Dictionary, target: usize) -> Self {
        let mut initial = Vec::new();
        dictionary.append_column(target, &mut initial);
        Self {
            dictionary,
            members: Vec::with_capacity(12),
            correlations: initial.clone(),
            slopes: vec![0.0; initial.len()],
            energy: initial[target],
            initial,
            columns: Vec::with_capacity(12 * dictionary.size()),
            factor: Vec::with_capacity(80),
            forward: Vec::with_capacity(12),
        }
    }

    /// Adds point `j` with right side `side`, unless it depends on the active points.
    pub(super) fn add(&mut self, j: usize, side: f64) -> bool {
        wide(
            #[inline(always)]
            || self.extend_factor(j, side),
        )
    }

    #[inline(always)]
    fn extend_factor(&mut self, j: usize, side: f64) -> bool {
        let size = self.initial.len();
        let start = self.factor.len();
        self.factor.extend(self.columns.chunks_exact(size).map(|column| column[j]));
        let row = &self.factor[start..];
        let energy = self.dictionary.lengths()[j] * self.dictionary.lengths()[j];
        let remainder = energy - dot(row, row);
        if remainder <= DEPENDENT * energy || self.members.len() == self.dictionary.dimension() {
            self.factor.truncate(start);
            return false;
        }
        let pivot = remainder.sqrt();
        self.dictionary.append_column(j, &mut self.columns);
        let (earlier, column) = self.columns.split_at_mut(row.len() * size);
        subtract_rows(column, row, earlier);
        scale(column, 1.0 / pivot);
        // These entries are L's, so they take their exact values.
        self.members.iter().for_each(|&member| column[member] = 0.0);
        column[j] = pivot;
        let forward = [self.correlations[j] / pivot, (side - self.slopes[j]) / pivot];
        add_scaled(&mut self.correlations, -forward[0], column);
        add_scaled(&mut self.slopes, forward[1], column);
        self.factor.push(pivot);
        self.forward.push(forward);
        self.members.push(j);
        true
    }

    /// Removes the member at `position`. Givens rotations make the factor triangular again.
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
        for (k, &member) in self.members.iter().enumerate().skip(position) {
            let (left, right) = self.columns[k * size..][..2 * size].split_at_mut(size);
            let radius = (left[member] * left[member] + right[member] * right[member]).sqrt();
            let (cosine, sine) = (left[member] / radius, right[member] / radius);
            let rotate = |left: &mut [f64], right: &mut [f64]| {
                for (x, y) in left.iter_mut().zip(right) {
                    (*x, *y) = (cosine * *x + sine * *y, cosine * *y - sine * *x);
                }
            };
            rotate(left, right);
            right[member] = 0.0;
            let (upper, lower) = self.forward.split_at_mut(k + 1);
            rotate(&mut upper[k], &mut lower[0]);
        }
        self.columns.truncate(self.members.len() * size);
        self.forward.pop();
        self.factor.truncate(position * (position + 1) / 2);
        for (k, &member) in self.members.iter().enumerate().skip(position) {
            self.factor.extend(self.columns.chunks_exact(size).take(k + 1).map(|column| column[member]));
        }
        // Undoing the last column's share instead would keep the error of a nearly dependent member.
        self.correlations.copy_from_slice(&self.initial);
        self.slopes.fill(0.0);
        let (fits, slopes): (Vec<f64>, Vec<f64>) = self.forward.iter().map(|&[fit, slope]| (fit, -slope)).unzip();
        subtract_rows(&mut self.correlations, &fits, &self.columns);
        subtract_rows(&mut self.slopes, &slopes, &self.columns);
    }

    /// u and d for each member, by back substitution.
    pub(super) fn solve(&self, solution: &mut Vec<[f64; 2]>) {
        solution.clone_from(&self.forward);
        wide(
            #[inline(always)]
            || {
                for k in (0..solution.len()).rev() {
                    let row = &self.factor[k * (k + 1) / 2..][..=k];
                    let known = [solution[k][0] / row[k], solution[k][1] / row[k]];
                    solution[k] = known;
                    for (pair, entry) in solution[..k].iter_mut().zip(row) {
                        *pair = [pair[0] - entry * known[0], pair[1] - entry * known[1]];
                    }
                }
            },
        );
    }

    /// ‖y − Y_A u‖².
    pub(super) fn least_squares_energy(&self) -> f64 {
        (self.energy - self.forward.iter().map(|x| x[0] * x[0]).sum::<f64>()).max(0.0)
    }

    /// q.
    pub(super) fn curvature(&self) -> f64 {
        self.forward.iter().map(|x| x[1] * x[1]).sum()
    }
}
