//! Where a table's data starts, and whether a header stands above it.

use super::text::{Row, usual_width};
use crate::base::error::{Result, fail};
use crate::cell::{Cell, classify};
use crate::names::{Hint, hint};
use crate::{Reading, Understood, quoted};

pub(super) struct Layout {
    /// The line of the first row of data.
    pub(super) start: usize,
    /// One name for each column.
    pub(super) header: Option<Vec<String>>,
    pub(super) width: usize,
    /// A row that has fewer cells than this is cut short.
    pub(super) least: usize,
    /// Among texts, a line that starts with # is no comment.
    pub(super) has_comments: bool,
}

/// What people call a column of texts.
const HEADINGS: &str =
    "text title sentence question comment review description content message body abstract document query tweet";

impl Layout {
    fn new(start: usize, header: Option<Vec<String>>, usual: usize) -> Self {
        let width = usual.max(header.as_ref().map_or(0, Vec::len));
        Self { start, header, width, least: usual, has_comments: true }
    }
}

/// Whether the first of some lines names the others.
pub(super) fn is_heading(top: &str) -> bool {
    let name = top.to_lowercase();
    let last = name.rsplit([' ', '_']).next().unwrap_or_default();
    name.split(' ').count() <= 2
        && (hint(top).is_some() || last == "name" || HEADINGS.split(' ').any(|own| own == last.trim_end_matches('s')))
}

/// For a table that has words in most rows, and no number. Its first full row is the header unless it repeats a later cell.
fn of_words(sample: &[Row], reading: &Reading, understood: &mut Understood) -> Result<Layout> {
    let rows = || sample.iter().filter(|row| !row.is_comment());
    let mut widths: Vec<usize> = rows().map(|row| row.cells.len()).collect();
    widths.sort_unstable();
    let top = rows().find(|row| widths.len() > 1 && row.cells.len() >= widths[widths.len() / 2]);
    let Some(top) = top else {
        fail!("empty-input", "The table is empty or has a single row. Give at least two points, one a row.")
    };
    let repeats = |k: usize| rows().any(|row| row.number > top.number && row.cell(k) == top.cell(k));
    let is_named = if top.cells.len() == 1 {
        is_heading(top.cell(0))
            || !top.cell(0).contains(' ')
                && sample.iter().all(|row| row.number <= top.number || row.cell(0).starts_with('['))
                && !top.cell(0).starts_with('[')
    } else {
        2 * (0..top.cells.len()).filter(|&k| repeats(k)).count() < top.cells.len()
    };
    let has_header = reading.header.unwrap_or(is_named);
    let is_column = top.cells.len() == 1;
    let above = sample.partition_point(|row| row.number < top.number);
    understood
        .notes
        .extend((above > 0 && !is_column).then(|| format!("{above} line(s) above the table were left out.")));
    let start = if is_column && !has_header { 0 } else { top.number + usize::from(has_header) };
    Ok(Layout { has_comments: false, ..Layout::new(start, has_header.then(|| top.texts()), top.cells.len()) })
}

fn is_text(cell: &str) -> bool {
    matches!(classify(cell), Cell::Text)
}

pub(super) fn is_label(name: &str) -> bool {
    matches!(hint(name), Some(Hint::Label | Hint::Class))
}

pub(super) fn find(sample: &[Row], reading: &Reading, understood: &mut Understood) -> Result<Layout> {
    let width = usual_width(sample);
    let full: Vec<&Row> = sample.iter().filter(|row| row.cells.len() == width && !row.is_comment()).collect();
    let body: Vec<&Row> = full.iter().copied().filter(|row| row.numbers() > 0 || row.is_missing()).collect();
    let with_numbers = sample.iter().filter(|row| row.numbers() > 0 || row.is_missing()).count();
    let is_wordy = 2 * with_numbers + 6
        < sample.iter().filter(|row| !row.is_comment() && (row.cells.len() > 1 || width == 1)).count();
    let Some(&first) = body.first().filter(|_| !is_wordy) else { return of_words(sample, reading, understood) };
    let rest = if body.len() > 1 { &body[1..] } else { &body[..] };
    let numeric: Vec<usize> =
        (0..width).filter(|&k| 2 * rest.iter().filter(|row| is_text(&row.cells[k])).count() < rest.len()).collect();

    let at = sample.partition_point(|row| row.number < first.number);
    let is_words = |row: &Row| row.numbers() == 0 && !row.is_comment() && row.cells.len() > 1;
    let named_above = at > 0
        && (as_header(&sample[at - 1], width).is_some()
            || at > 1 && is_words(&sample[at - 1]) && is_words(&sample[at - 2]) && sample[at - 2].cells.len() == width);
    let guess = || {
        Ok(is_numeric_header(first, rest, &numeric, &mut understood.notes)?
            || is_axis(first, rest, &numeric, understood))
    };
    let is_header = !named_above && reading.header.map_or_else(guess, Ok)?;
    let notes = &mut understood.notes;
    let header_at =
        if is_header { Some(at) } else { at.checked_sub(1).filter(|_| named_above && reading.header != Some(false)) };
    // If two rows of words stand above the data, the lower is taken to hold units, unless it has a name like `label`.
    let is_units = |&at: &usize| {
        let upper = at
            .checked_sub(1)
            .map(|upper| &sample[upper])
            .filter(|upper| !upper.is_comment() && upper.cells.len() == width);
        !is_header
            && width > 2
            && upper.is_some_and(|upper| upper.numbers() == 0)
            && !sample[at].cells.iter().any(|cell| is_label(cell))
    };
    let units = header_at
        .filter(is_units)
        .inspect(|&at| notes.push(format!("Row {}, below the header, was left out.", sample[at].number)));
    let header_at = units.map(|at| at - 1).or(header_at);
    let header =
        header_at.and_then(|at| if is_header { Some(sample[at].texts()) } else { as_header(&sample[at], width) });

    // A row of numbers of the wrong length is faulty data, not a title. Start the data there, so that it is reported
    // and not skipped.
    let above = &sample[..header_at.unwrap_or(at)];
    let is_data = |row: &&Row| {
        let is_like_first = row.numbers() > 0
            && row.cells.len() > width.max(4) / 2
            && row
                .cells
                .iter()
                .zip(&first.cells)
                .all(|(a, b)| a.is_empty() || b.is_empty() || is_text(a) == is_text(b));
        !row.is_comment()
            && (is_like_first || 2 * row.numbers() >= row.cells.len() && (!is_text(&row.cells[0]) || row.numbers() > 1))
    };
    let refused_header = sample[..at].last().filter(|row| named_above && header.is_none() && !row.is_comment());
    if let Some(row) = above.iter().find(is_data).or(refused_header) {
        let header = sample
            .iter()
            .take_while(|earlier| earlier.number < row.number)
            .last()
            .and_then(|row| as_header(row, width));
        return Ok(Layout::new(row.number, header, width));
    }
    if let Some(top) = above.first() {
        notes.push(format!(
            "{} line(s) above the table were left out, from {}.",
            above.len(),
            quoted(&top.cells.join(" "))
        ));
    }
    Ok(Layout::new(first.number + usize::from(is_header), header, width))
}

