//! How a worker hears of the progress of a long task.

use crate::Running;
use std::cell::RefCell;
use wasm_bindgen::prelude::*;

thread_local! {
    static LISTENER: RefCell<Option<js_sys::Function>> = const { RefCell::new(None) };
}

/// Sets the function that hears what share of a long task is done.
#[wasm_bindgen]
pub fn listen(listener: js_sys::Function) {
    console_error_panic_hook::set_once();
    LISTENER.set(Some(listener));
}

fn report(share: f64) {
    // A listener that throws must not end the work.
    LISTENER
        .with_borrow(|listener| drop(listener.as_ref().map(|listener| listener.call1(&JsValue::NULL, &share.into()))));
}

/// The way to run work whose progress the listener hears.
pub(super) const HEARD: Running = Running { threads: 1, on_progress: Some(&report), cancel: None };
