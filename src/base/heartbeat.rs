//! Lets a long step that cannot be divided into parts tell how far it has come. Only the page's workers listen, since
//! each of them does one step at a time.

use std::cell::Cell;

thread_local! {
    static LISTENER: Cell<fn(f64)> = const { Cell::new(drop) };
}

/// Sets the function that hears the steps of this thread.
#[cfg(feature = "wasm-first")]
pub(crate) fn listen(listener: fn(f64)) {
    LISTENER.set(listener);
}

/// Tells roughly what share of the present step is done.
pub(crate) fn beat(share: f64) {
    LISTENER.get()(share);
}
