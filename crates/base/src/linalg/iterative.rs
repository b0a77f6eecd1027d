//! The largest eigenvalues of a large symmetric matrix, and their eigenvectors, by Chebyshev-filtered subspace
//! iteration (Zhou, Saad, Tiago and Chelikowsky).
//!
//! It improves a whole block of vectors at once, so it finds repeated eigenvalues, which single-vector Lanczos misses.

use super::eigen::{self, Eigenpairs};
use super::{add_scaled, length, orthonormalize};
use crate::Points;
use crate::error::Result;
use crate::random::{Random, Stream};

/// The number of vectors that are multiplied by the matrix together. Such a group is a panel.
pub const PANEL: usize = 8;
/// One coordinate of each vector of a panel.
pub type Lanes = [f64; PANEL];

pub trait Operator {
    fn size(&self) -> usize;
    /// No eigenvalue lies outside this interval.
    fn bounds(&self) -> (f64, f64);
    fn apply(&self, input: &[Lanes], output: &mut [Lanes]);
}

const MAX_ROUNDS: usize = 200;
const MAX_DEGREE: f64 = 30.0;
/// The most by which the filter may amplify one eigenvector over another. Beyond it, the weaker one would be lost in
/// rounding error.
const MAX_GAIN: f64 = 1e7;

/// The `wanted` largest eigenpairs. After each round, `settled` gets their values and residual norms, and says whether
/// they are accurate enough.
pub fn leading(operator: &dyn Operator, wanted: usize, settled: &dyn Fn(&[f64], &[f64]) -> bool) -> Result<Eigenpairs> {
    let size = operator.size();
    let (floor, ceiling) = operator.bounds();
    // The block has a few more vectors than are wanted. That leaves a gap between the last wanted eigenvalue and the
    // first that the filter damps, which speeds convergence.
    let width = (wanted + 3 + wanted / 8).next_multiple_of(PANEL).min(size);
    let mut random = Random::new(0, Stream::Eigenvectors);
    let mut block = Points::from_fn(width, size, |_, _| random.uniform() - 0.5);
    let mut round = 0;
    loop {
        orthonormalize(&mut block);
        let image = by_panel(&block, |panel| {
            let mut image = vec![[0.0; PANEL]; size];
            operator.apply(&panel, &mut image);
            image
        });
        let ritz = eigen::symmetric(&block.inner_products(&image))?;
        block = ritz.vectors.times(&block);
        let mut residuals = ritz.vectors.times(&image);
        let norms: Vec<f64> = (0..wanted)
            .map(|k| {
                add_scaled(residuals.row_mut(k), -ritz.values[k], block.row(k));
                length(residuals.row(k))
            })
            .collect();
        let converged = settled(&ritz.values[..wanted], &norms);
        if converged || round == MAX_ROUNDS {
            let vectors = block.select(&(0..wanted).collect::<Vec<_>>());
            return Ok(Eigenpairs { values: ritz.values[..wanted].to_vec(), vectors, converged });
        }
        // The filter damps the eigenvalues below `cut`. Keep it below the wanted ones, even if all in the block are
        // equal.
        let span = ritz.values[wanted - 1] - floor;
        let cut = (ritz.values[width - 1] - floor).min(0.9995 * span).max(1e-9 * (ceiling - floor)) + floor;
        block = by_panel(&block, |panel| filter(operator, panel, floor, cut, ceiling));
        round += 1;
    }
}

/// Applies `map` to the rows of a block, one panel at a time.
fn by_panel(block: &Points, map: impl Fn(Vec<Lanes>) -> Vec<Lanes>) -> Points {
    let mut mapped = Points::zeros(block.count(), block.dimension());
    for start in (0..block.count()).step_by(PANEL) {
        let rows = start..block.count().min(start + PANEL);
        let mut panel = vec![[0.0; PANEL]; block.dimension()];
        for k in rows.clone() {
            panel.iter_mut().zip(block.row(k)).for_each(|(lanes, &x)| lanes[k - start] = x);
        }
        let panel = map(panel);
        for k in rows {
            mapped.row_mut(k).iter_mut().zip(&panel).for_each(|(x, lanes)| *x = lanes[k - start]);
        }
    }
    mapped
}

/// Applies the Chebyshev polynomial that stays within ±1 on [floor, cut] and grows fastest above.
fn filter(operator: &dyn Operator, panel: Vec<Lanes>, floor: f64, cut: f64, ceiling: f64) -> Vec<Lanes> {
    let (centre, radius) = ((cut + floor) / 2.0, (cut - floor) / 2.0);
    let growth = libm::acosh(((ceiling - centre) / radius).max(1.0));
    let degree = (libm::acosh(MAX_GAIN) / growth).clamp(1.0, MAX_DEGREE) as usize;
    let mut previous = vec![[0.0; PANEL]; panel.len()];
    let mut image = previous.clone();
    let mut current = panel;
    for step in 0..degree {
        let factor = if step == 0 { 1.0 } else { 2.0 } / radius;
        operator.apply(&current, &mut image);
        let terms = image.as_flattened().iter().zip(current.as_flattened());
        for (next, (image, x)) in previous.as_flattened_mut().iter_mut().zip(terms) {
            *next = factor * (image - centre * x) - *next;
        }
        std::mem::swap(&mut previous, &mut current);
    }
    current
}
