//! From rows of cells to columns. That takes in text such as CSV, with the untidy files that people really save.

mod layout;
mod list;
mod rows;
mod text;

pub(super) use list::{lines_as_rows, read_columns};
pub(super) use rows::Table;
pub(super) use text::{Row, decode, rows};

use super::format::Frame;
use super::{Reading, Understood};
use crate::base::error::Result;

/// The text without a first line such as "sep=;", which Excel reads and some programs write, and its separator.
pub(super) fn separated<'a>(text: &'a str, understood: &mut Understood) -> Result<(&'a str, u8)> {
    text::check_width(text)?;
    let (text, separator) = match text.as_bytes() {
        [b's', b'e', b'p', b'=', separator @ ..0x80, b'\n', ..] => (&text[5..], *separator),
        _ => (text, text::separator(text)),
    };
    let names = [(b'\t', "tabs"), (b';', "semicolons"), (b',', "commas"), (b'|', "bars"), (text::LINES, "line ends")];
    let name = names.into_iter().find(|kind| kind.0 == separator);
    understood.format = format!("text separated by {}", name.map_or("spaces", |kind| kind.1));
    Ok((text, separator))
}

pub(super) fn of_text(text: &str, reading: &Reading, understood: &mut Understood) -> Result<Frame<'static>> {
    let (text, separator) = separated(text, understood)?;
    let rows = rows(text, separator);
    Table::new(rows.clone(), separator, reading, understood)?.frame(rows, reading, understood)
}

pub(super) fn of_rows(rows: &[Row], reading: &Reading, understood: &mut Understood) -> Result<Frame<'static>> {
    let rows = rows.iter().map(Row::borrowed);
    Table::new(rows.clone(), b'\t', reading, understood)?.frame(rows, reading, understood)
}
