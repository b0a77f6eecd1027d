//! The pipeline's stages, so that a pool of workers can share the regressions.

use super::convert::{Js, floats, indices, object, to_js};
use super::source::Source;
use super::triplets;
use crate::auto::Trial;
use crate::pipeline::{Part, Problem};
use crate::regression::{Fit, Notes, Sparse};
use wasm_bindgen::prelude::*;

/// Prepared points with their options.
#[wasm_bindgen]
pub struct Job {
    problem: Problem,
    truth: Option<Vec<usize>>,
}

impl Job {
    pub(super) fn new(problem: Problem, truth: Option<Vec<usize>>) -> Self {
        Self { problem, truth }
    }
}

#[wasm_bindgen]
impl Job {
    /// The number of independent parts, and how many are best done together.
    pub fn plan(&self) -> Vec<usize> {
        vec![self.problem.parts(), self.problem.batch()]
    }

    /// Some of the parts, packed. Packs of consecutive ranges may be joined end to end.
    pub fn work(&self, from: usize, to: usize) -> Js<Vec<f64>> {
        Ok(pack(&self.problem.work(from..to)?))
    }

    /// The result from all the parts, with the working if it is to be `drawn`.
    pub fn finish(&self, packed: &[f64], drawn: bool) -> Js {
        let parts = unpack(packed);
        if !drawn {
            return object([("result", to_js(&self.problem.finish(parts, self.truth.as_deref())?)?)]);
        }
        let mut solution = self.problem.finish_with_working(parts, self.truth.as_deref())?;
        // The page draws no basis, and those of images are large.
        solution
            .clustering
            .structure
            .iter_mut()
            .flat_map(|found| &mut found.subspaces)
            .for_each(|subspace| subspace.basis.clear());
        let rows = solution.fits.iter().enumerate();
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

    /// One point's way through the method, and if it is to be `blended`, what its neighbours add up to.
    pub fn trace(&self, point: usize, chosen: usize, source: &Source, blended: bool) -> Js {
        let point = point.min(self.problem.count() - 1);
        let trace = self.problem.trace(point, chosen);
        let blend = blended.then(|| floats(&self.problem.blend(source.labelled().0, point, &trace)));
        object([
            ("blend", blend.into()),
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

/// A fit is its notes, λ or −1, then both steps as a count followed by (point, value) pairs.
/// A trial is −1, its gap, and its labels after their count.
fn pack(parts: &[Part]) -> Vec<f64> {
    let mut packed = Vec::new();
    for part in parts {
        match part {
            Part::Fit(fit) => {
                packed.extend([f64::from(fit.notes.0), fit.lambda.unwrap_or(-1.0)]);
                for step in [&fit.first_step, &fit.coefficients] {
                    packed.push(step.len() as f64);
                    packed.extend(step.iter().flat_map(|&(j, value)| [j as f64, value]));
                }
            }
            Part::Trial(trial) => {
                packed.extend([-1.0, trial.gap, trial.likelihood, trial.margin, trial.labels.len() as f64]);
                packed.extend(trial.labels.iter().map(|&label| label as f64));
            }
        }
    }
    packed
}

fn unpack(mut packed: &[f64]) -> Vec<Part> {
    fn step(packed: &[f64]) -> (Sparse, &[f64]) {
        let (pairs, rest) = packed[1..].split_at(2 * packed[0] as usize);
        (pairs.chunks_exact(2).map(|pair| (pair[0] as usize, pair[1])).collect(), rest)
    }
    let mut parts = Vec::new();
    while let &[-1.0, gap, likelihood, margin, count, ref rest @ ..] = packed {
        let labels;
        (labels, packed) = rest.split_at(count as usize);
        parts.push(Part::Trial(Trial {
            gap,
            likelihood,
            margin,
            labels: labels.iter().map(|&label| label as usize).collect(),
        }));
    }
    while let [notes, lambda, rest @ ..] = packed {
        let (first_step, rest) = step(rest);
        let (coefficients, rest) = step(rest);
        parts.push(Part::Fit(Fit {
            first_step,
            lambda: (*lambda >= 0.0).then_some(*lambda),
            coefficients,
            notes: Notes(*notes as u8),
        }));
        packed = rest;
    }
    parts
}
