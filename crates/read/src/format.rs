//! The interface of a file format. `formats.rs` lists them all.

use super::field::Field;
use super::table::Row;
use super::variable::Variable;
use super::{File, Limits, Reading, Understood};
use crate::base::error::Result;
use std::borrow::Cow;

/// A kind of file.
pub(super) struct Format {
    /// What the user is told that the file is.
    pub(super) name: &'static str,
    /// Whether a file is of this kind. It looks at little of it.
    pub(super) is: fn(&Input) -> bool,
    pub(super) open: for<'a> fn(&Input<'a, '_>, &mut Understood) -> Result<Opened<'a>>,
}

/// A kind of data that comes as several files.
pub(super) struct Bundle {
    pub(super) name: &'static str,
    /// The places of its files among these, if they are there.
    pub(super) find: fn(&[File]) -> Option<Vec<usize>>,
    /// It gets its files in that order.
    pub(super) open: for<'a> fn(&[File<'a>], Limits, &mut Understood) -> Result<Opened<'a>>,
}

/// One file, and what the user says about it.
pub(super) struct Input<'a, 'b> {
    pub(super) name: &'a str,
    pub(super) bytes: &'a [u8],
    /// The bytes as text, for the formats that are text.
    pub(super) text: &'b str,
    pub(super) reading: &'b Reading,
}

impl Input<'_, '_> {
    /// Enough of the text to tell its format.
    pub(super) fn head(&self) -> &str {
        (0..=self.text.len().min(200_000)).rev().find_map(|end| self.text.get(..end)).unwrap_or_default()
    }
}

/// What is in a file.
pub(super) enum Opened<'a> {
    /// Arrays with no convention about their meaning, and whether they come from MATLAB or Octave.
    Variables(Vec<Variable<'a>>, bool),
    Frame(Frame<'a>),
    /// Cells whose layout is still to be found, as in a spreadsheet.
    Rows(Vec<Row<'static>>),
    /// Of no format that names itself.
    Text(Cow<'a, str>),
}

/// Data whose format says what the points are, so that nothing about its axes is guessed.
#[derive(Default)]
pub(super) struct Frame<'a> {
    /// Each has a vector for every point. The first is used unless the user names another. If there is none, the numeric
    /// fields are the coordinates.
    pub(super) matrices: Vec<Variable<'a>>,
    /// Whether the points lie along the matrices' last axis, and not their first.
    pub(super) by_columns: bool,
    /// The names of the first matrix's coordinates.
    pub(super) features: Option<Vec<String>>,
    pub(super) fields: Vec<Field>,
    /// The field that names the points.
    pub(super) index: Option<String>,
    /// Whether it is a plain table, in which the only text that repeats is likely to be the labels.
    pub(super) is_table: bool,
    /// The coordinates of the first matrix that are used, unless all are.
    pub(super) used: Option<Vec<usize>>,
    /// 1 if a comma is likelier to mark decimals than thousands.
    pub(super) mark: usize,
    /// The line of the file that has each row.
    pub(super) lines: Vec<usize>,
    /// If the points are the fields: a row that has the label of each.
    pub(super) label_row: Option<Field>,
    /// Whether the file has no names for the fields.
    pub(super) is_unnamed: bool,
}

/// A file's name without its folders and without `.gz`, in lower case.
pub(super) fn own_name(name: &str) -> String {
    name.rsplit('/').next().unwrap_or_default().to_lowercase().trim_end_matches(".gz").into()
}
