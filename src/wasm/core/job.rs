//! The pipeline's stages, so that a pool of workers can share the regressions.

use super::convert::{Js, floats, indices, object, to_js};
use super::triplets;
use crate::pipeline::Problem;
use crate::regression::{Fit, Notes, Sparse};
use wasm_bindgen::prelude::*;

/// Prepared points with their options.
#[wasm_bindgen]
pub struct Job {
    pub(super) problem: Problem,
    truth: Option<Vec<usize>>,
}

impl Job {
    pub(super) fn new(problem: Problem, truth: Option<Vec<usize>>) -> Self {
        Self { problem, truth }
    }
}

#[wasm_bindgen]
impl Job {
    /// The number of points.
    pub fn count(&self) -> usize {
        self.problem.count()
    }

    /// The fits of some points, packed. Packs of consecutive ranges may be joined end to end.
    pub fn regress(&self, from: usize, to: usize) -> Vec<f64> {
        pack(&self.problem.regress(from..to.min(self.count())))
    }

    /// The result from the packed fits of all points, with the working if it is to be `drawn`.
    pub fn finish(&self, packed: &[f64], drawn: bool) -> Js {
        let fits = unpack(packed);
        if !drawn {
            return object([("result", to_js(&self.problem.finish(&fits, self.truth.as_deref())?)?)]);
        }
        let solution = self.problem.finish_with_working(&fits, self.truth.as_deref())?;
        let rows = fits.iter().enumerate();
        object([
            ("result", to_js(&solution.clustering)?),
            (
                "coefficients",
                triplets(rows.flat_map(|(i, fit)| fit.coefficients.iter().map(move |&(j, c)| (i, j, c))))?,
            ),
            ("edges", triplets(solution.graph.edges())?),
            ("loose", indices(&solution.spectral.loose.concat())),
            ("eigenvalues", floats(&solution.spectral.eigenvalues)),
            ("embedding", floats(solution.spectral.embedding.values())),
        ])
    }

    /// One point's way through the method.
    pub fn trace(&self, point: usize) -> Js {
        let trace = self.problem.trace(point.min(self.count() - 1));
        object([
            ("firstStep", to_js(&trace.first_step)?),
            ("lambda", to_js(&trace.lambda)?),
            ("weights", floats(&trace.weights)),
            ("coefficients", to_js(&trace.coefficients)?),
            ("correlations", floats(&trace.correlations)),
            ("length", trace.length.into()),
            ("residual", trace.residual.into()),
        ])
    }
}

/// For each fit: its notes, λ or −1, then both steps as a count followed by (point, value) pairs.
fn pack(fits: &[Fit]) -> Vec<f64> {
    let mut packed = Vec::new();
    for fit in fits {
        packed.extend([f64::from(fit.notes.0), fit.lambda.unwrap_or(-1.0)]);
        for step in [&fit.first_step, &fit.coefficients] {
            packed.push(step.len() as f64);
            packed.extend(step.iter().flat_map(|&(j, value)| [j as f64, value]));
        }
    }
    packed
}

fn unpack(mut packed: &[f64]) -> Vec<Fit> {
    fn step(packed: &[f64]) -> (Sparse, &[f64]) {
        let (pairs, rest) = packed[1..].split_at(2 * packed[0] as usize);
        (pairs.chunks_exact(2).map(|pair| (pair[0] as usize, pair[1])).collect(), rest)
    }
    let mut fits = Vec::new();
    while let [notes, lambda, rest @ ..] = packed {
        let (first_step, rest) = step(rest);
        let (coefficients, rest) = step(rest);
        fits.push(Fit {
            first_step,
            lambda: (*lambda >= 0.0).then_some(*lambda),
            coefficients,
            notes: Notes(*notes as u8),
        });
        packed = rest;
    }
    fits
}
