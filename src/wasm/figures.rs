//! The figures of the chapters that are not simply results.

use super::source::Source;
use crate::base::js::{Js, floats, from_js, indices, object, to_js};
use crate::display::{field, primer};
use crate::synthetic::{bodies, scenes};
use wasm_bindgen::prelude::*;

/// A head under a light, as a sum of three images.
#[wasm_bindgen]
pub fn lighting(x: f64, y: f64) -> Js {
    to_js(&primer::lighting([x, y]))
}

/// Tracked marks on moving bodies.
#[wasm_bindgen]
pub fn motion(bodies: usize, frames: usize) -> Js {
    to_js(&primer::motion(bodies, frames)?)
}

/// Two lines that cross at so many degrees.
#[wasm_bindgen]
pub fn crossing(degrees: f64) -> Js {
    to_js(&primer::crossing(degrees.to_radians())?)
}

/// A point of the plane as its cheapest sums.
#[wasm_bindgen]
pub fn sums(x: f64, y: f64, tolerance: f64, on_line: bool) -> Js {
    to_js(&primer::sums([x, y], tolerance, on_line))
}

/// A source's points on their first two principal components.
#[wasm_bindgen]
pub fn components(source: &Source) -> Js {
    to_js(&field::components(&source.points().as_points())?)
}

/// The steps of `k-subspaces` from lines at so many degrees.
#[wasm_bindgen]
pub fn alternation(degrees: Vec<f64>) -> Js {
    to_js(&field::alternation(&degrees.into_iter().map(f64::to_radians).collect::<Vec<_>>())?)
}

/// A formula's weights at these coefficients.
#[wasm_bindgen]
pub fn curve(formula: &str, epsilon: f64, coefficients: &[f64]) -> Js {
    to_js(&field::curve(formula, epsilon, coefficients))
}

/// A corrupted face, restored.
#[wasm_bindgen]
pub fn restoration(corrupted: f64, price: f64) -> Js {
    to_js(&field::restoration(corrupted, price)?)
}

/// The area under the ROC curve of scores for outliers, which are the points from `first` on.
#[wasm_bindgen]
pub fn separation(scores: &[f64], first: usize) -> Option<f64> {
    crate::metrics::area_under_roc(scores, |i| i >= first)
}

/// The tracks of three boxes, the same with their gaps filled as `--missing fill` would, and where the boxes start.
#[wasm_bindgen]
pub fn moving(are_long: bool, ends: JsValue, turn: f64, lost: f64, seed: u32) -> Js {
    let boxes = if are_long { bodies::Boxes::Long } else { bodies::Boxes::Small };
    let (tracks, labels) = bodies::moving(boxes, from_js(ends)?, turn, lost, seed)?;
    let mut filled = tracks.clone();
    if tracks.values().iter().any(|x| x.is_nan()) {
        crate::base::low_rank::fill(&mut filled);
    }
    object([
        ("values", floats(tracks.values())),
        ("filled", floats(filled.values())),
        ("dimension", tracks.dimension().into()),
        ("labels", indices(&labels)),
        ("starts", to_js(&boxes.starts())?),
    ])
}

/// Points to add to the sandbox's drawing.
#[wasm_bindgen]
pub fn stroke(is_line: bool, seed: u32) -> Vec<f64> {
    scenes::stroke(is_line, seed).values().to_vec()
}
