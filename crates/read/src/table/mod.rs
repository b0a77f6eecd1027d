//! Reads text tables such as CSV, including the untidy ones that people really save. A first pass works out what each
//! column is, and a second reads the values.

mod cell;
mod columns;
mod layout;
mod list;
mod profile;
mod sheet;
mod survey;
mod text;

pub(super) use cell::{class as class_of, label as label_of, number as number_of};
pub(super) use columns::{Headings, Role};
pub(super) use list::read_columns;
pub(super) use sheet::{PART, Sheet};
pub(super) use survey::Survey;
pub(super) use text::decode;

use super::dataset::MOST_OTHERS;
use super::{Dataset, Image, NONE, Orientation, Reading, Understood, quoted};
use crate::Points;
use crate::base::error::{Result, fail};
use cell::{Cell, classify};
use text::Row;

const PREVIEW_ROWS: usize = 5;

/// A last row with one of these names is a summary of the others, and is left out.
const SUMMARIES: [&str; 7] = ["total", "totals", "grand total", "sum", "mean", "average", "all"];

pub(super) fn read(text: &str, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    text::check_width(text)?;
    if let Some(sheet) = sheet::spread_vectors(text, reading.limits)? {
        understood.format = "text with a vector in each row".into();
        return read_sheet(&sheet, reading, understood);
    }
    // Excel reads, and some programs write, a first line such as "sep=;".
    let (text, separator) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator @ ..0x80, b'\n', ..] => (&text[5..], *separator),
        _ => (text, text::separator(text)),
    };
    let name = [(b'\t', "tabs"), (b';', "semicolons"), (b',', "commas"), (b'|', "bars")]
        .into_iter()
        .find(|kind| kind.0 == separator);
    understood.format = format!("text separated by {}", name.map_or("spaces", |kind| kind.1));
    parse(text, separator, None, reading, understood)
}

pub(super) fn read_sheet(sheet: &Sheet, reading: &Reading, understood: &mut Understood) -> Result<Dataset> {
    text::check_width(&sheet.text)?;
    let reading = Reading { header: reading.header.or(sheet.header), ..reading.clone() };
    match sheet.header.is_none().then(|| sheet::spread_vectors(&sheet.text, reading.limits)).transpose()?.flatten() {
        Some(spread) => parse(&spread.text, b'\t', None, &reading, understood),
        None => parse(&sheet.text, b'\t', sheet.class.as_deref(), &reading, understood),
    }
}

