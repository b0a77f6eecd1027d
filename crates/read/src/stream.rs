//! Reads a long file in batches of rows, so that memory does not grow with it. That works for NumPy arrays in C order
//! and for text tables. A file of any other kind is one batch.

use super::examine::examine_from;
use super::sparse_text::LIBSVM;
use super::{Dataset, File, NONE, Orientation, Reading, Understood, numpy};
use crate::Matrix;
use crate::base::error::{Error, Result};
use crate::base::quote::plain_name;
use std::collections::HashSet;
use std::io::Read;

/// The size of a batch in bytes. The first batch of a table is smaller, because it is read again before every other.
const BATCH: usize = 8_000_000;
const FIRST_BATCH: usize = 500_000;

/// The columns that the points should have, as a fitted model knows them.
#[derive(Clone, Copy, Debug)]
pub struct Wanted<'a> {
    /// Their number.
    pub dimension: usize,
    /// Their names, if they have any.
    pub names: Option<&'a [String]>,
}

/// Reads one file, and hands each batch of points to `take`. Labels in the file are left out.
///
/// # Errors
/// As [`read`](super::read), or if `input` or `take` fails.
pub fn stream(
    input: impl Read,
    reading: &Reading,
    wanted: Wanted,
    understood: &mut Understood,
    take: &mut dyn FnMut(Dataset) -> Result<()>,
) -> Result<()> {
    let mut source = Source::new(input)?;
    if source.stream_array(reading, Some(wanted.dimension), understood, take)? {
        return Ok(());
    }
    let head = source.rows_of_text(FIRST_BATCH)?;
    let is_longer = !source.buffer.is_empty();
    match pinned(&head, reading, wanted) {
        Some((pinned, true)) if is_longer => source.stream_table(&head, &pinned, understood, take),
        _ => {
            source.fill(reading.limits.bytes + 1)?;
            let whole = [head, source.buffer].concat();
            let pinned = pinned(&whole, reading, wanted);
            let mut dataset = examined(&whole, pinned.as_ref().map_or(reading, |pinned| &pinned.0), understood, 0)?;
            // This format lists no zeros, so a file does not show the last columns unless it uses them.
            if understood.format == LIBSVM.name && dataset.points.dimension() < wanted.dimension {
                dataset.points = dataset.points.widened(wanted.dimension);
            }
            take(dataset)
        }
    }
}

/// Reads a NumPy array in batches, so that it is never in memory twice. There is none if the file is of another kind.
///
/// # Errors
/// As [`stream`].
pub fn large_array(input: impl Read, reading: &Reading, understood: &mut Understood) -> Result<Option<Dataset>> {
    let mut whole: Option<Dataset> = None;
    // Missing values are estimated from all the points.
    if reading.missing.is_none() {
        Source::new(input)?.stream_array(reading, None, understood, &mut |batch| {
            whole = Some(match whole.take() {
                Some(earlier) => Dataset { points: earlier.points.append(&batch.points), ..earlier },
                None => Dataset {
                    points: Matrix::single_with_gaps(Vec::new(), batch.points.dimension()).append(&batch.points),
                    ..batch
                },
            });
            whole.iter().try_for_each(|whole| reading.limits.check_values(whole.points.stored() as f64))
        })?;
    }
    Ok(whole)
}

fn examined(bytes: &[u8], reading: &Reading, understood: &mut Understood, first_row: usize) -> Result<Dataset> {
    examine_from(&[File { name: "", bytes }], reading, understood, first_row)
}

