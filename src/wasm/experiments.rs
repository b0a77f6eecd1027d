//! Experiments, a slice of units at a time.

use super::convert::{Js, from_js, object, to_js};
use crate::experiments::{self, Means, Study, dual};
use crate::metrics::Metrics;
use crate::{Model, Options};
use js_sys::Array;
use wasm_bindgen::prelude::*;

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

/// The dual problem in the plane, without and with weights.
#[wasm_bindgen]
pub fn plane(settings: JsValue) -> Js {
    to_js(&dual::figures(&from_js(settings)?)?)
}

/// An experiment with its settings.
#[wasm_bindgen]
pub struct Sweep(Study);

#[wasm_bindgen]
impl Sweep {
    /// The experiment of a chapter.
    #[wasm_bindgen(constructor)]
    pub fn new(name: &str, settings: JsValue) -> Js<Sweep> {
        Ok(Self(Study::new(name, from_js(settings)?)?))
    }

    /// The number of units.
    pub fn units(&self) -> usize {
        self.0.units()
    }

    /// The values of some units, end to end.
    pub fn run(&self, from: usize, to: usize) -> Js<Vec<f64>> {
        Ok((from..to).map(|unit| self.0.run(unit)).collect::<crate::Result<Vec<_>>>()?.concat())
    }

    /// The tables from the values of the first so many units, each with its CSV.
    pub fn tables(&self, values: &[f64]) -> Js<Array> {
        let tables = self.0.tables(values)?;
        tables.iter().map(|table| object([("table", to_js(table)?), ("csv", table.csv().into())])).collect()
    }
}
