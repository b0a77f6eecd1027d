//! The module that solves. With the feature `wasm-first` alone it has only what the lab's first view needs.

mod job;
mod source;
mod trials;

#[cfg(feature = "wasm-core")]
mod experiments;
#[cfg(feature = "wasm-core")]
mod explore;
#[cfg(feature = "wasm-core")]
mod extras;
#[cfg(feature = "wasm-core")]
mod figures;
#[cfg(feature = "wasm-core")]
mod model;
#[cfg(feature = "wasm-core")]
mod pieces;
#[cfg(feature = "wasm-core")]
mod rework;

use super::convert;
