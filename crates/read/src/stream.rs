//! Reads a long file in batches of rows, so that memory does not grow with it. That works for NumPy arrays in C order
//! and for text tables. A file of any other kind is one batch.

use super::examine::{examine, examine_with, settled};
use super::format::Opened;
use super::sparse_text::LIBSVM;
use super::table::{self, Table};
use super::variable::{Content, Variable, size_of};
use super::{Dataset, File, NONE, Orientation, Reading, Understood, formats, frame, numpy};
use crate::Matrix;
use crate::base::error::{Error, Result};
use crate::base::quote::plain_name;
use std::cell::RefCell;
use std::collections::HashSet;
use std::io::Read;

/// The size of a batch in bytes.
const BATCH: usize = 8_000_000;

/// The columns that the points should have, as a fitted model knows them.
#[derive(Clone, Copy, Debug)]
pub struct Wanted<'a> {
    /// The number of coordinates.
    pub dimension: usize,
    /// The names of the columns that give them, if they have any.
    pub names: Option<&'a [String]>,
}

/// Reads one file, and hands each batch of points to `take`. Labels in the file are left out.
///
/// # Errors
/// As [`examine`], or if `input` or `take` fails.
pub fn stream(
    input: impl Read,
    reading: &Reading,
    wanted: Wanted,
    understood: &mut Understood,
    take: &mut dyn FnMut(Dataset) -> Result<()>,
) -> Result<()> {
    let mut source = Source::new(input)?;
    if let Some(array) = numpy::Rows::of(&source.buffer, Some(wanted.dimension))
        && reading.points.is_none_or(|way| way == Orientation::Rows)
    {
        return source.batches_of(&array, reading, &mut |first, points| {
            take(settled(Dataset::new(points), reading, understood, first)?)
        });
    }
    let head = source.rows_of_text(BATCH)?;
    let file = |bytes| File { name: "", bytes };
    // In UTF-16 a line break has two bytes, one of them zero.
    let is_long_table = !source.buffer.is_empty()
        && !head.contains(&0)
        && reading.points.is_none_or(|way| way != Orientation::Columns)
        && matches!(formats::open(file(&head), reading, &mut Understood::default()), Ok(Opened::Text(_)));
    if is_long_table {
        let pinned = pinned(&[file(&head)], reading, wanted);
        return source.stream_table(head, &pinned, understood, take);
    }
    source.fill(reading.limits.bytes + 1)?;
    let whole = [head.clone(), source.buffer].concat();
    let mut dataset = examine(&[file(&whole)], &pinned(&[file(&whole)], reading, wanted), understood)?;
    // This format lists no zeros, so a file does not show the last columns unless it uses them.
    if understood.format == LIBSVM.name && dataset.points.dimension() < wanted.dimension {
        dataset.points = dataset.points.widened(wanted.dimension);
    }
    take(dataset)
}