/// A row of words as the names of `width` columns.
fn as_header(row: &Row, width: usize) -> Option<Vec<String>> {
    let mut names = row.texts();
    if row.is_comment() {
        // NumPy's savetxt writes the header as a comment.
        names[0] = names[0].trim_start_matches(['#', '%', '/', ' ']).into();
        if names[0].is_empty() && names.len() > width {
            names.remove(0);
        }
        return Some(names).filter(|names| names.len() == width && row.numbers() == 0);
    }
    // R's write.table leaves out the name of its column of row names.
    if names.len() + 1 == width && width > 2 && row.numbers() == 0 {
        names.insert(0, String::new());
    }
    Some(names).filter(|names| names.len() >= width && row.numbers() == 0)
}

/// Whether the first row that has numbers is a header nevertheless, such as pandas' 0, 1, 2, ….
fn is_numeric_header(first: &Row, rest: &[&Row], numeric: &[usize], notes: &mut Vec<String>) -> Result<bool> {
    let cells = &first.cells;
    let has_index = cells[0].is_empty() && rest.iter().all(|row| !row.cells[0].is_empty());
    let counts_from =
        |from: usize, start: usize| cells[from..].iter().zip(start..).all(|(cell, k)| *cell == k.to_string());
    if cells[1..].iter().any(|cell| is_label(cell))
        || has_index && (counts_from(1, 0) || counts_from(1, 1) || is_text(&rest[0].cells[0]))
    {
        return Ok(true);
    }
    if let Some(&k) = numeric.iter().find(|&&k| is_text(&cells[k])) {
        fail!(
            "ambiguous",
            "Row {}, column {} holds {} among numbers. Correct it, or say that this row is a header.",
            first.number,
            k + 1,
            quoted(&cells[k])
        );
    }
    // pandas numbers the columns that have no names.
    let counted = numeric.len() > 2 && numeric.iter().enumerate().all(|(count, &k)| cells[k] == count.to_string());
    if counted && rest.iter().all(|row| numeric.iter().all(|&k| row.cells[k].parse::<i64>().is_ok())) {
        fail!("ambiguous", "Row {}, from column 1, counts 0, 1, 2, …. Say whether this row is a header.", first.number);
    }
    if counted {
        notes.push(format!("Row {} counts 0, 1, 2, …, and was taken as the header.", first.number));
    }
    Ok(counted)
}

/// Whether the first row is an axis, such as the wavelengths of spectra. The sign is that its values only rise or only
/// fall. We accept it on further evidence, such as even steps or values far larger than the other rows'. A doubtful row
/// stays a point, with a warning.
fn is_axis(first: &Row, rest: &[&Row], numeric: &[usize], understood: &mut Understood) -> bool {
    let values = |row: &Row| -> Vec<f64> {
        let value = |&k: &usize| {
            if let Cell::Number([point, comma]) = classify(&row.cells[k]) { point.or(comma) } else { None }
        };
        numeric.iter().filter_map(value).collect()
    };
    let is_ordered = |values: &[f64]| values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b);
    let (top, others) = (values(first), rest.iter().map(|row| values(row)).collect::<Vec<_>>());
    if top.len() < 5 || rest.len() < 3 || !is_ordered(&top) {
        return false;
    }
    let (step, size) =
        (top[1] - top[0], |values: &[f64]| values.iter().map(|x| x.abs()).sum::<f64>() / values.len().max(1) as f64);
    let is_even = top.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() <= 0.05 * step.abs());
    let is_alone = others.iter().all(|row| !is_ordered(row));
    let is_apart = others.iter().all(|row| size(&top) > 5.0 * size(row));
    if is_apart && (is_alone || is_even) || is_alone && is_even && top.len() >= 8 {
        understood.notes.push(format!("Row {} looks like an axis, and was taken as the header.", first.number));
        return true;
    }
    if is_alone && (is_even || top.len() >= 8) {
        let message = format!(
            "Row {} was read as a point, but it rises or falls like an axis. If it is one, say that it is a header.",
            first.number
        );
        understood.warn("suspect-row", message);
    }
    false
}
