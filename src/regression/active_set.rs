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
use crate::linalg::{add_scaled, dot, scale};

/// A point counts as a combination of the active ones when the square of its distance from their
/// span is below this share of its squared length. The Gram matrix resolves no less.
const DEPENDENT: f64 = 1e-13;

pub(super) struct ActiveSet<'a> {
    pub(super) dictionary: &'a Dictionary,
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
    /// L⁻¹Y_Aᵀy and L⁻¹h.
    forward: Vec<[f64; 2]>,
}

impl<'a> ActiveSet<'a> {
    /// The empty set, to explain the dictionary's point `target`.
    pub(super) fn new(dictionary: &'a Dictionary, target: usize) -> Self {
        let mut initial = Vec::new();
        dictionary.append_column(target, &mut initial);
        Self {
            dictionary,
            members: Vec::new(),
            correlations: initial.clone(),
            slopes: vec![0.0; initial.len()],
            energy: initial[target],
            initial,
            columns: Vec::new(),
            forward: Vec::new(),
        }
    }

    /// Adds point `j` with right side `side`, unless it depends on the active points.
    pub(super) fn add(&mut self, j: usize, side: f64) -> bool {
        let size = self.dictionary.size();
        let row: Vec<f64> = self.columns.chunks_exact(size).map(|column| column[j]).collect();
        let energy = self.dictionary.lengths[j] * self.dictionary.lengths[j];
        let remainder = energy - dot(&row, &row);
        if remainder <= DEPENDENT * energy || self.members.len() == self.dictionary.points.dimension() {
            return false;
        }
        let pivot = remainder.sqrt();
        self.dictionary.append_column(j, &mut self.columns);
        let (earlier, column) = self.columns.split_at_mut(row.len() * size);
        for (&entry, earlier) in row.iter().zip(earlier.chunks_exact(size)) {
            add_scaled(column, -entry, earlier);
        }
        scale(column, 1.0 / pivot);
        // These entries are L's, so they take their exact values.
        self.members.iter().for_each(|&member| column[member] = 0.0);
        column[j] = pivot;
        let forward = [self.correlations[j] / pivot, (side - self.slopes[j]) / pivot];
        add_scaled(&mut self.correlations, -forward[0], column);
        add_scaled(&mut self.slopes, forward[1], column);
        self.forward.push(forward);
        self.members.push(j);
        true
    }

    /// Removes the member at `position`. Givens rotations make the factor triangular again.
    pub(super) fn remove(&mut self, position: usize) {
        let size = self.dictionary.size();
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
        // Undoing the last column's share instead would keep the error of a nearly dependent member.
        self.correlations.copy_from_slice(&self.initial);
        self.slopes.fill(0.0);
        for (forward, column) in self.forward.iter().zip(self.columns.chunks_exact(size)) {
            add_scaled(&mut self.correlations, -forward[0], column);
            add_scaled(&mut self.slopes, forward[1], column);
        }
    }

    /// u and d for each member, by back substitution.
    pub(super) fn solve(&self) -> Vec<[f64; 2]> {
        let mut solution = self.forward.clone();
        for (k, column) in self.columns.chunks_exact(self.dictionary.size()).enumerate().rev() {
            let mut sum = solution[k];
            for (later, &member) in solution[k + 1..].iter().zip(&self.members[k + 1..]) {
                add_scaled(&mut sum, -column[member], later);
            }
            solution[k] = sum.map(|x| x / column[self.members[k]]);
        }
        solution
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
