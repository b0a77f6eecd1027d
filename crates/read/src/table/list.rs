//! Reads text that stands beside the data: a name, a label or a row of cells for each point.

use super::layout;
use super::text;
use crate::base::error::{Result, fail};
use crate::columns::is_wordy;
use crate::field::Field;
use crate::{Understood, quoted};

/// The columns of a file for `count` points. It may have a header, and it may be a single row.
pub(crate) fn read_columns(
    mut rows: Vec<Vec<String>>,
    count: usize,
    understood: &mut Understood,
) -> Result<Vec<Field>> {
    let Some(top) = rows.first().cloned() else { fail!("empty-input", "It is empty. Give one row for each point.") };
    if rows.len() == 1 && count > 1 {
        return Ok(vec![Field::of_texts("", top)]);
    }
    let width = rows.iter().map(Vec::len).max().unwrap_or(0).max(1);
    // R's write.table leaves out the name of its column of row names.
    let shift = if rows[1..].iter().all(|row| row.len() == width) { width - top.len() } else { 0 };
    // A cell such as "class 1" or "target" may be a label and not a header. If it is, it appears again below.
    let is_unique = |k: usize| rows[1..].iter().all(|row| row.get(k + shift) != top.get(k));
    let is_named = rows.len() != count && (0..top.len()).any(|k| layout::is_label(&top[k]) && is_unique(k));
    // One text too many may stand anywhere, so the first is dropped only if it is no text like the others.
    let are_texts = width == 1 && is_wordy(rows.iter().flatten().map(String::as_str));
    let is_extra = rows.len() == count + 1
        && (!are_texts || top.iter().all(|cell| layout::is_heading(cell)))
        && (is_unique(top.len().saturating_sub(1)) || top.last().is_some_and(|name| name == "0"));
    let has_header = is_named
        || is_extra
        || rows.len() == count && top.iter().any(|cell| cell == "label") && is_unique(top.len() - 1);
    if is_extra && !is_named {
        understood.notes.push(format!(
            "The first row of a file beside the data, {}, was taken as its header.",
            quoted(&top.join(" "))
        ));
    }
    rows.drain(..usize::from(has_header));
    let field = |k: usize| {
        let name = k.checked_sub(shift).and_then(|k| top.get(k)).filter(|name| has_header && !name.is_empty());
        Field::of_texts(
            &name.cloned().unwrap_or((k + 1).to_string()),
            rows.iter().map(|row| row.get(k).cloned().unwrap_or_default()).collect(),
        )
    };
    Ok((0..width).map(field).collect())
}

/// The text as a table if its lines have the same number of cells. Otherwise each line is one text, whatever commas it has.
pub(crate) fn lines_as_rows(text: &str, count: usize, is_labels: bool) -> Result<Vec<Vec<String>>> {
    text::check_width(text)?;
    let fits = |rows: usize| rows == count || rows == count + 1;
    let split = |separator: u8| {
        let mut rows: Vec<Vec<String>> = text::rows(text, separator).map(|row| row.texts()).collect();
        if !fits(rows.len()) {
            rows.retain(|row| !row[0].starts_with("# "));
        }
        rows
    };
    let is_one_line = !text.trim().contains('\n');
    for separator in [b'\t', b';', b','].into_iter().filter(|separator| text.as_bytes().contains(separator)) {
        let rows = split(separator);
        let width = rows.iter().map(Vec::len).max().unwrap_or(0);
        // In sentences and in "Smith, Ann", a space follows every comma.
        let is_prose = separator != b'\t'
            && !is_labels
            && rows.len() == count
            && text.split(char::from(separator)).skip(1).all(|rest| rest.starts_with(' '));
        if width > 1 && 2 * rows.iter().filter(|row| row.len() == width).count() > rows.len() && !is_prose {
            return Ok(rows);
        }
    }
    if is_one_line && count > 1 {
        return Ok(split(text::WHITESPACE));
    }
    // One column of CSV has its texts in quotes. A blank line is a missing value, if the count needs it.
    let (cells, lines) = (split(b'\t'), text.lines().map(|line| vec![line.trim().to_string()]).collect::<Vec<_>>());
    let is_column = cells.iter().all(|row| row.len() == 1);
    if is_column && (fits(cells.len()) || !fits(lines.len())) {
        return Ok(cells);
    }
    let unquoted = |line: Vec<String>| if line[0] == "\"\"" { vec![String::new()] } else { line };
    let has_blanks = fits(lines.len());
    Ok(lines.into_iter().filter(|line| has_blanks || !line[0].is_empty()).map(unquoted).collect())
}
