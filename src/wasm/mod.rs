//! The bindings to JavaScript. Outside this module only two functions call into JavaScript: the clock in
//! `base/clock.rs`, and Unicode normalisation in `read/labels.rs`.

mod convert;
#[cfg(feature = "wasm-first")]
mod core;
#[cfg(feature = "wasm-common-reader")]
mod reader;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