/// Reads a NumPy array in batches, so that it is never in memory twice, with the files that stand `beside` it. There is none
/// if the file is of another kind.
///
/// # Errors
/// As [`examine`].
pub fn large_array(
    input: impl Read,
    beside: &[File],
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Option<Dataset>> {
    let source = RefCell::new(Source::new(input)?);
    let Some(array) = numpy::Rows::of(&source.borrow().buffer, None) else { return Ok(None) };
    let shape = [&[array.count], &array.shape[..]].concat();
    let content = Content::later(size_of(&shape), reading.limits, || {
        let mut whole = None::<Matrix>;
        source.borrow_mut().batches_of(&array, reading, &mut |_, points| {
            whole = Some(match whole.take() {
                Some(earlier) => earlier.append(&points),
                None => points,
            });
            Ok(())
        })?;
        whole.ok_or_else(super::elements::cut_short)
    });
    understood.format = numpy::ARRAY.name.into();
    let variable = Variable { name: numpy::NAME.into(), shape, column_major: false, content };
    examine_with(Some(Opened::Variables(vec![variable], false)), beside, reading, understood).map(Some)
}

/// If the files are a table with one point a row: a reading that settles the role of each of its columns, so that no guess
/// can differ from the fit's or from one batch to the next.
pub fn pinned(files: &[File], reading: &Reading, wanted: Wanted) -> Reading {
    let mut seen = Understood::default();
    // The columns are listed even if their values are at fault, and the real reading reports that.
    drop(examine(files, reading, &mut seen));
    if seen.variable.is_some() && seen.header.is_none()
        || !matches!(seen.points, Some(Orientation::Rows | Orientation::Tracks))
    {
        return reading.clone();
    }
    let present: HashSet<String> = seen.columns.iter().map(|column| plain_name(&column.0)).collect();
    let names: HashSet<String> = wanted.names.into_iter().flatten().map(|name| plain_name(name)).collect();
    // Where no column of the model is there, those that look like coordinates stay, so that the error can name them.
    let is_value = |column: &(String, &str)| match names.is_disjoint(&present) {
        false => names.contains(&plain_name(&column.0)) || column.1 == "value" && !names.is_subset(&present),
        true => {
            column.1 == "value"
                || column.1 == "words"
                || seen.columns.len() == wanted.dimension && seen.header == Some(false)
        }
    };
    let listed = |test: &dyn Fn(&(String, &str)) -> bool| {
        seen.columns.iter().filter(|column| test(column)).map(|column| column.0.clone()).collect::<Vec<_>>()
    };
    Reading {
        keep: listed(&is_value),
        skip: listed(&|column| !is_value(column) && column.1 != "name"),
        labels: Some(NONE.into()),
        names: Some(listed(&|column| !is_value(column) && column.1 == "name").pop().unwrap_or(NONE.into())),
        ..reading.clone()
    }
}

struct Source<Input> {
    input: Input,
    /// What has been read and not yet used.
    buffer: Vec<u8>,
}

impl<Input: Read> Source<Input> {
    fn new(input: Input) -> Result<Self> {
        let mut source = Self { input, buffer: Vec::new() };
        source.fill(BATCH)?;
        Ok(source)
    }

    /// Reads until the buffer has this many bytes, and tells whether it has.
    fn fill(&mut self, size: usize) -> Result<bool> {
        let missing = size.saturating_sub(self.buffer.len()) as u64;
        let unreadable = |cause| Error::new("bad-file", format!("The file cannot be read: {cause}. Check the path."));
        self.input.by_ref().take(missing).read_to_end(&mut self.buffer).map_err(unreadable)?;
        Ok(self.buffer.len() >= size)
    }

    /// Takes this many bytes, or all that are left.
    fn take(&mut self, size: usize) -> Result<Vec<u8>> {
        self.fill(size)?;
        Ok(self.buffer.drain(..size.min(self.buffer.len())).collect())
    }

    /// Takes the lines that end within about this many bytes. A line break within quotes ends no line. It is left to
    /// the caller to find that the bytes are no text.
    fn rows_of_text(&mut self, mut size: usize) -> Result<Vec<u8>> {
        while self.fill(size + 1)? && size < 16 * BATCH {
            let (mut is_quoted, mut ends) = (false, Vec::new());
            for (at, &byte) in self.buffer[..size].iter().enumerate() {
                is_quoted ^= byte == b'"';
                ends.extend((byte == b'\n' && !is_quoted).then_some(at + 1));
            }
            // A table's layout shows only in several rows.
            match ends[..] {
                [_, _, _, _, _, _, _, .., last] => return self.take(last),
                _ => size *= 2,
            }
        }
        self.take(size)
    }

    /// `take` also gets the number of each batch's first row.
    fn batches_of(
        &mut self,
        array: &numpy::Rows,
        reading: &Reading,
        take: &mut dyn FnMut(usize, Matrix) -> Result<()>,
    ) -> Result<()> {
        reading.limits.check_bytes(array.row_bytes as f64)?;
        self.take(array.start)?;
        let step = (BATCH / array.row_bytes).max(1);
        for first in (0..array.count).step_by(step) {
            let count = step.min(array.count - first);
            take(first, array.points(&self.take(count * array.row_bytes)?, count)?)?;
        }
        Ok(())
    }

    /// The `head` of the table shows its layout.
    fn stream_table(
        &mut self,
        head: Vec<u8>,
        reading: &Reading,
        understood: &mut Understood,
        take: &mut dyn FnMut(Dataset) -> Result<()>,
    ) -> Result<()> {
        let head = table::decode(&head, &mut understood.notes)?;
        let (first, separator) = table::separated(&head, understood)?;
        let mut table = Table::new(table::rows(first, separator), separator, reading, understood)?;
        let plain = Reading { points: None, ..reading.clone() };
        let mut text = first.to_string();
        let mut lines = 0;
        let mut rows = 0;
        while !text.is_empty() {
            let mut own = Understood::default();
            let frame = table.frame(table::rows(&text, separator).map(|row| row.after(lines)), reading, &mut own)?;
            let count = frame.lines.len();
            if count > 0 {
                take(settled(frame::interpret(frame, &plain, &mut own)?, reading, &mut own, rows)?)?;
            }
            own.notes.retain(|note| !understood.notes.contains(note));
            understood.notes.append(&mut own.notes);
            understood.warnings.append(&mut own.warnings);
            lines += text.matches('\n').count();
            rows += count;
            text = table::decode(&self.rows_of_text(BATCH)?, &mut Vec::new())?.into();
        }
        Ok(())
    }
}