fn parse(
    text: &str,
    separator: u8,
    class: Option<&str>,
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Dataset> {
    let orientation = *understood.points.insert(reading.points.unwrap_or(Orientation::Rows));
    if matches!(orientation, Orientation::People | Orientation::Pixels) {
        fail!("bad-option", "A table has no axis of people or pixels. Choose rows or columns.");
    }
    let by_columns = orientation == Orientation::Columns;
    let mut sample = text::sample(text, separator);
    // When the points are columns, the labels are the row whose first cell is `label`, or the name that the user gave.
    let wanted = reading.labels.as_deref().filter(|&name| name != NONE).unwrap_or("label");
    let is_label_row = |row: &Row| by_columns && row.cells[0].eq_ignore_ascii_case(wanted);
    sample.retain(|row| !is_label_row(row));
    understood.header = Some(false);
    let layout = layout::find(&sample, reading, understood)?;
    understood.header = Some(layout.header.is_some());

    let last_line = text.trim_end().rsplit('\n').next().unwrap_or_default();
    let is_summary = |row: &Row| {
        row.cells.iter().take(2).any(|cell| SUMMARIES.contains(&cell.trim_end_matches(':').to_lowercase().as_str()))
    };
    let is_only =
        |row: &Row| {
            row.cells.iter().take(2).filter(|cell| matches!(classify(cell), Cell::Text)).all(|word| {
                sample.iter().filter(|other| other.cells.iter().take(2).any(|cell| cell == word)).count() < 2
            })
        };
    let text = match text::rows(last_line, separator).next().filter(|row| is_summary(row) && is_only(row)) {
        Some(row) => {
            understood
                .notes
                .push(format!("The last row, {}, sums the others up and was left out.", quoted(&row.cells.join(" "))));
            &text[..text.trim_end().len() - last_line.len()]
        }
        None => text,
    };
    let below = || text::rows(text, separator).filter(|row| row.number >= layout.start && !is_label_row(row));
    let data = || below().filter(|row| !row.is_comment());
    understood.preview = data()
        .take(PREVIEW_ROWS)
        .map(|row| {
            row.cells
                .iter()
                .take(199)
                .chain(row.cells.get(199..).and_then(<[_]>::last))
                .map(|cell| cell.to_string())
                .collect()
        })
        .collect();
    let survey = Survey::new(data(), layout.width, reading)?;
    let for_columns =
        Reading { labels: if by_columns { Some(NONE.into()) } else { reading.labels.clone() }, ..reading.clone() };
    let roles =
        survey.roles(Headings::of_header(layout.header.as_deref(), layout.width, class), &for_columns, understood)?;
    let mark = survey.decimal_mark(&|k| roles[k] == Role::Value, separator, reading, &mut understood.notes)?;

    let dimension = roles.iter().filter(|&&role| role == Role::Value).count();
    let (mut values, mut labels, mut names) = (Vec::with_capacity(survey.rows * dimension), Vec::new(), Vec::new());
    let (mut comments, mut first_gap) = (Vec::new(), None);
    let is_other = |&k: &usize| roles[k] == Role::Skipped && !by_columns && !understood.columns[k].0.contains(PART);
    let mut others: Vec<(usize, Vec<String>)> =
        (0..roles.len()).filter(is_other).take(MOST_OTHERS).map(|k| (k, Vec::new())).collect();
    let text_at = |row: &Row, k: usize| row.cells.get(k).map_or_else(String::new, |cell| cell.to_string());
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
                Role::Value => values.push(value(&row, k, mark, &mut first_gap)?),
                Role::Label => labels.push(class_of(&text_at(&row, k))),
                Role::Name => names.push(text_at(&row, k)),
                Role::Skipped => {}
            }
        }
        for (k, texts) in &mut others {
            let cell = text_at(&row, *k);
            texts.push(match classify(&cell) {
                Cell::Number(values) if cell.contains(',') => values[mark].map_or(cell, |value| value.to_string()),
                _ => {
                    if class_of(&cell).is_empty() {
                        String::new()
                    } else {
                        cell
                    }
                }
            });
        }
    }
    if let Some(first) = comments.first() {
        understood.notes.push(format!("{} comment line(s) were left out, from row {first}.", comments.len()));
    }

    let mut points = Points::with_gaps(values, dimension)?;
    let of_values = |header: &Vec<String>| {
        header.iter().zip(&roles).filter(|column| *column.1 == Role::Value).map(|column| column.0.clone()).collect()
    };
    let mut columns: Option<Vec<String>> = layout.header.as_ref().map(of_values);
    if by_columns {
        let kept = || (0..roles.len()).filter(|&k| roles[k] == Role::Value);
        (points, columns) = (points.transposed(), Some(names));
        names = layout
            .header
            .iter()
            .flat_map(|header| kept().map(|k| header.get(k).cloned().unwrap_or_default()))
            .collect();
        match (text::rows(text, separator).find(is_label_row), reading.labels.as_deref()) {
            (_, Some(NONE)) | (None, None) => {}
            (Some(row), _) => {
                labels = kept().map(|k| class_of(&text_at(&row, k))).collect();
                understood.labels = Some(row.cells[0].to_string());
            }
            (None, Some(name)) => fail!(
                "bad-option",
                "No row starts with {}. With the points as columns, the labels are a row.",
                quoted(name)
            ),
        }
    }
    let points = points.into();
    let mut dataset = Dataset { image: Image::guess(&points, false), ..Dataset::new(points) };
    (dataset.first_gap, dataset.columns) =
        (first_gap, columns.filter(|names| names.len() == dataset.points.dimension()));
    dataset.names = Some(names).filter(|names| !names.is_empty());
    others.into_iter().for_each(|(k, texts)| dataset.add_other(&understood.columns[k].0, texts));
    if !labels.is_empty() {
        dataset.set_labels(&labels)?;
    }
    Ok(dataset)
}

/// The number in a cell, or NaN if it is missing. The first missing cell is described in `first_gap`, for the error
/// message.
fn value(row: &Row, column: usize, mark: usize, first_gap: &mut Option<String>) -> Result<f64> {
    let place = || format!("Row {}, column {}", row.number, column + 1);
    let cell = row.cells.get(column).map_or("", AsRef::as_ref);
    match classify(cell) {
        Cell::Number(values) if values[mark].is_some() => Ok(values[mark].unwrap_or_default()),
        Cell::Missing if !cell.parse().is_ok_and(f64::is_infinite) => {
            first_gap.get_or_insert_with(|| {
                place() + &if cell.is_empty() { " is missing".into() } else { format!(" holds {}", quoted(cell)) }
            });
            Ok(f64::NAN)
        }
        _ => fail!(
            "not-finite",
            "{} holds {}, which is no finite number. Correct it, or remove the row or the column.",
            place(),
            quoted(cell)
        ),
    }
}
