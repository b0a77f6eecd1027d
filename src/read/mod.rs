//! Users' files.

use crate::Points;
use crate::error::{Error, Result, fail};
use crate::metrics::by_first_appearance;

/// Points with whatever the file says about them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dataset {
    /// One point a row.
    pub points: Points,
    /// The ground truth, numbered by first appearance.
    pub labels: Option<Vec<usize>>,
}

/// Reads comma-separated text with one point a row. A first row without numbers is a header, and
/// a column named `label` is ground truth.
///
/// # Errors
/// If the text is empty or ragged, or a cell is not a finite number.
pub fn read(bytes: &[u8]) -> Result<Dataset> {
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).trim(csv::Trim::All).from_reader(bytes);
    let (mut values, mut labels) = (Vec::new(), Vec::new());
    let (mut width, mut label_column) = (0, None);
    for (index, record) in reader.records().enumerate() {
        let record = record.map_err(|error| Error::new("bad-file", format!("{error}. Save the file as UTF-8 CSV.")))?;
        let row = record.position().map_or(0, csv::Position::line);
        if index == 0 {
            width = record.len();
            label_column = record.iter().position(|name| name.eq_ignore_ascii_case("label"));
            if label_column.is_some() || record.iter().all(|cell| cell.parse::<f64>().is_err()) {
                continue;
            }
        }
        if record.len() != width {
            fail!("ragged-input", "Row {row} has {} cells and the first has {width}. Make them equal.", record.len());
        }
        for (column, cell) in record.iter().enumerate() {
            if Some(column) == label_column {
                labels.push(cell.to_owned());
            } else if let Some(value) = cell.parse::<f64>().ok().filter(|value| value.is_finite()) {
                values.push(value);
            } else {
                fail!("not-finite", "Row {row}, column {} holds \"{cell}\". Put a finite number there.", column + 1);
            }
        }
    }
    let points = Points::new(values, width - usize::from(label_column.is_some()))?;
    Ok(Dataset { points, labels: label_column.map(|_| by_first_appearance(labels)) })
}
