//! The border to JavaScript. Nothing outside this module knows of it.

mod convert;
#[cfg(feature = "wasm-core")]
mod core;
#[cfg(feature = "wasm-reader")]
mod reader;

#[wasm_bindgen::prelude::wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}
