//! Experiments, a slice of units at a time.

use super::source::Source;
use crate::base::js::{Js, from_js, object, to_js};
use crate::compare::{self, Report, Style};
use crate::experiments::{Study, dual};
use js_sys::Array;
use wasm_bindgen::prelude::*;

/// The dual problem in the plane, without and with weights.
#[wasm_bindgen]
pub fn plane(settings: JsValue) -> Js {
    to_js(&dual::figures(&from_js(settings)?)?)
}

/// Runs `work` on a chapter's experiment.
fn with_study<T>(name: &str, settings: JsValue, source: &Source, work: impl FnOnce(Study) -> Js<T>) -> Js<T> {
    let (settings, points, truth) =
        (from_js(settings)?, &*source.points().as_points(), source.truth().unwrap_or_default());
    work(if name == "faces" { Study::faces(settings, points, truth)? } else { Study::new(name, settings)? })
}

/// The number of an experiment's units.
#[wasm_bindgen]
pub fn units(name: &str, settings: JsValue, source: &Source) -> Js<usize> {
    with_study(name, settings, source, |study| Ok(study.units()))
}

/// The values of some units, end to end.
#[wasm_bindgen]
pub fn sweep(name: &str, settings: JsValue, source: &Source, from: usize, to: usize) -> Js<Vec<f64>> {
    with_study(name, settings, source, |study| {
        Ok((from..to).map(|unit| study.run(unit)).collect::<crate::Result<Vec<_>>>()?.concat())
    })
}

/// The tables from the values of the first so many units, each with its CSV.
#[wasm_bindgen]
pub fn tables(name: &str, settings: JsValue, source: &Source, values: &[f64]) -> Js<Array> {
    let tables = with_study(name, settings, source, |study| Ok(study.tables(values)?))?;
    tables.iter().map(|table| object([("table", to_js(table)?), ("csv", table.csv().into())])).collect()
}

/// The rows of a comparison, from their texts.
#[wasm_bindgen]
pub fn contenders(rows: Vec<String>, shared: JsValue, sweep: Option<String>) -> Js {
    to_js(&compare::contenders(&rows, &from_js(shared)?, sweep.as_deref())?)
}

/// The table of a comparison: its cells, rounded, and the whole in each style.
#[wasm_bindgen]
pub fn comparison(entries: JsValue) -> Js {
    let report = Report(from_js(entries)?);
    let written = |style: Style| js_sys::Uint8Array::from(report.written(style).as_bytes()).into();
    object([
        ("sheets", to_js(&report.sheets())?),
        ("csv", written(Style::Csv)),
        ("md", written(Style::Markdown)),
        ("tex", written(Style::Latex)),
        ("svg", written(Style::Svg)),
    ])
}
