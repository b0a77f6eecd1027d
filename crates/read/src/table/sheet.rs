//! Turns tables from other formats into tab-separated text, so that one reader handles them all.

use super::text::{self, Row};
use crate::Limits;
use crate::base::error::{Result, fail};

/// When a vector is spread over columns, they are named by the vector, this character and the entry's number.
pub(crate) const PART: char = '·';

pub(crate) struct Sheet {
    pub(crate) text: String,
    /// Whether it has a header, if its format says so.
    pub(super) header: Option<bool>,
    /// The column that its format marks as the labels.
    pub(crate) class: Option<String>,
    limits: Limits,
    cells: f64,
}

impl Sheet {
    pub(crate) fn of_cells(text: String, limits: Limits) -> Self {
        Self { text, header: None, class: None, limits, cells: 0.0 }
    }

    pub(crate) fn new(header: Option<&[String]>, limits: Limits) -> Result<Self> {
        let mut sheet = Self { header: header.map(|_| true), ..Self::of_cells(String::new(), limits) };
        header.map_or(Ok(()), |names| sheet.push(names))?;
        sheet.cells = 0.0;
        Ok(sheet)
    }

    pub(crate) fn push(&mut self, cells: &[String]) -> Result<()> {
        self.cells += cells.len() as f64;
        self.limits.check_values(self.cells)?;
        for cell in cells {
            match cell.parse::<f64>() {
                Ok(_) => self.text += cell,
                Err(_) => self.text += &format!("\"{}\"", cell.replace('"', "\"\"").replace(['\n', '\r'], " ")),
            }
            self.text.push('\t');
        }
        self.text.push('\n');
        self.limits.check_bytes(self.text.len() as f64)
    }
}

/// The entries of a cell that holds a whole vector, as Python, R and databases print them.
fn entries(cell: &str) -> Option<Vec<&str>> {
    let inner = cell
        .split_once(['[', '(', '{'])
        .map(|parts| parts.1.trim_start_matches('[').split([']', ')', '}']).next().unwrap_or_default());
    let entries: Vec<&str> =
        inner.unwrap_or(cell).split([',', ';', ' ', '\n']).filter(|entry| !entry.is_empty()).collect();
    let is_number = |entry: &&str| entry.parse::<f64>().is_ok() || ["...", "NA", "None"].contains(entry);
    // Without brackets it might be a date, or a number with grouped digits.
    let is_plain = || entries.len() > 3 && entries.iter().filter(|entry| entry.contains('.')).count() > 1;
    (entries.len() > 1 && entries.iter().all(is_number) && (inner.is_some() || is_plain())).then_some(entries)
}

/// If a column holds a whole vector in each cell, returns the table with that column spread into one for each entry.
pub(super) fn spread_vectors(text: &str, limits: Limits) -> Result<Option<Sheet>> {
    let column_of = |separator: u8| {
        let rows: Vec<Row> = text::rows(text, separator).take(4).collect();
        let body = rows.get(1..).filter(|body| body.len() > 1)?;
        let length = |row: &Row, k: usize| row.cells.get(k).and_then(|cell| entries(cell)).map(|entries| entries.len());
        let k = (0..body[0].cells.len().min(100)).max_by_key(|&k| length(&body[0], k))?;
        let is_marked =
            |row: &Row| row.cells[k].contains(['[', '(', '{']) || row.cells.len() > 1 && length(&rows[0], k).is_none();
        let is_sound = rows[0].cells.len() == body[0].cells.len()
            && body.iter().all(|row| length(row, k).is_some() && is_marked(row));
        is_sound.then(|| (separator, k, length(&body[0], k).unwrap_or(0), length(&rows[0], k).is_none()))
    };
    let is_used = |separator: &u8| {
        *separator == b',' || text.lines().next().is_some_and(|line| line.as_bytes().contains(separator))
    };
    let Some((separator, k, length, has_header)) = [b'\t', b';', b','].into_iter().filter(is_used).find_map(column_of)
    else {
        return Ok(None);
    };
    let with = |row: &Row, middle: Vec<String>| -> Vec<String> {
        let around = |cells: &[std::borrow::Cow<str>]| cells.iter().map(|cell| cell.to_string()).collect::<Vec<_>>();
        [around(&row.cells[..k]), middle, around(&row.cells[k + 1..])].concat()
    };
    let mut rows = text::rows(text, separator);
    let names = has_header
        .then(|| rows.next())
        .flatten()
        .map(|row| with(&row, (1..=length).map(|j| format!("{}{PART}{j}", row.cells[k])).collect()));
    let mut sheet = Sheet::new(names.as_deref(), limits)?;
    for row in rows {
        match row.cells.get(k).and_then(|cell| entries(cell)) {
            Some(entries) if entries.contains(&"...") => {
                fail!(
                    "bad-file",
                    "Row {}, column {} holds a vector that was printed with ... for its middle. Save it with tolist().",
                    row.number,
                    k + 1
                )
            }
            Some(entries) if entries.len() == length => {
                sheet.push(&with(&row, entries.into_iter().map(Into::into).collect()))?
            }
            _ => fail!(
                "ragged-input",
                "Row {}, column {} does not hold a vector of {length} numbers. Correct it.",
                row.number,
                k + 1
            ),
        }
    }
    Ok(Some(sheet))
}
