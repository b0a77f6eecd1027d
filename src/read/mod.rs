//! Users' files: tables, spreadsheets, arrays and images. `docs/data.md` is the reference.
//!
//! A file's kind is told from its content, not its name. Nothing is dropped or guessed without a
//! note, and no size that a header claims is allocated before the data is seen.

mod arff;
mod arrays;
mod dataset;
mod elements;
mod formats;
#[cfg(feature = "read")]
mod hdf5;
mod images;
mod json;
mod labels;
mod matlab;
mod missing;
mod names;
mod numpy;
mod octave;
mod reading;
mod signatures;
mod sparse;
mod sparse_text;
mod stream;
mod table;
mod tracks;
mod variable;
mod word_vectors;
mod workbook;
mod zipped;

pub use dataset::{Dataset, Image, Stored};
pub use formats::{add_labels, examine, examine_stored, read};
pub use reading::{File, Limits, Missing, Orientation, Reading, Understood};
pub use stream::{Wanted, large_array, stream};

use crate::base::quote::{listed, quoted};
use reading::NONE;
