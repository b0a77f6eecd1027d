//! Users' files: tables, spreadsheets, NumPy and MATLAB arrays, and images. `docs/data.md` is the reference.
//!
//! A file's kind is told from its content, not its name. Nothing is dropped or guessed without a
//! note, and no size that a header claims is allocated before the data is seen.

mod arrays;
mod dataset;
mod elements;
mod formats;
mod images;
mod matlab;
mod numpy;
mod quote;
mod reading;
mod table;
mod variable;
mod workbook;
mod zipped;

pub use dataset::{Dataset, Image};
pub use formats::{examine, read};
pub use reading::{File, Limits, Orientation, Reading, Understood};

use quote::{listed, quoted};
use reading::NONE;