/// If these bytes start a table with one point a row: a reading that settles the role of each of its columns, so that no
/// guess can differ from the fit's or from one batch to the next, and whether the table is plain text.
fn pinned(head: &[u8], reading: &Reading, wanted: Wanted) -> Option<(Reading, bool)> {
    let mut seen = Understood::default();
    // The columns are listed even if their values are at fault, and the real reading reports that.
    drop(examined(head, reading, &mut seen, 0));
    if seen.columns.iter().all(|column| column.1 != "value") && seen.header.is_none()
        || !matches!(seen.points, Some(Orientation::Rows | Orientation::Tracks))
    {
        return None;
    }
    let names = wanted.names.filter(|_| seen.header != Some(false));
    let names: Option<HashSet<String>> = names.map(|names| names.iter().map(|name| plain_name(name)).collect());
    // Where a column of the model is missing, the others stay, so that the error can name them.
    let present: HashSet<String> = seen.columns.iter().map(|column| plain_name(&column.0)).collect();
    let names = names.filter(|names| names.is_subset(&present));
    let is_value = |column: &(String, &str)| match &names {
        Some(names) => names.contains(&plain_name(&column.0)),
        None => column.1 == "value" || seen.columns.len() == wanted.dimension && seen.header == Some(false),
    };
    let listed = |test: &dyn Fn(&(String, &str)) -> bool| {
        seen.columns.iter().filter(|column| test(column)).map(|column| column.0.clone()).collect::<Vec<_>>()
    };
    let pinned = Reading {
        keep: listed(&is_value),
        skip: listed(&|column| !is_value(column) && column.1 != "name"),
        labels: Some(NONE.into()),
        names: Some(listed(&|column| !is_value(column) && column.1 == "name").pop().unwrap_or(NONE.into())),
        header: seen.header,
        ..reading.clone()
    };
    // In UTF-16 a line break has two bytes, one of them zero.
    Some((pinned, seen.format.starts_with("text") && !head.contains(&0)))
}

struct Source<Input> {
    input: Input,
    /// What has been read and not yet used.
    buffer: Vec<u8>,
}

impl<Input: Read> Source<Input> {
    fn new(input: Input) -> Result<Self> {
        let mut source = Self { input, buffer: Vec::new() };
        source.fill(FIRST_BATCH)?;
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

    /// Tells whether the file was an array whose rows can be read in turn. `dimension` says whether one with a single
    /// axis is a point or a column.
    fn stream_array(
        &mut self,
        reading: &Reading,
        dimension: Option<usize>,
        understood: &mut Understood,
        take: &mut dyn FnMut(Dataset) -> Result<()>,
    ) -> Result<bool> {
        let is_by_rows = reading.points.is_none_or(|points| points == Orientation::Rows);
        let Some(array) = numpy::Rows::of(&self.buffer, dimension).filter(|_| is_by_rows) else { return Ok(false) };
        reading.limits.check_bytes(array.row_bytes as f64)?;
        let Reading { missing, log_counts, limits, .. } = *reading;
        let reading = Reading { variable: Some(numpy::NAME.into()), missing, log_counts, limits, ..Reading::default() };
        self.take(array.start)?;
        let step = (BATCH / array.row_bytes).max(1);
        for first in (0..array.count).step_by(step) {
            let count = step.min(array.count - first);
            let bytes = [array.header(count), self.take(count * array.row_bytes)?].concat();
            let mut own = Understood::default();
            let batch = examined(&bytes, &reading, &mut own, first);
            merge(understood, own);
            take(batch?)?;
        }
        Ok(true)
    }

    /// Each batch is read below the `head` of the table, which shows its layout.
    fn stream_table(
        &mut self,
        head: &[u8],
        reading: &Reading,
        understood: &mut Understood,
        take: &mut dyn FnMut(Dataset) -> Result<()>,
    ) -> Result<()> {
        let first = examined(head, reading, understood, 0)?;
        let (repeated, repeated_rows) = (first.points.count(), first.points.count() + first.left_out.len());
        // The rows of batches in which no point was left.
        let (mut lines, mut lost) = (0, 0);
        take(first)?;
        while self.fill(1)? {
            let (rows, mut own) = (self.rows_of_text(BATCH)?, Understood::default());
            let batch = examined(&[head, &rows].concat(), reading, &mut own, 0).or_else(|_| {
                // With blank lines in place of the batches before it, the error names the right row.
                examined(&[head, &vec![b'\n'; lines], &rows].concat(), reading, &mut own, 0)
            });
            merge(understood, own);
            lines += rows.iter().filter(|&&byte| byte == b'\n').count();
            let mut batch = batch?;
            let kept: Vec<usize> = (repeated..batch.points.count()).collect();
            let left_out: Vec<usize> = (0..lost)
                .chain(batch.left_out.iter().filter_map(|row| Some(lost + row.checked_sub(repeated_rows)?)))
                .collect();
            lost = if kept.is_empty() { left_out.len() } else { 0 };
            if !kept.is_empty() {
                batch.keep(&kept)?;
                take(Dataset { left_out, ..batch })?;
            }
        }
        Ok(())
    }
}

/// Adds what is new in the report on a later batch.
fn merge(understood: &mut Understood, mut later: Understood) {
    later.notes.retain(|note| !understood.notes.contains(note));
    later.notes = [std::mem::take(&mut understood.notes), later.notes].concat();
    *understood = later;
}
