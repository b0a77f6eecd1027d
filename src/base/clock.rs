//! Wall-clock time. `std` has none in WebAssembly, so there the worker's own clock serves.

/// Measures the time since it started.
pub(crate) struct Stopwatch(f64);

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self(now())
    }

    pub(crate) fn seconds(&self) -> f64 {
        now() - self.0
    }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
fn now() -> f64 {
    static ORIGIN: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    ORIGIN.elapsed().as_secs_f64()
}

/// A worker has no `window`, so `performance` is taken from the global scope, where Node has it too.
#[cfg(all(target_arch = "wasm32", target_os = "unknown", feature = "wasm-first"))]
fn now() -> f64 {
    use wasm_bindgen::JsCast;
    let performance = js_sys::Reflect::get(&js_sys::global(), &"performance".into());
    performance.map_or(0.0, |found| found.unchecked_into::<web_sys::Performance>().now() / 1000.0)
}

/// Without bindings to the host there is no clock, and every time is 0.
#[cfg(all(target_arch = "wasm32", target_os = "unknown", not(feature = "wasm-first")))]
fn now() -> f64 {
    0.0
}
