//! The pipeline's stages, so that a pool of workers can share the regressions.

use super::convert::{Js, floats, from_js, indices, object, to_js};
use super::source::Source;
use crate::auto::Trial;
use crate::pipeline::{self, Part};
use crate::regression::{Fit, Notes, Sparse};
use wasm_bindgen::prelude::*;

/// Prepared points with their options.
#[wasm_bindgen]
pub struct Job {
    job: pipeline::Job,
    truth: Option<Vec<usize>>,
}

#[wasm_bindgen]
impl Job {
    /// Prepares a source's points for one set of options.
    #[wasm_bindgen(constructor)]
    pub fn new(source: &Source, options: JsValue) -> Js<Job> {
        let job = pipeline::Job::new(source.labelled().0.clone(), &from_js(options)?)?;
        Ok(Self { job, truth: source.truth().map(<[usize]>::to_vec) })
    }

    /// The number of independent parts, and how many are best done together.
    pub fn plan(&self) -> Vec<usize> {
        vec![self.job.parts(), self.job.batch()]
    }

    /// Some of the parts, packed. Packs of consecutive ranges may be joined end to end.
    pub fn work(&self, from: usize, to: usize) -> Js<Vec<f64>> {
        Ok(pack(&self.job.work(from..to)?))
    }

    /// The result from all the parts, with the working if it is to be `drawn`.
    pub fn finish(&self, packed: &[f64], drawn: bool) -> Js {
        let parts = unpack(packed);
        if !drawn {
            return object([("result", to_js(&self.job.finish(parts, self.truth.as_deref())?)?)]);
        }
        let mut working = self.job.finish_with_working(parts, self.truth.as_deref())?;
        // The page draws no basis, and those of images are large.
        working
            .clustering
            .structure
            .iter_mut()
            .flat_map(|found| &mut found.subspaces)
            .for_each(|subspace| subspace.basis.clear());
        let rows = working.fits.iter().enumerate();
        object([
            ("result", to_js(&working.clustering)?),
            (
                "coefficients",
                triplets(rows.flat_map(|(i, fit)| fit.coefficients.iter().map(move |&(j, c)| (i, j, c))))?,
            ),
            ("edges", triplets(working.graph.edges())?),
            ("loose", indices(&working.spectral.loose.concat())),
            ("eigenvalues", floats(&working.spectral.eigenvalues)),
            ("embedding", floats(working.spectral.embedding.values())),
        ])
    }

    /// One point's way through the method, and if it is to be `blended`, what its neighbours add up to.
    pub fn trace(&self, point: usize, chosen: usize, source: &Source, blended: bool) -> Js {
        let point = point.min(self.job.count() - 1);
        let trace = self.job.trace(point, chosen);
        let blend = blended.then(|| floats(&self.job.blend(source.labelled().0, point, &trace)));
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

/// A sparse matrix as three arrays of equal length.
fn triplets(entries: impl Iterator<Item = (usize, usize, f64)>) -> Js {
    let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) = entries.collect();
    object([("rows", indices(&rows)), ("columns", indices(&columns)), ("values", floats(&values))])
}
