//! One method on many fresh draws of the model.

use crate::base::js::{Js, from_js, to_js};
use crate::experiments::{self, Means};
use crate::metrics::Metrics;
use crate::system::Stopwatch;
use crate::{Model, Options};
use wasm_bindgen::prelude::*;

/// A seed that nobody chose.
#[wasm_bindgen(js_name = freshSeed)]
pub fn fresh_seed() -> Js<u32> {
    Ok(crate::system::fresh_seed()?)
}

/// The metrics of one method on a fresh draw for each seed in turn, until the time is spent. There is at least one.
#[wasm_bindgen]
pub fn trials(model: JsValue, options: JsValue, seeds: &[u32], milliseconds: f64) -> Js {
    let (model, options): (Model, Options) = (from_js(model)?, from_js(options)?);
    let watch = Stopwatch::start();
    let in_time = seeds.iter().enumerate().take_while(|&(k, _)| k == 0 || 1000.0 * watch.seconds() < milliseconds);
    to_js(&in_time.map(|(_, &seed)| experiments::trial(&model, &options, seed)).collect::<crate::Result<Vec<_>>>()?)
}

/// The means of the metrics that `trials` returned.
#[wasm_bindgen]
pub fn means(trials: JsValue) -> Js {
    to_js(&Means::of(&from_js::<Vec<Metrics>>(trials)?))
}
