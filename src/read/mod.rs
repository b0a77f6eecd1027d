//! Users' files: tables, spreadsheets, NumPy and MATLAB arrays, and images. `docs/data.md` is the reference.
//!
//! A file's kind is told from its content, not its name. Nothing is dropped or guessed without a
//! note, and no size that a header claims is allocated before the data is seen.

mod arrays;
mod elements;
mod images;
mod matlab;
mod numpy;
mod table;
mod workbook;
mod zipped;

use crate::Points;
use crate::error::{Result, fail};
use crate::metrics::by_first_appearance;
use serde::{Deserialize, Serialize};

/// A file's name, with its folders if it has any, and its content.
#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    /// Folders are separated by `/`.
    pub name: &'a str,
    /// The content.
    pub bytes: &'a [u8],
}

/// Which way the points lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Orientation {
    /// Along the first axis
    Rows,
    /// Along the last axis
    Columns,
    /// Pixels × images × people, where the last axis gives the labels
    People,
}

/// How much may be read.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Limits {
    /// The most values, in all variables of a file together.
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
    fn check_values(self, values: f64) -> Result<()> {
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

/// What the user says about a file. Whatever is not said is worked out. Later releases add fields,
/// so end a literal with `..Reading::default()`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Reading {
    /// The column (by name or from 1), variable or file that holds the ground truth, or `none`.
    pub labels: Option<String>,
    /// Which way the points lie.
    pub points: Option<Orientation>,
    /// The variable or sheet that holds the points.
    pub variable: Option<String>,
    /// Whether a table's first full row is a header.
    pub header: Option<bool>,
    /// The decimal mark, `.` or `,`.
    pub decimal: Option<char>,
    /// Columns to leave out, by name or from 1.
    pub skip: Vec<String>,
    /// Columns to keep as coordinates though they look like an index.
    pub keep: Vec<String>,
    /// The longer side to which images are reduced; 32 unless given.
    pub size: Option<usize>,
    /// How much may be read.
    pub limits: Limits,
}

/// The shape of points that are images.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Image {
    /// Pixels across.
    pub width: usize,
    /// Pixels down.
    pub height: usize,
    /// Whether the pixels run down each column, as in MATLAB.
    pub column_major: bool,
}

impl Image {
    /// Non-negative points whose dimension is a square are worth showing as images.
    fn guess(points: &Points, column_major: bool) -> Option<Self> {
        let side = points.dimension().isqrt();
        let likely = side >= 8 && side * side == points.dimension() && points.values().iter().all(|&x| x >= 0.0);
        likely.then_some(Self { width: side, height: side, column_major })
    }
}

/// Points with whatever the file says about them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dataset {
    /// One point a row.
    pub points: Points,
    /// The ground truth, numbered by first appearance.
    pub labels: Option<Vec<usize>>,
    /// What the file calls each class.
    pub class_names: Option<Vec<String>>,
    /// What the file calls each point.
    pub names: Option<Vec<String>>,
    /// The shape of each point as an image, for display.
    pub image: Option<Image>,
    /// Whether each point is x, y in one frame after another.
    pub tracks: bool,
}

impl Dataset {
    fn new(points: Points) -> Self {
        Self { points, labels: None, class_names: None, names: None, image: None, tracks: false }
    }

    fn set_labels(&mut self, labels: &[String]) -> Result<()> {
        if labels.len() != self.points.count() {
            fail!(
                "label-count",
                "There are {} labels for {} points. Give one for each point, or say that the points are the columns.",
                labels.len(),
                self.points.count()
            );
        }
        let numbers = by_first_appearance(labels);
        let mut names = Vec::new();
        for (&number, label) in numbers.iter().zip(labels) {
            if number == names.len() {
                names.push(label.clone());
            }
        }
        (self.labels, self.class_names) = (Some(numbers), Some(names));
        Ok(())
    }
}

/// What was understood of a file. As much of it as is known is there after an error too, so that
/// a user can be offered the choices.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Understood {
    /// The kind of file.
    pub format: String,
    /// Everything that was left out or worked out.
    pub notes: Vec<String>,
    /// The variables or sheets, each with a description.
    pub variables: Vec<(String, String)>,
    /// The one that holds the points.
    pub variable: Option<String>,
    /// Where the labels are.
    pub labels: Option<String>,
    /// Which way the points lie.
    pub points: Option<Orientation>,
    /// Whether the table has a header.
    pub header: Option<bool>,
    /// A table's columns, each with its role: `value`, `label`, `name` or `skipped`.
    pub columns: Vec<(String, &'static str)>,
    /// A table's first rows as they stand.
    pub preview: Vec<Vec<String>>,
}

