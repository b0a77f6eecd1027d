//! A sheet of an .xlsx workbook, as rows of cells.

use super::format::{Format, Opened};
use super::table::Row;
use super::{Reading, Understood, listed, quoted, zipped};
use crate::base::error::{Error, Result, fail};
use crate::base::parameters::short;
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::{BTreeMap, BTreeSet};
use std::io::Cursor;

pub(super) const FORMAT: Format = Format {
    name: "Excel workbook",
    is: |input| has_any(input.bytes, &["[Content_Types].xml", "content.xml"]),
    open: |input, understood| sheet(input.bytes, input.reading, understood).map(Opened::Rows),
};

fn has_any(bytes: &[u8], parts: &[&str]) -> bool {
    zipped::names(bytes).is_ok_and(|names| names.iter().any(|name| parts.contains(&name.as_str())))
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    super::elements::unsupported("The workbook", cause, "Save it again as .xlsx or CSV")
}

/// The chosen sheet, or else the first visible one that is not a sheet of notes. Notes are largely text, and have far fewer
/// numbers than a later sheet.
fn sheet(bytes: &[u8], reading: &Reading, understood: &mut Understood) -> Result<Vec<Row<'static>>> {
    if has_any(bytes, &["content.xml", "xl/workbook.bin"]) {
        fail!("bad-file", "This is an .ods or .xlsb workbook. Save it as .xlsx or CSV.");
    }
    // calamine trusts the sizes that the archive claims and does not verify its checksums, so we check both first.
    zipped::unpack(bytes, reading.limits, &mut Understood::default())?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let (names, sheets) = (workbook.sheet_names(), workbook.sheets_metadata().to_vec());
    let is_usual = |name: &String| {
        sheets.iter().any(|sheet| {
            sheet.name == *name && sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
        })
    };
    understood.variables = names.iter().map(|name| (name.clone(), "sheet".into())).collect();
    let all = listed(names.iter().map(String::as_str));
    if let Some(wanted) = reading.variable.as_ref().filter(|wanted| !names.contains(wanted)) {
        fail!("bad-option", "There is no sheet {}. Choose from {all}.", quoted(wanted));
    }
    let mut first = None;
    for name in names.iter().filter(|&name| reading.variable.as_ref().map_or(is_usual(name), |wanted| wanted == name)) {
        let (rows, numbers, cells) = rows_of(&mut workbook, name, reading)?;
        if first.as_ref().is_none_or(|&(_, _, earlier)| numbers > 5 * earlier) {
            first = Some((name, rows, numbers));
            if 5 * numbers > 3 * cells && numbers > 50 {
                break;
            }
        }
    }
    let (name, rows, _) = first.ok_or_else(|| unreadable("it has no visible sheet of cells"))?;
    understood.variable = Some(name.clone());
    if names.len() > 1 && reading.variable.is_none() {
        understood.notes.push(format!("Of the sheets {all}, {} was read.", quoted(name)));
    }
    Ok(rows)
}

/// The sheet's rows, and how many numbers and cells it has. Cells are read one at a time, since the size that a
/// sheet claims can be enormous.
fn rows_of(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    reading: &Reading,
) -> Result<(Vec<Row<'static>>, usize, usize)> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let (mut found, mut numbers) = (BTreeMap::new(), 0);
    while let Some(cell) = cells.next_cell().map_err(unreadable)? {
        let content = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) => short(*value),
            DataRef::Bool(value) => value.to_string(),
            DataRef::Error(_) => "#N/A".into(),
            DataRef::DateTime(value) if value.is_duration() || !(0.0..3e6).contains(&value.as_f64()) => {
                format!("{} days", short(value.as_f64()))
            }
            DataRef::DateTime(value) => match value.to_ymd_hms_milli() {
                (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, second, _) => {
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
                }
            },
            DataRef::SharedString(value) => (*value).into(),
            DataRef::String(value) | DataRef::DateTimeIso(value) | DataRef::DurationIso(value) => value.clone(),
        };
        numbers += usize::from(content.replace(',', ".").trim().parse::<f64>().is_ok());
        found.insert(cell.get_position(), content);
        reading.limits.check_values(4.0 * found.len() as f64 - 3e6)?;
    }
    drop(cells);
    // A formula that was never computed has no stored value, and is missing.
    let mut cells = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    while let Some(cell) = cells.next_formula().map_err(unreadable)? {
        if !cell.get_value().is_empty() {
            let content = found.entry(cell.get_position()).or_default();
            content.push_str(if content.is_empty() { "#N/A" } else { "" });
        }
    }
    drop(cells);
    // A cell that is merged down a column holds for each of its rows. pandas writes an index of several levels so.
    let filled: BTreeSet<u32> =
        found.iter().filter(|cell| cell.1.parse::<f64>().is_ok()).map(|cell| cell.0.0).collect();
    for region in workbook.merge_cells_by_sheet_name(name).map_err(unreadable)? {
        if let Some(content) = found.get(&region.start).filter(|_| region.start.0 < region.end.0).cloned() {
            filled
                .range(region.start.0..=region.end.0)
                .for_each(|&row| drop(found.insert((row, region.start.1), content.clone())));
            reading.limits.check_values(4.0 * found.len() as f64 - 3e6)?;
        }
    }
    Ok((in_rows(&found)?, numbers, found.len()))
}

/// Row numbers are kept, so that errors name the right place. So are column numbers, unless most columns are empty.
fn in_rows(cells: &BTreeMap<(u32, u32), String>) -> Result<Vec<Row<'static>>> {
    let columns: Vec<u32> = cells.keys().map(|place| place.1).collect::<BTreeSet<_>>().into_iter().collect();
    let is_dense = columns.last().is_none_or(|&last| (last as usize) < 2 * columns.len() + 30);
    let mut rows: Vec<Row> = Vec::new();
    let mut room = 100 * cells.len() + (1 << 20);
    for own in cells.iter().collect::<Vec<_>>().chunk_by(|a, b| a.0.0 == b.0.0) {
        let mut texts = Vec::new();
        for &(&(_, column), content) in own {
            texts.resize(
                if is_dense { column as usize } else { columns.partition_point(|&other| other < column) },
                String::new(),
            );
            texts.push(content.trim().into());
        }
        let Some(left) = room.checked_sub(texts.len()) else {
            fail!("too-large", "The sheet's cells are scattered far apart. Move the table to a sheet of its own.");
        };
        room = left;
        rows.extend(Row::of_cells(own[0].0.0 as usize + 1, texts));
    }
    Ok(rows)
}
