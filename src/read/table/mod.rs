//! Tables of text, as people really save them. One pass surveys the columns and a second takes the values.

mod cell;
mod columns;
mod layout;
mod text;

use super::{Dataset, Image, NONE, Orientation, Reading, Understood, quoted};
use crate::Points;
use crate::base::error::{Result, fail};
use cell::{Cell, classify};
use columns::{Role, Survey};
use text::Row;

const PREVIEW_ROWS: usize = 5;

pub(super) fn read(bytes: &[u8], reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    let text = text::decode(bytes, &mut understood.notes)?;
    // Excel reads, and some programs write, a first line such as "sep=;".
    let (text, separator) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator @ ..0x80, b'\n', ..] => (&text[5..], *separator),
        _ => (&text[..], text::separator(&text)),
    };
    let name = [(b'\t', "tabs"), (b';', "semicolons"), (b',', "commas"), (b'|', "bars")]
        .into_iter()
        .find(|kind| kind.0 == separator);
    understood.format = format!("text separated by {}", name.map_or("spaces", |kind| kind.1));
    parse(text, separator, reading, understood)
}

pub(super) fn read_sheet(text: &str, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    parse(text, b'\t', reading, understood)
}

fn parse(text: &str, separator: u8, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    let orientation = *understood.points.insert(reading.points.unwrap_or(Orientation::Rows));
    if orientation == Orientation::People {
        fail!("bad-option", "A table has no axis of people. Choose rows or columns.");
    }
    let by_columns = orientation == Orientation::Columns;
    let mut sample = text::sample(text, separator);
    // With the points as columns, the labels are a row that starts with its name.
    let wanted = reading.labels.as_deref().filter(|&name| name != NONE).unwrap_or("label");
    let is_label_row = |row: &Row| by_columns && row.cells[0].eq_ignore_ascii_case(wanted);
    sample.retain(|row| !is_label_row(row));
    understood.header = Some(false);
    let layout = layout::find(&sample, reading, &mut understood.notes)?;
    understood.header = Some(layout.header.is_some());

    let below = || text::rows(text, separator).filter(|row| row.number >= layout.start && !is_label_row(row));
    let data = || below().filter(|row| !row.is_comment());
    understood.preview = data()
        .take(PREVIEW_ROWS)
        .map(|row| row.cells.iter().take(200).map(|cell| cell.to_string()).collect())
        .collect();
    let survey = Survey::new(data(), layout.width, reading)?;
    let for_columns =
        Reading { labels: if by_columns { Some(NONE.into()) } else { reading.labels.clone() }, ..reading.clone() };
    let roles = survey.roles(&layout, &for_columns, understood)?;
    let mark = survey.decimal_mark(&roles, separator, reading, &mut understood.notes)?;

    let dimension = roles.iter().filter(|&&role| role == Role::Value).count();
    let (mut values, mut labels, mut names) = (Vec::with_capacity(survey.rows * dimension), Vec::new(), Vec::new());
    let mut comments = Vec::new();
    for row in below() {
        if row.is_comment() {
            comments.push(row.number);
            continue;
        }
        let is_total = |k: &usize| row.cells.get(*k).is_some_and(|cell| cell.eq_ignore_ascii_case("total"));
        if let Some(k) = (0..roles.len()).filter(|&k| !by_columns && roles[k] == Role::Name).find(is_total) {
            fail!(
                "ambiguous",
                "Row {}, column {} says that the row is a total. Remove it, or rename it if it is a point.",
                row.number,
                k + 1
            );
        }
        for (k, role) in roles.iter().enumerate() {
            match role {
                Role::Value => values.push(value(&row, k, mark)?),
                Role::Label => labels.push(label(&row, k)?),
                Role::Name => names.push(row.cells.get(k).map_or_else(String::new, |cell| cell.to_string())),
                Role::Skipped => {}
            }
        }
    }
    if let Some(first) = comments.first() {
        understood.notes.push(format!("{} comment line(s) were left out, from row {first}.", comments.len()));
    }

    let mut points = Points::new(values, dimension)?;
    if by_columns {
        let kept = || (0..roles.len()).filter(|&k| roles[k] == Role::Value);
        points = points.transposed();
        names = layout
            .header
            .iter()
            .flat_map(|header| kept().map(|k| header.get(k).cloned().unwrap_or_default()))
            .collect();
        match (text::rows(text, separator).find(is_label_row), reading.labels.as_deref()) {
            (_, Some(NONE)) | (None, None) => {}
            (Some(row), _) => {
                labels = kept().map(|k| label(&row, k)).collect::<Result<_>>()?;
                understood.labels = Some(row.cells[0].to_string());
            }
            (None, Some(name)) => fail!(
                "bad-option",
                "No row starts with {}. With the points as columns, the labels are a row.",
                quoted(name)
            ),
        }
    }
    let mut dataset = Dataset { image: Image::guess(&points, false), ..Dataset::new(points) };
    dataset.names = Some(names).filter(|names| !names.is_empty());
    if !labels.is_empty() {
        dataset.set_labels(&labels)?;
    }
    Ok(dataset)
}

fn value(row: &Row, column: usize, mark: usize) -> Result<f64> {
    let place = || format!("Row {}, column {}", row.number, column + 1);
    let Some(cell) = row.cells.get(column).filter(|cell| !cell.is_empty()) else {
        fail!("not-finite", "{} is missing. Fill it in, or remove the row or the column.", place());
    };
    match classify(cell) {
        Cell::Number(values) if values[mark].is_some() => Ok(values[mark].unwrap_or_default()),
        _ => fail!(
            "not-finite",
            "{} holds {}, which is no finite number. Correct it, or remove the row or the column.",
            place(),
            quoted(cell)
        ),
    }
}

fn label(row: &Row, column: usize) -> Result<String> {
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

/// A file of `count` labels: one row, or a column with or without a header, perhaps after an index.
pub(super) fn read_labels(bytes: &[u8], count: usize, understood: &mut Understood) -> Result<Vec<String>> {
    let text = text::decode(bytes, &mut understood.notes)?;
    let one_line = !text.trim().contains('\n');
    // In a column, spaces belong to the labels.
    let separator = [b'\t', b';', b','].into_iter().find(|&separator| text.as_bytes().contains(&separator));
    let rows: Vec<Row> =
        text::rows(&text, separator.unwrap_or(if one_line { text::WHITESPACE } else { b'\t' })).collect();
    let rows: Vec<&Row> = rows.iter().filter(|row| !row.cells[0].starts_with("# ")).collect();
    let Some(&top) = rows.first() else { fail!("empty-input", "It is empty. Give one label for each point.") };
    if rows.len() == 1 {
        return (0..top.cells.len()).map(|k| label(top, k)).collect();
    }
    let named = top.cells.iter().position(|name| layout::is_label(name));
    let width = rows[rows.len() - 1].cells.len();
    if named.is_none() && width > 2 {
        fail!("ambiguous", "It has {width} columns. Name the one with the labels \"label\".");
    }
    let column = named.map_or(width - 1, |k| k + width.saturating_sub(top.cells.len()));
    // A first row that recurs is a label, and then there is one too many.
    let is_unique = rows[1..].iter().all(|row| row.cells.get(column) != top.cells.last());
    let has_header =
        named.is_some() || rows.len() == count + 1 && (is_unique || top.cells.last().is_some_and(|name| name == "0"));
    if has_header && named.is_none() {
        understood
            .notes
            .push(format!("The label file's first row, {}, was taken as its header.", quoted(&top.cells.join(" "))));
    }
    rows[usize::from(has_header)..].iter().map(|row| label(row, column)).collect()
}
