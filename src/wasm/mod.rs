//! The border to JavaScript. Nothing outside this module knows of it.

mod convert;
mod job;
mod source;

use crate::experiments::{self, Means};
use crate::metrics::Metrics;
use crate::{Method, Model, Options, parameters};
use convert::{Js, from_js, object, to_js};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// The table of parameters and the names of the methods.
#[wasm_bindgen]
pub fn describe() -> Js {
    object([("parameters", to_js(&parameters::ALL)?), ("methods", to_js(&Method::ALL)?)])
}

/// The metrics of one method on a fresh draw for each seed.
#[wasm_bindgen]
pub fn trials(model: JsValue, options: JsValue, seeds: &[u32]) -> Js {
    let (model, options): (Model, Options) = (from_js(model)?, from_js(options)?);
    let trials = seeds.iter().map(|&seed| experiments::trial(&model, &options, seed));
    to_js(&trials.collect::<crate::Result<Vec<_>>>()?)
}

/// The means of the metrics that `trials` returned.
#[wasm_bindgen]
pub fn means(trials: JsValue) -> Js {
    to_js(&Means::of(&from_js::<Vec<Metrics>>(trials)?))
}
