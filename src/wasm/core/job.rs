//! The pipeline's stages, so that a pool of workers can share the regressions.

use super::convert::{Js, floats, from_js, indices, object, to_js};
use super::source::Source;
use crate::pipeline::{self, Part, Winner, Working};
use crate::regression::{Fit, Sparse};
use crate::{Error, Running};
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local! {
    static LISTENER: RefCell<Option<js_sys::Function>> = const { RefCell::new(None) };
}

/// Sets the function that hears what share of a long task is done.
#[wasm_bindgen]
pub fn listen(listener: js_sys::Function) {
    LISTENER.set(Some(listener));
    crate::base::heartbeat::listen(report);
}

fn report(share: f64) {
    // A listener that throws must not end the work.
    LISTENER
        .with_borrow(|listener| drop(listener.as_ref().map(|listener| listener.call1(&JsValue::NULL, &share.into()))));
}

/// Prepared points with their options.
#[wasm_bindgen]
pub struct Job {
    pub(super) job: pipeline::Job,
    pub(super) truth: Option<Vec<usize>>,
}

#[wasm_bindgen]
impl Job {
    /// Prepares a source's points for one set of options.
    #[wasm_bindgen(constructor)]
    pub fn new(source: &Source, options: JsValue) -> Js<Job> {
        let job = pipeline::Job::shared(source.as_given().clone(), &from_js(options)?)?;
        Ok(Self { job, truth: source.truth().map(<[usize]>::to_vec) })
    }

    /// The round after the `earlier` parts: its parts, how many are best done together, and the progress after it.
    /// It is empty if there is none.
    pub fn plan(&self, earlier: &[u8]) -> Js<Vec<f64>> {
        let round = self.job.round_after(&unpack(earlier)?)?;
        Ok(round.map_or(Vec::new(), |round| vec![round.parts as f64, self.job.batch() as f64, round.progress]))
    }

    /// Some of that round's parts, packed. Packs of consecutive ranges and rounds may be joined end to end.
    pub fn work(&self, earlier: &[u8], from: usize, to: usize) -> Js<Vec<u8>> {
        let parts = self.job.work_after(&unpack(earlier)?, from..to)?;
        Ok(parts.iter().try_fold(Vec::new(), |packed, part| postcard::to_extend(part, packed)).map_err(damaged)?)
    }

    /// The result from all the parts, with the working if it is to be `drawn`.
    pub fn finish(&self, packed: &[u8], drawn: bool) -> Js {
        let running = Running { on_progress: Some(&report), ..Running::default() };
        let working = self.job.conclude(unpack(packed)?, self.truth.as_deref(), drawn, &running)?;
        if !drawn {
            return object([("result", to_js(&working.clustering)?)]);
        }
        drawing(&working, self.job.winner(&working.clustering))
    }

    /// One point's way through the method, and if it is to be `blended`, what its neighbours add up to.
    /// `winner` is from the working.
    pub fn trace(&self, point: usize, winner: &[u8], source: &Source, blended: bool) -> Js {
        let point = point.min(self.job.count() - 1);
        let trace = self.job.trace_through(point, postcard::from_bytes::<Option<Winner>>(winner).ok().flatten());
        let blend = blended.then(|| floats(&self.job.blend_in(source.points(), point, &trace)));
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

pub(super) fn drawing(working: &Working, winner: Option<Winner>) -> Js {
    let of_fits = |part: fn(&Fit) -> &Sparse| {
        triplets(working.fits.iter().enumerate().flat_map(|(i, fit)| part(fit).iter().map(move |&(j, c)| (i, j, c))))
    };
    object([
        ("result", to_js(&working.clustering)?),
        ("winner", js_sys::Uint8Array::from(&postcard::to_allocvec(&winner).map_err(damaged)?[..]).into()),
        ("coefficients", of_fits(|fit| &fit.coefficients)?),
        ("firstStep", of_fits(|fit| &fit.first_step)?),
        ("errors", of_fits(|fit| &fit.errors)?),
        ("lambda", floats(&working.fits.iter().map(|fit| fit.lambda.unwrap_or(f64::NAN)).collect::<Vec<_>>())),
        ("edges", triplets(working.graph.edges())?),
        ("pieces", working.graph.pieces().len().into()),
        ("loose", indices(&working.spectral.loose.concat())),
        ("eigenvalues", floats(&working.spectral.eigenvalues)),
        ("embedding", floats(working.spectral.embedding.values())),
    ])
}

pub(super) fn unpack(mut packed: &[u8]) -> crate::Result<Vec<Part>> {
    let mut parts = Vec::new();
    while !packed.is_empty() {
        let part;
        (part, packed) = postcard::take_from_bytes(packed).map_err(damaged)?;
        parts.push(part);
    }
    Ok(parts)
}

pub(super) fn damaged(_: postcard::Error) -> Error {
    Error::new("failed", "A worker's message was damaged. Run it again.")
}

/// A sparse matrix as three arrays of equal length.
pub(super) fn triplets(entries: impl Iterator<Item = (usize, usize, f64)>) -> Js {
    let (rows, columns, values): (Vec<_>, Vec<_>, Vec<_>) = entries.collect();
    object([("rows", indices(&rows)), ("columns", indices(&columns)), ("values", floats(&values))])
}
