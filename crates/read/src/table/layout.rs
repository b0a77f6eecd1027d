//! Where a table's data starts, and whether a header stands above it.

use super::cell::{Cell, classify};
use super::text::{Row, usual_width};
use crate::base::error::{Result, fail};
use crate::names::{Hint, hint};
use crate::{Reading, Understood, quoted};

pub(super) struct Layout {
    /// The line of the first row of data.
    pub(super) start: usize,
    /// One name for each column.
    pub(super) header: Option<Vec<String>>,
    pub(super) width: usize,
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
    let Some(&first) = body.first() else {
        fail!("empty-input", "The table is empty or has no numbers. Give at least two points, one a row.");
    };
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
        header_at.and_then(|at| if is_header { Some(names(&sample[at])) } else { as_header(&sample[at], width) });

    // A row of numbers of the wrong length is faulty data, not a title. Start the data there, so that it is reported
    // and not skipped.
    let above = &sample[..header_at.unwrap_or(at)];
    let is_data = |row: &&Row| {
        !row.is_comment() && 2 * row.numbers() >= row.cells.len() && (!is_text(&row.cells[0]) || row.numbers() > 1)
    };
    let refused_header = sample[..at].last().filter(|row| named_above && header.is_none() && !row.is_comment());
    if let Some(row) = above.iter().find(is_data).or(refused_header) {
        let header = sample
            .iter()
            .take_while(|earlier| earlier.number < row.number)
            .last()
            .and_then(|row| as_header(row, width));
        return Ok(Layout { start: row.number, header, width });
    }
    if let Some(top) = above.first() {
        notes.push(format!(
            "{} line(s) above the table were left out, from {}.",
            above.len(),
            quoted(&top.cells.join(" "))
        ));
    }
    let width = width.max(header.as_ref().map_or(0, Vec::len));
    Ok(Layout { start: first.number + usize::from(is_header), header, width })
}

fn names(row: &Row) -> Vec<String> {
    row.cells.iter().map(|cell| cell.to_string()).collect()
}

/// A row of words as the names of `width` columns.
fn as_header(row: &Row, width: usize) -> Option<Vec<String>> {
    let mut names = names(row);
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
