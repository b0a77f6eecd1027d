//! Least squares on a changing set of points, by updating a Cholesky factor.
//!
//! Let A be the active set, G_A = LLᵀ its Gram matrix, y the target, and h the vector of each active point's weight
//! times the sign of its coefficient. The LASSO solution at λ, and its residual z, then satisfy
//!
//! ```text
//! c_A(λ) = u − λd      u = G_A⁻¹ Y_Aᵀy      d = G_A⁻¹ h
//! ‖z(λ)‖² = ‖y − Y_A u‖² + qλ²              q = hᵀ G_A⁻¹ h
//! ```
//!
//! No stored quantity depends on λ, so rounding errors do not build up as λ changes.

use crate::base::linalg::{add_scaled, dot, wide};

pub(super) struct Factor {
    /// The lower triangle of L, row after row, so that substitution reads memory in sequence.
    rows: Vec<f64>,
    /// L⁻¹Y_Aᵀy and L⁻¹h.
    pub(super) forward: Vec<[f64; 2]>,
    /// ‖y‖².
    energy: f64,
}

/// A Givens rotation of two neighbouring columns of L.
#[derive(Clone, Copy)]
pub(super) struct Rotation {
    cosine: f64,
    sine: f64,
}

impl Rotation {
    #[inline(always)]
    pub(super) fn apply(self, left: &mut [f64], right: &mut [f64]) {
        for (x, y) in left.iter_mut().zip(right) {
            (*x, *y) = (self.cosine * *x + self.sine * *y, self.cosine * *y - self.sine * *x);
        }
    }
}

fn start_of_row(k: usize) -> usize {
    k * (k + 1) / 2
}

impl Factor {
    /// The empty set, for a target of this squared length.
    pub(super) fn new(energy: f64) -> Self {
        Self { rows: Vec::with_capacity(80), forward: Vec::with_capacity(12), energy }
    }

    /// Row `k` of L before the diagonal, and the diagonal entry.
    #[inline(always)]
    pub(super) fn row(&self, k: usize) -> (&[f64], f64) {
        let row = &self.rows[start_of_row(k)..][..=k];
        (&row[..k], row[k])
    }

    #[inline(always)]
    pub(super) fn push(&mut self, row: &[f64], pivot: f64, forward: [f64; 2]) {
        self.rows.extend_from_slice(row);
        self.rows.push(pivot);
        self.forward.push(forward);
    }

    /// Removes the member at `position`, and makes L triangular again by Givens rotations. `follow` is called with each
    /// rotation and the first of its two columns, so that the caller can rotate its own arrays to match.
    #[inline(always)]
    pub(super) fn remove(&mut self, position: usize, mut follow: impl FnMut(usize, Rotation)) {
        let size = self.forward.len() - 1;
        for k in position..size {
            let mut at = start_of_row(k + 1) + k;
            let (left, right) = (self.rows[at], self.rows[at + 1]);
            let radius = (left * left + right * right).sqrt();
            let rotation = Rotation { cosine: left / radius, sine: right / radius };
            for row in k + 1..=size {
                let (left, right) = self.rows[at..at + 2].split_at_mut(1);
                rotation.apply(left, right);
                at += row + 1;
            }
            self.rows.copy_within(start_of_row(k + 1)..=start_of_row(k + 1) + k, start_of_row(k));
            let (upper, lower) = self.forward.split_at_mut(k + 1);
            rotation.apply(&mut upper[k], &mut lower[0]);
            follow(k, rotation);
        }
        self.rows.truncate(start_of_row(size));
        self.forward.pop();
    }

    /// u and d for each member.
    pub(super) fn solve(&self, solution: &mut Vec<[f64; 2]>) {
        solution.clone_from(&self.forward);
        wide(
            #[inline(always)]
            || {
                for k in (0..solution.len()).rev() {
                    let (row, pivot) = self.row(k);
                    let known = [solution[k][0] / pivot, solution[k][1] / pivot];
                    solution[k] = known;
                    for (pair, entry) in solution[..k].iter_mut().zip(row) {
                        *pair = [pair[0] - entry * known[0], pair[1] - entry * known[1]];
                    }
                }
            },
        );
    }

    /// values ← L⁻¹ values.
    pub(super) fn substitute_forward(&self, values: &mut [f64]) {
        wide(
            #[inline(always)]
            || {
                for k in 0..values.len() {
                    let (row, pivot) = self.row(k);
                    values[k] = (values[k] - dot(row, &values[..k])) / pivot;
                }
            },
        );
    }

    /// values ← L⁻ᵀ values.
    pub(super) fn substitute_back(&self, values: &mut [f64]) {
        wide(
            #[inline(always)]
            || {
                for k in (0..values.len()).rev() {
                    let (row, pivot) = self.row(k);
                    let known = values[k] / pivot;
                    values[k] = known;
                    add_scaled(&mut values[..k], -known, row);
                }
            },
        );
    }

    /// The squared residual of least squares on the members, ‖y − Y_A u‖².
    pub(super) fn least_squares_energy(&self) -> f64 {
        (self.energy - self.forward.iter().map(|x| x[0] * x[0]).sum::<f64>()).max(0.0)
    }

    /// The λ at which ‖z‖ = τ, or 0 if least squares leaves more. There must be a member.
    pub(super) fn penalty_for(&self, tau: f64) -> f64 {
        let curvature: f64 = self.forward.iter().map(|x| x[1] * x[1]).sum();
        ((tau * tau - self.least_squares_energy()).max(0.0) / curvature).sqrt()
    }
}
