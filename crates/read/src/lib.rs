//! Users' files: tables, spreadsheets, arrays and images. `docs/data.md` is the reference.
//!
//! A file's kind is told from its content, not its name. Nothing is dropped or guessed without a
//! note, and no size that a header claims is allocated before the data is seen.

// What a format gives.
mod cell;
mod columnar;
mod dataset;
mod elements;
mod field;
mod format;
mod names;
mod reading;
mod sparse;
mod variable;

// One file for each format, and the list of them all.
mod arff;
mod envi;
mod formats;
mod idx;
mod json;
mod matlab;
mod numpy;
mod octave;
mod picture;
mod signatures;
mod sparse_text;
mod tensorboard;
mod tenx;
mod vecs;
mod word_vectors;
mod workbook;
mod zipped;
// Those that need large libraries.
mod heavy;

// From what they give to points.
mod arrays;
mod beside;
mod columns;
mod frame;
mod images;
mod parts;
mod several;
mod table;

// What is then done to any points.
mod counts;
mod examine;
mod labels;
mod missing;
mod stream;
mod tracks;

#[cfg(feature = "wasm")]
mod wasm;

pub use dataset::{Dataset, Image};
pub use examine::{DECODER_STOPPED, examine};
pub use field::{Cells, Field};
pub use frame::of_fields;
pub use parts::is_part;
pub use reading::{File, Limits, Missing, Orientation, Reading, Understood};
pub use stream::{Wanted, large_array, pinned, stream};

use base::quote::{listed, quoted};
use base::warning::Warning;
use base::{Error, Matrix, Points};
use reading::NONE;
use subspace_lab_base as base;
