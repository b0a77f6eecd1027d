//! The input of the readers (files and the user's options), and their report of how they read it.

use crate::Warning;
use crate::base::declared::{choice, declare};
use crate::base::error::{Result, fail};
use crate::base::parameters::SIZE;
use serde::{Deserialize, Serialize};

/// The value of [`Reading::labels`] that asks for no ground truth, and of [`Reading::names`] that asks for no names.
pub(super) const NONE: &str = "none";

/// A file's name, with its folders if it has any, and its content.
#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    /// Folders are separated by `/`.
    pub name: &'a str,
    /// The content.
    pub bytes: &'a [u8],
}

/// Which axis of a table or array holds the points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub enum Orientation {
    /// Along the first axis
    Rows,
    /// Along the last axis
    Columns,
    /// Pixels × images × people, where the last axis gives the labels
    People,
    /// Height × width × bands, with one point for each pixel
    Pixels,
    /// One track a row, with x and y in frame after frame
    Tracks,
}

/// What to do about missing values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Missing {
    /// Estimate them from the other values
    Fill,
    /// Leave out the points that have any
    Drop,
    /// Leave them as gaps, and work from the observed entries alone
    Keep,
}

/// How much may be read.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Limits {
    /// The most values, in the variable or table that is used.
    pub values: usize,
    /// The most bytes, before and after unpacking.
    pub bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { values: 200_000_000, bytes: 2_000_000_000 }
    }
}

impl Limits {
    pub(super) fn check_values(self, values: f64) -> Result<()> {
        if values > self.values as f64 {
            fail!(
                "too-large",
                "It holds more than the limit of {} values. Give fewer points or dimensions.",
                self.values
            );
        }
        Ok(())
    }

    /// Checks a size in bytes, so that a caller can refuse a file before it loads it.
    ///
    /// # Errors
    /// If it is past the limit.
    pub fn check_bytes(self, bytes: f64) -> Result<()> {
        if bytes > self.bytes as f64 {
            fail!("too-large", "It takes more than the limit of {} MB. Give a part of it.", self.bytes / 1_000_000);
        }
        Ok(())
    }
}

choice!(
    Orientation = [
        (Self::Rows, "rows"),
        (Self::Columns, "columns"),
        (Self::People, "people"),
        (Self::Pixels, "pixels"),
        (Self::Tracks, "tracks")
    ]
);
choice!(Missing = [(Self::Fill, "fill"), (Self::Drop, "drop"), (Self::Keep, "keep")]);

declare! {
    /// What the user says about a file. Whatever is not said is worked out. Later releases add fields, so end a literal
    /// with `..Reading::default()`.
    #[derive(Clone, Debug, Deserialize)]
    #[serde(default)]
    pub struct Reading {
        /// The column (by name, or by number from 1), variable or file that holds the ground truth, or `none`. Without
        /// it, a column such as `label` or `class`, or a variable such as `gnd`.
        labels: Option<String> = None;
        /// The column, variable or file that holds the points' names or texts, or `none`. Without it, the first that
        /// identifies them.
        names: Option<String> = None;
        /// Which way the points lie. `people` is an array of pixels × images × people, and `pixels` makes a point of
        /// each pixel of an array of height × width × bands. With `tracks`, each row has x and y in frame after frame.
        points: Option<Orientation> = None;
        /// The variable or sheet that holds the points.
        variable: Option<String> = None;
        /// Whether a table's first full row is a header.
        header: Option<bool> = None;
        /// The decimal mark.
        decimal: Option<char> = None;
        /// Columns to leave out, by name or by number from 1. Of several files, it may name one too.
        skip: Vec<String> = Vec::new();
        /// Columns to keep as coordinates though they look like an identifier, a class or a time. Of several files, it
        /// may name the one that holds the points.
        keep: Vec<String> = Vec::new();
        /// Columns to take as categories, with a coordinate for each value.
        categories: Vec<String> = Vec::new();
        /// Columns to take as texts, with a coordinate for each word.
        words: Vec<String> = Vec::new();
        /// Use only the columns of plain numbers. Categories, dates and amounts then only describe the clusters.
        numbers_only: bool = false;
        /// The width and the height, in pixels, to which images are brought, whatever their own shape.
        shape: Vec<usize> = Vec::new();
        /// The longer side, in pixels, to which images are reduced. Without it, 32.
        size: Option<usize> = None, in SIZE;
        /// `keep` works from the observed entries alone, `fill` estimates the missing values from the others, and `drop`
        /// leaves out the points that have any. Without it, `keep`.
        missing: Option<Missing> = None;
        /// Scale each point's counts to a total of 10,000, and take the logarithm of one plus each.
        log_counts: bool = false;
    }
    also {
        /// How much may be read.
        limits: Limits = Limits::default();
    }
}

/// A report of how a file was read. After an error it holds whatever was found until then, so that the user can be
/// offered the choices.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Understood {
    /// The kind of file.
    pub format: String,
    /// A sentence for each thing that was left out or guessed.
    pub notes: Vec<String>,
    /// Warnings about things that were kept, but may be mistakes.
    pub warnings: Vec<Warning>,
    /// The number of missing values.
    pub missing: usize,
    /// The variables or sheets, each with a description.
    pub variables: Vec<(String, String)>,
    /// The one that holds the points.
    pub variable: Option<String>,
    /// The column, variable or file from which the labels were taken.
    pub labels: Option<String>,
    /// Which axis holds the points.
    pub points: Option<Orientation>,
    /// Whether the table has a header.
    pub header: Option<bool>,
    /// The columns of a table, and those beside a matrix, each with its role: `value`, `category`, `words`, `label`, `name` or `skipped`.
    pub columns: Vec<(String, &'static str)>,
    /// What each of them holds: `number`, `amount`, `date`, `duration`, `category`, `text` or `code`.
    pub kinds: Vec<&'static str>,
    /// The first values of each of `columns`. Beyond the first few thousand, coordinates have none.
    pub examples: Vec<Vec<String>>,
    /// The places among `columns` of the coordinates that have a warning.
    pub suspects: Vec<usize>,
    /// If there are several files, each that is not an image with its role: `data`, `beside` or `skipped`.
    pub files: Vec<(String, &'static str)>,
    /// Whether the values look like raw counts.
    pub counts: bool,
}

impl Understood {
    /// Adds a note that lists some names, unless there are none.
    pub(super) fn note_of<'a>(&mut self, what: &str, names: impl IntoIterator<Item = &'a str>) {
        let names = crate::base::quote::listed(names);
        self.notes.extend((!names.is_empty()).then(|| format!("{what}: {names}.")));
    }

    pub(super) fn warn(&mut self, code: &'static str, message: String) {
        self.warnings.push(Warning::new(code, message));
    }
}
