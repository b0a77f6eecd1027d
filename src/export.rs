//! Results as files for other programs.

use crate::base::parameters::short;
use crate::base::rows::{row_names, rows_kept};
use crate::{NO_LABEL, Prediction};

/// One row for each point: its name, or its number from 1, and its cluster. That is −1 for a point that was set aside.
///
/// It is safe to open in a spreadsheet: a name that would start a formula gets an apostrophe, and
/// text beyond ASCII gets the byte-order mark by which Excel knows UTF-8.
///
/// If rows of the file were left out, points keep their row numbers, in a further column if they have names.
pub fn labels_csv(labels: &[usize], names: Option<&[String]>, left_out: &[usize]) -> String {
    let cells = |i: usize| if labels[i] == NO_LABEL { "-1".into() } else { labels[i].to_string() };
    for_spreadsheets(of_points("cluster", labels.len(), (names, left_out, 0), cells))
}

/// One row for each point that a model placed. A long file is placed in batches, so `first` says how many rows came
/// before these. The header stands above the first batch alone.
pub fn prediction_csv(prediction: &Prediction, names: Option<&[String]>, first: usize) -> String {
    let Prediction { labels, confidence, novelty, outliers, cluster_names, left_out, .. } = prediction;
    let cells = |i: usize| {
        let outlier = if outliers.binary_search(&i).is_ok() { "yes" } else { "no" };
        let name =
            cluster_names.as_ref().map(|names| format!(",{}", cell(names.get(labels[i]).map_or("", String::as_str))));
        format!("{},{:.3},{:.3},{outlier}{}", labels[i], confidence[i], novelty[i], name.unwrap_or_default())
    };
    let header =
        "cluster,confidence,novelty,outlier".to_string() + if cluster_names.is_some() { ",cluster_name" } else { "" };
    // A further column of rows would be in some batches and not in others.
    let left_out = left_out.as_deref().filter(|_| names.is_none()).unwrap_or_default();
    let text = of_points(&header, labels.len(), (names, left_out, first), cells);
    if first == 0 { for_spreadsheets(text) } else { text }
}

/// A table in which each point's name or row number is followed by its `cells`.
fn of_points(
    header: &str,
    count: usize,
    (names, left_out, first): (Option<&[String]>, &[usize], usize),
    cells: impl Fn(usize) -> String,
) -> String {
    let (numbers, rows) = (row_names(count, left_out, first), row_column(names.unwrap_or_default(), left_out, first));
    let mut text = if first > 0 {
        String::new()
    } else {
        format!("point,{header}{}\n", if rows.is_empty() { "" } else { ",row" })
    };
    for (i, number) in numbers.iter().enumerate() {
        let row = rows.get(i).map(|row| format!(",{row}")).unwrap_or_default();
        text += &format!("{},{}{row}\n", cell(names.and_then(|names| names.get(i)).unwrap_or(number)), cells(i));
    }
    text
}

/// The row numbers of points with these names. It is empty unless rows were left out and the names do not say which.
pub(crate) fn row_column(names: &[String], left_out: &[usize], first: usize) -> Vec<String> {
    let rows = row_names(if left_out.is_empty() { 0 } else { names.len() }, left_out, first);
    if rows == names { Vec::new() } else { rows }
}

/// Rows of any text as CSV that is safe to open in a spreadsheet.
pub(crate) fn csv(rows: &[Vec<String>]) -> String {
    let line = |row: &Vec<String>| row.iter().map(|text| cell(text)).collect::<Vec<_>>().join(",") + "\n";
    for_spreadsheets(rows.iter().map(line).collect())
}

pub(crate) fn for_spreadsheets(text: String) -> String {
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// Text that cannot steer a terminal. Each control character but a tab or a line break is spelled out, as in `\x1b`.
pub fn printable(text: &str) -> String {
    let spelled =
        |c: char| if c.is_control() && c != '\n' && c != '\t' { format!("\\x{:02x}", u32::from(c)) } else { c.into() };
    text.chars().map(spelled).collect()
}

/// Any text as one cell of CSV that a spreadsheet will not run.
pub fn cell(name: &str) -> String {
    let is_number = name.parse().is_ok_and(f64::is_finite);
    let starts_formula =
        name.starts_with(['\t', '\r']) || name.trim_start().starts_with(['=', '+', '-', '@']) && !is_number;
    let text = printable(&if starts_formula { format!("'{name}") } else { name.into() });
    // Semicolons and tabs separate cells in some locales.
    if text.contains([',', ';', '\t', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// Coefficients in Matrix Market's coordinate format: row i holds those of point i.
/// It has an empty row and column for each row of the file that was left out.
pub fn matrix_market(count: usize, coefficients: &[(usize, usize, f64)], left_out: &[usize]) -> String {
    let rows = rows_kept(count, left_out);
    let size = count + left_out.len();
    let mut text = format!("%%MatrixMarket matrix coordinate real general\n{size} {size} {}\n", coefficients.len());
    for &(i, j, value) in coefficients {
        text += &format!("{} {} {}\n", rows[i] + 1, rows[j] + 1, short(value));
    }
    text
}
