//! A sheet of an .xlsx workbook, as text for the table reader.

use super::{Reading, Understood, listed, quoted, zipped};
use crate::base::error::{Error, Result, fail};
use crate::base::parameters::short;
use calamine::{DataRef, Reader, Xlsx};
use std::io::Cursor;

pub(super) fn is_workbook(bytes: &[u8]) -> Result<bool> {
    let names = zipped::names(bytes)?;
    if names.iter().any(|name| name == "content.xml" || name == "xl/workbook.bin") {
        fail!("bad-file", "This is an .ods or .xlsb workbook. Save it as .xlsx or CSV.");
    }
    Ok(names.iter().any(|name| name == "[Content_Types].xml"))
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new("bad-file", format!("The workbook cannot be read ({cause}). Save it again as .xlsx or CSV."))
}

/// The chosen sheet, or the first that has numbers, separated by tabs. Every cell keeps its row and column.
pub(super) fn sheet(bytes: &[u8], reading: &Reading, understood: &mut Understood) -> Result<String> {
    // calamine trusts sizes and does not read as far as the checksums, so both are checked first.
    zipped::unpack(bytes, reading.limits)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    understood.format = "Excel workbook".into();
    understood.variables = names.iter().map(|name| (name.clone(), "sheet".into())).collect();
    let all = listed(names.iter().map(String::as_str));
    if let Some(wanted) = reading.variable.as_ref().filter(|wanted| !names.contains(wanted)) {
        fail!("bad-option", "There is no sheet {}. Choose from {all}.", quoted(wanted));
    }
    let mut first = None;
    for name in names.iter().filter(|&name| reading.variable.as_ref().is_none_or(|wanted| wanted == name)) {
        let (text, has_numbers) = as_text(&mut workbook, name, reading)?;
        if has_numbers || first.is_none() {
            first = Some((name, text));
        }
        if has_numbers {
            break;
        }
    }
    let (name, text) = first.ok_or_else(|| damaged("it has no sheet"))?;
    understood.variable = Some(name.clone());
    if names.len() > 1 && reading.variable.is_none() {
        understood.notes.push(format!("Of the sheets {all}, {} was read.", quoted(name)));
    }
    Ok(text)
}

/// Cells are streamed, since a sheet's claimed extent can be enormous.
fn as_text(workbook: &mut Xlsx<Cursor<&[u8]>>, name: &str, reading: &Reading) -> Result<(String, bool)> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut text, mut at, mut has_numbers) = (String::new(), (0, 0), false);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let content = match cell.get_value() {
            DataRef::Empty => continue,
            DataRef::Int(value) => value.to_string(),
            DataRef::Float(value) => short(*value),
            DataRef::Bool(value) => value.to_string(),
            DataRef::Error(_) => "#N/A".into(),
            DataRef::DateTime(value) => format!("date {}", value.as_f64()),
            DataRef::SharedString(value) => (*value).into(),
            DataRef::String(value) | DataRef::DateTimeIso(value) | DataRef::DurationIso(value) => value.clone(),
        };
        has_numbers |= content.replace(',', ".").trim().parse::<f64>().is_ok();
        let (row, column) = cell.get_position();
        if (row, column) < at || row > 1 << 20 || column > 1 << 14 {
            return Err(damaged("its cells are out of order"));
        }
        text.extend(std::iter::repeat_n('\n', (row - at.0) as usize));
        text.extend(std::iter::repeat_n('\t', (column - if row == at.0 { at.1 } else { 0 }) as usize));
        text.push_str(&format!("\"{}\"", content.replace('"', "\"\"").replace(['\n', '\r'], " ")));
        reading.limits.check_bytes(text.len() as f64)?;
        at = (row, column);
    }
    Ok((text, has_numbers))
}
