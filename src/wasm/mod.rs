//! The border to JavaScript. Nothing outside this module knows of it.

mod convert;
mod experiments;
mod job;
mod source;

use crate::{Method, parameters};
use convert::{Js, object, to_js};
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
