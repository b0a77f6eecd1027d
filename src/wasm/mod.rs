//! The core, as JavaScript calls it.

mod analysis;
mod experiments;
mod extras;
mod figures;
mod job;
mod model;
mod pieces;
mod progress;
mod rework;
mod source;
mod trials;

/// The solver makes many small arrays, and this allocator is quicker than the standard one.
#[cfg(target_family = "wasm")]
#[global_allocator]
static ALLOCATOR: talc::wasm::WasmDynamicTalc = talc::wasm::new_wasm_dynamic_allocator();
