//! Reads labels, from a cell of a table or from a separate file.

use super::text::{self, Row};
use super::{cell, layout};
use crate::base::error::{Result, fail};
use crate::read::names::{Hint, hint};
use crate::read::{Stored, Understood, quoted};
use std::collections::HashMap;

pub(super) fn label(row: &Row, column: usize) -> Result<String> {
    match row.cells.get(column).filter(|cell| !["", "NA", "NaN", "nan", "#N/A"].contains(&cell.as_ref())) {
        Some(cell) => Ok(cell::label(cell)),
        None => fail!(
            "not-finite",
            "Row {}, column {} has no label. Fill it in, or read the file without labels.",
            row.number,
            column + 1
        ),
    }
}

/// A file of labels: one row, or a column with or without a header, perhaps after an index.
pub(in crate::read) fn read_labels(text: &str, data: &Stored, understood: &mut Understood) -> Result<Vec<String>> {
    text::check_width(text)?;
    let count = data.points.count();
    let one_line = !text.trim().contains('\n');
    // If there is one label a line, a space is part of the label and not a separator.
    let separator = [b'\t', b';', b','].into_iter().find(|&separator| text.as_bytes().contains(&separator));
    let rows: Vec<Row> =
        text::rows(text, separator.unwrap_or(if one_line { text::WHITESPACE } else { b'\t' })).collect();
    let rows: Vec<&Row> = rows.iter().filter(|row| !row.cells[0].starts_with("# ")).collect();
    let Some(&top) = rows.first() else { fail!("empty-input", "It is empty. Give one label for each point.") };
    if rows.len() == 1 {
        return (0..top.cells.len()).map(|k| label(top, k)).collect();
    }
    let named = top.cells.iter().position(|name| hint(name) == Some(Hint::Label)).or_else(|| {
        // A cell such as "class 1" or "target" may be a label and not a header. If it is, it appears again below.
        let is_header = |(k, name): (usize, &std::borrow::Cow<str>)| {
            layout::is_label(name) && rows[1..].iter().all(|row| row.cells.get(k) != Some(name))
        };
        top.cells.iter().enumerate().position(is_header)
    });
    let width = rows[rows.len() - 1].cells.len();
    if named.is_none() && width > 2 {
        fail!("ambiguous", "It has {width} columns. Name the one with the labels \"label\".");
    }
    let column = named.map_or(width - 1, |k| k + width.saturating_sub(top.cells.len()));
    // With one row too many, the first is probably a header. But if its value appears again, it is a label, and the
    // count is wrong.
    let is_unique = rows[1..].iter().all(|row| row.cells.get(column) != top.cells.last());
    let has_header =
        named.is_some() || rows.len() == count + 1 && (is_unique || top.cells.last().is_some_and(|name| name == "0"));
    if has_header && named.is_none() {
        understood
            .notes
            .push(format!("The label file's first row, {}, was taken as its header.", quoted(&top.cells.join(" "))));
    }
    let rows = &rows[usize::from(has_header)..];
    if let Some(names) = &data.names {
        if let Some(labels) = by_name(rows, column, names, understood)? {
            return Ok(labels);
        }
        if width > 1 {
            understood.warn("labels-by-position", "The label file's names are not those of the points, so it was matched row by row. Check that both have one order.".into());
        }
    }
    rows.iter().map(|row| label(row, column)).collect()
}

/// The labels in the order of the points, if a column of the file has the points' names.
fn by_name(rows: &[&Row], column: usize, names: &[String], understood: &mut Understood) -> Result<Option<Vec<String>>> {
    // An image may be listed with or without its folder.
    let short = |name: &str| cell::label(name.rsplit('/').next().unwrap_or_default());
    for k in (0..rows.last().map_or(0, |row| row.cells.len())).filter(|&k| k != column) {
        for key in [&cell::label as &dyn Fn(&str) -> String, &short] {
            let places: HashMap<String, &Row> =
                rows.iter().filter_map(|&row| Some((key(row.cells.get(k)?), row))).collect();
            if places.len() < rows.len()
                || 2 * names.iter().filter(|name| places.contains_key(&key(name))).count() <= names.len()
            {
                continue;
            }
            let of_point = |name: &String| match places.get(&key(name)) {
                Some(row) => label(row, column),
                None => fail!(
                    "label-count",
                    "It has no label for the point {}. Add one, or remove the point.",
                    quoted(name)
                ),
            };
            understood.notes.push(format!("The labels were matched to the points by the names in column {}.", k + 1));
            return names.iter().map(of_point).collect::<Result<_>>().map(Some);
        }
    }
    Ok(None)
}
