//! Small functions that belong to no larger task.

use crate::base::js::{Js, floats, indices, object};
use crate::export;
use wasm_bindgen::prelude::*;

/// For the benchmark: exercises the inner-product kernel, and returns the number of products.
#[wasm_bindgen(js_name = exerciseKernel)]
pub fn exercise_kernel(peak: bool, rounds: usize) -> f64 {
    crate::regression::exercise_kernel(peak, rounds).1
}

/// Rendered heads under changing light.
#[wasm_bindgen]
pub fn heads(people: usize, seed: u32) -> Js {
    let (images, labels) = crate::synthetic::heads::render(people, seed)?;
    let side = || JsValue::from(crate::synthetic::heads::SIDE);
    object([
        ("values", floats(images.values())),
        ("dimension", images.dimension().into()),
        ("labels", indices(&labels)),
        ("image", object([("width", side()), ("height", side())])?),
    ])
}

/// The labels as CSV that is safe to open in a spreadsheet.
#[wasm_bindgen(js_name = labelsCsv)]
pub fn labels_csv(labels: &[usize], names: Option<Vec<String>>, left_out: &[usize]) -> Vec<u8> {
    // As bytes, since decoding to a JavaScript string would drop the byte-order mark.
    export::labels_csv(labels, names.as_deref(), left_out).into_bytes()
}

/// The coefficients in Matrix Market's format.
#[wasm_bindgen(js_name = matrixMarket)]
pub fn matrix_market(count: usize, rows: &[usize], columns: &[usize], values: &[f64], left_out: &[usize]) -> String {
    let entries: Vec<_> = rows.iter().zip(columns).zip(values).map(|((&i, &j), &value)| (i, j, value)).collect();
    export::matrix_market(count, &entries, left_out)
}
