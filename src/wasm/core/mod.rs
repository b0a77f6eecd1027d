//! The module that solves.

mod experiments;
mod explore;
mod figures;
mod job;
mod source;

use super::convert::{self, Js, floats, indices, object, to_js};
use crate::{Method, export, parameters};
use wasm_bindgen::prelude::*;

/// The table of parameters, the names of the methods, the version, and the number of the searches' recipe.
#[wasm_bindgen]
pub fn describe() -> Js {
    object([
        ("parameters", to_js(&parameters::ALL)?),
        ("methods", to_js(&Method::ALL)?),
        ("version", env!("CARGO_PKG_VERSION").into()),
        ("recipe", crate::auto::RECIPE.into()),
    ])
}

/// For the benchmark: exercises the inner-product kernel, and returns the number of products.
#[wasm_bindgen(js_name = exerciseKernel)]
pub fn exercise_kernel(peak: bool, rounds: usize) -> f64 {
    crate::regression::exercise_kernel(peak, rounds).1
}

/// A seed that nobody chose.
#[wasm_bindgen(js_name = freshSeed)]
pub fn fresh_seed() -> Js<u32> {
    Ok(crate::fresh_seed()?)
}

/// Rendered heads under changing light.
#[wasm_bindgen]
pub fn heads(people: usize, seed: u32) -> Js {
    let (images, labels) = crate::heads::render(people, seed)?;
    let side = || JsValue::from(crate::heads::SIDE);
    object([
        ("values", floats(images.values())),
        ("dimension", images.dimension().into()),
        ("labels", indices(&labels)),
        ("image", object([("width", side()), ("height", side())])?),
    ])
}

/// The labels as CSV that is safe to open in a spreadsheet.
#[wasm_bindgen(js_name = labelsCsv)]
pub fn labels_csv(labels: &[usize], names: Option<Vec<String>>) -> Vec<u8> {
    // As bytes, since decoding to a JavaScript string would drop the byte-order mark.
    export::labels_csv(labels, names.as_deref()).into_bytes()
}

/// The coefficients in Matrix Market's format.
#[wasm_bindgen(js_name = matrixMarket)]
pub fn matrix_market(count: usize, rows: &[usize], columns: &[usize], values: &[f64]) -> String {
    let entries: Vec<_> = rows.iter().zip(columns).zip(values).map(|((&i, &j), &value)| (i, j, value)).collect();
    export::matrix_market(count, &entries)
}