/// Reads one data file, with a label file if `reading.labels` names one of `files`, or any number of images.
///
/// # Errors
/// If the files are damaged, ambiguous or past the limits. The message names the place and the remedy.
pub fn read(files: &[File], reading: &Reading) -> Result<Dataset> {
    examine(files, reading, &mut Understood::default())
}

/// As [`read`], and tells what was understood.
///
/// # Errors
/// As [`read`].
pub fn examine(files: &[File], reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    reading.limits.check_bytes(files.iter().map(|file| file.bytes.len() as f64).sum())?;
    let named = files.iter().position(|file| Some(file.name) == reading.labels.as_deref());
    let Some(position) = named.filter(|_| files.len() > 1) else {
        return read_data(files, reading, understood, true);
    };
    let mut data = files.to_vec();
    let label_file = data.remove(position);
    let mut dataset = read_data(&data, &Reading { labels: Some(NONE.into()), ..reading.clone() }, understood, true)?;
    let labels = read_labels(label_file, dataset.points.count(), reading.limits, understood)
        .map_err(|error| crate::Error::new(error.code, format!("{}: {}", label_file.name, error.message)))?;
    dataset.set_labels(&labels)?;
    understood.labels = Some(label_file.name.into());
    Ok(dataset)
}

/// The value of [`Reading::labels`] that asks for no ground truth.
const NONE: &str = "none";

fn read_data(files: &[File], reading: &Reading, understood: &mut Understood, unpack: bool) -> Result<Dataset> {
    let [file] = files else {
        return images::read(files, reading, understood);
    };
    if let Some(variables) = read_variables(*file, reading.limits, understood)? {
        return arrays::interpret(variables, reading, understood);
    }
    if images::is_image(file.bytes) {
        fail!("too-few-points", "One image is one point. Give several images, or a folder or zip of them.");
    }
    if !zipped::is_zip(file.bytes) {
        return table::read(file.bytes, reading, understood);
    }
    if workbook::is_workbook(file.bytes)? {
        return table::read_sheet(&workbook::sheet(file.bytes, reading, understood)?, reading, understood);
    }
    if !unpack {
        fail!("bad-file", "This is a zip within a zip. Unpack the outer one.");
    }
    let entries = zipped::unpack(file.bytes, reading.limits)?;
    let files: Vec<File> = entries.iter().map(|(name, bytes)| File { name, bytes }).collect();
    read_data(&files, reading, understood, false)
}

/// The arrays of a NumPy or MATLAB file, or nothing if it is neither.
fn read_variables(file: File, limits: Limits, understood: &mut Understood) -> Result<Option<Vec<arrays::Variable>>> {
    let mut budget = limits;
    let (format, variables) = if numpy::is_npy(file.bytes) {
        ("NumPy array", vec![numpy::read("array", file.bytes, &mut budget)?])
    } else if matlab::is_mat(file.bytes) {
        (matlab::FORMAT, matlab::read(file.bytes, &mut budget)?)
    } else if zipped::is_zip(file.bytes) && zipped::names(file.bytes)?.iter().all(|name| name.ends_with(".npy")) {
        let entries = zipped::unpack(file.bytes, limits)?;
        let read = |(name, bytes): (String, Vec<u8>)| numpy::read(name.trim_end_matches(".npy"), &bytes, &mut budget);
        ("NumPy archive", entries.into_iter().map(read).collect::<Result<_>>()?)
    } else {
        return Ok(None);
    };
    understood.format = format.into();
    Ok(Some(variables))
}

fn read_labels(file: File, count: usize, limits: Limits, understood: &mut Understood) -> Result<Vec<String>> {
    if let Some(variables) = read_variables(file, limits, &mut Understood::default())? {
        return arrays::labels_among(&variables, count);
    }
    if zipped::is_zip(file.bytes) {
        let sheet = workbook::sheet(file.bytes, &Reading { limits, ..Reading::default() }, &mut Understood::default())?;
        return table::read_labels(sheet.as_bytes(), count, understood);
    }
    table::read_labels(file.bytes, count, understood)
}

/// A user's text, cut short enough to quote.
fn quoted(text: &str) -> String {
    let kept: String = text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("\"{kept}{}\"", if text.chars().nth(40).is_some() { "…" } else { "" })
}

/// The first few of a user's names.
fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<String> = names.into_iter().take(9).map(quoted).collect();
    if names.len() > 8 { format!("{}, …", names[..8].join(", ")) } else { names.join(", ") }
}
