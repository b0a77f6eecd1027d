//! What the core asks of the machine, and what may thus differ from run to run: the time, and a fresh seed.

/// Measures the time since it started.
pub(crate) struct Stopwatch(f64);

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self(milliseconds())
    }

    pub(crate) fn seconds(&self) -> f64 {
        (milliseconds() - self.0) / 1000.0
    }
}

#[cfg(not(all(target_arch = "wasm32", target_os = "unknown")))]
fn milliseconds() -> f64 {
    static ORIGIN: std::sync::LazyLock<std::time::Instant> = std::sync::LazyLock::new(std::time::Instant::now);
    1000.0 * ORIGIN.elapsed().as_secs_f64()
}

// `std` has no clock in WebAssembly, so there the worker's own serves.
#[cfg(all(target_arch = "wasm32", target_os = "unknown", feature = "wasm"))]
#[wasm_bindgen::prelude::wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// Without bindings to the host there is no clock, and every time is 0.
#[cfg(all(target_arch = "wasm32", target_os = "unknown", not(feature = "wasm")))]
fn milliseconds() -> f64 {
    0.0
}

/// A seed for a draw that nobody chose. It has at most six digits, so that it is easy to note down and give again.
#[cfg(any(feature = "cli", feature = "wasm"))]
pub(crate) fn fresh_seed() -> crate::Result<u32> {
    let refusal =
        |_| crate::Error::new("bad-option", "This system gives no random numbers. Give the seed as a number.");
    getrandom::u32().map(|bits| bits % 1_000_000).map_err(refusal)
}
