//! A panel: a small group of candidates for the support, updated together with SIMD. Each candidate has one lane.

use super::super::dictionary::{Dictionary, Whole};
use super::super::factor::Factor;
use crate::base::linalg::wide;

/// The number of candidates in a panel. Their sums fill half of wasm's registers.
pub(super) const WIDTH: usize = 16;

/// One number for each candidate.
pub(super) type Lanes = [f64; WIDTH];

/// Aligned, so that no SIMD load crosses a cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row(Lanes);

/// start − Σ factors[k] · rows[k], in order.
#[inline(always)]
fn subtract(start: Lanes, factors: &[f64], rows: &[Row]) -> Lanes {
    let mut sums = start;
    for (factor, row) in factors.iter().zip(rows) {
        for (sum, x) in sums.iter_mut().zip(&row.0) {
            *sum -= factor * x;
        }
    }
    sums
}

/// The candidates C. For each it keeps the row that the Cholesky factor L would gain if that candidate were added next.
pub(super) struct Panel<'a> {
    whole: &'a Whole,
    /// The candidate in each lane. Lanes beyond the last candidate are to be ignored.
    pub(super) points: [usize; WIDTH],
    /// −Y_C, one coordinate after another. It is empty if the Gram matrix is stored.
    negated: Vec<Row>,
    /// Y_Cᵀy.
    initial: Lanes,
    /// L⁻¹ Y_AᵀY_C.
    rows: Vec<Row>,
    /// p, in the candidates' correlations Y_Cᵀz(λ) = p + λa.
    pub(super) correlations: Lanes,
    /// a, in the same formula.
    pub(super) slopes: Lanes,
}

impl<'a> Panel<'a> {
    pub(super) fn new(whole: &'a Whole) -> Self {
        let zeros = [0.0; WIDTH];
        let negated = vec![Row(zeros); if whole.gram.is_some() { 0 } else { whole.dimension() }];
        Self {
            whole,
            points: [0; WIDTH],
            negated,
            initial: zeros,
            rows: Vec::new(),
            correlations: zeros,
            slopes: zeros,
        }
    }

    /// Starts anew with these candidates, from one to [`WIDTH`] of them.
    pub(super) fn fill(&mut self, target: usize, candidates: &[usize], members: &[usize], factor: &Factor) {
        wide(
            #[inline(always)]
            || {
                self.points = std::array::from_fn(|lane| candidates[lane.min(candidates.len() - 1)]);
                for (lane, &j) in candidates.iter().enumerate() {
                    self.negated.iter_mut().zip(self.whole.points.row(j)).for_each(|(row, x)| row.0[lane] = -x);
                }
                self.initial = self.products(target);
                // All products first, so that their loads do not wait on the substitution.
                self.rows.clear();
                for &member in members {
                    let products = self.products(member);
                    self.rows.push(Row(products));
                }
                for k in 0..members.len() {
                    self.substitute(k, factor);
                }
                self.correlate(factor);
            },
        );
    }

    /// Turns row `k` from inner products into entries of L.
    #[inline(always)]
    fn substitute(&mut self, k: usize, factor: &Factor) {
        let (row, pivot) = factor.row(k);
        let (mut lanes, inverse) = (subtract(self.rows[k].0, row, &self.rows), 1.0 / pivot);
        lanes.iter_mut().for_each(|x| *x *= inverse);
        self.rows[k] = Row(lanes);
    }

    #[inline(always)]
    fn correlate(&mut self, factor: &Factor) {
        let (mut correlations, mut slopes) = (self.initial, [0.0; WIDTH]);
        for (&[fit, slope], row) in factor.forward.iter().zip(&self.rows) {
            correlations = subtract(correlations, &[fit], std::slice::from_ref(row));
            slopes = subtract(slopes, &[-slope], std::slice::from_ref(row));
        }
        (self.correlations, self.slopes) = (correlations, slopes);
    }

    #[inline(always)]
    fn products(&self, point: usize) -> Lanes {
        let Some(gram) = &self.whole.gram else {
            return subtract([0.0; WIDTH], self.whole.points.row(point), &self.negated);
        };
        let (row, mut products) = (gram.row(point), [0.0; WIDTH]);
        for lane in 0..WIDTH {
            products[lane] = row[self.points[lane]];
        }
        products
    }

    /// Updates the candidates after `member` has been added to the factor.
    pub(super) fn extend(&mut self, member: usize, factor: &Factor) {
        wide(
            #[inline(always)]
            || {
                let (k, products) = (self.rows.len(), self.products(member));
                self.rows.push(Row(products));
                self.substitute(k, factor);
                self.correlations = subtract(self.correlations, &[factor.forward[k][0]], &self.rows[k..]);
                self.slopes = subtract(self.slopes, &[-factor.forward[k][1]], &self.rows[k..]);
            },
        );
    }

    /// Removes the factor's member at `position`, and updates the candidates to match.
    pub(super) fn remove(&mut self, position: usize, factor: &mut Factor) {
        wide(
            #[inline(always)]
            || {
                factor.remove(
                    position,
                    #[inline(always)]
                    |k, rotation| {
                        let (upper, lower) = self.rows.split_at_mut(k + 1);
                        rotation.apply(&mut upper[k].0, &mut lower[0].0);
                    },
                );
                self.rows.pop();
                self.correlate(factor);
            },
        );
    }

    /// A candidate's row of L, before the diagonal.
    pub(super) fn row_of(&self, lane: usize, row: &mut Vec<f64>) {
        row.clear();
        row.extend(self.rows.iter().map(|row| row.0[lane]));
    }
}
