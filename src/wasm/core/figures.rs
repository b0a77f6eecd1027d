//! The figures of the chapter `start`.

use super::convert::{Js, to_js};
use crate::display::primer;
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
