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
