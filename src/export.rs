//! Results as files for other programs.

use crate::Prediction;
use crate::base::parameters::short;

/// One row for each point: its name, or its number from 1, and its cluster.
///
/// It is safe to open in a spreadsheet: a name that would start a formula gets an apostrophe, and
/// text beyond ASCII gets the byte-order mark by which Excel knows UTF-8.
pub fn labels_csv(labels: &[usize], names: Option<&[String]>) -> String {
    let mut text = String::from("point,cluster\n");
    for (i, label) in labels.iter().enumerate() {
        let name = names.and_then(|names| names.get(i)).map_or_else(|| (i + 1).to_string(), |name| cell(name));
        text += &format!("{name},{label}\n");
    }
    for_spreadsheets(text)
}

/// One row for each point that a model placed. A long file is placed in batches, so `first` says how many points came
/// before these. The header stands above the first batch alone.
pub fn prediction_csv(prediction: &Prediction, names: Option<&[String]>, first: usize) -> String {
    let mut text = String::from(if first == 0 { "point,cluster,confidence,novelty,outlier\n" } else { "" });
    for (i, label) in prediction.labels.iter().enumerate() {
        let name = names.and_then(|names| names.get(i)).map_or_else(|| (first + i + 1).to_string(), |name| cell(name));
        let outlier = if prediction.outliers.binary_search(&i).is_ok() { "yes" } else { "no" };
        text += &format!("{name},{label},{:.3},{:.3},{outlier}\n", prediction.confidence[i], prediction.novelty[i]);
    }
    if first == 0 { for_spreadsheets(text) } else { text }
}

pub(crate) fn for_spreadsheets(text: String) -> String {
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}

/// Any text as one cell of CSV that a spreadsheet will not run.
pub fn cell(name: &str) -> String {
    let starts_formula = name.starts_with(['\t', '\r']) || name.trim_start().starts_with(['=', '+', '-', '@']);
    let text = if starts_formula { format!("'{name}") } else { name.into() };
    // Semicolons and tabs separate cells in some locales.
    if text.contains([',', ';', '\t', '"', '\n', '\r']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// Coefficients in Matrix Market's coordinate format: row i holds those of point i.
pub fn matrix_market(count: usize, coefficients: &[(usize, usize, f64)]) -> String {
    let mut text = format!("%%MatrixMarket matrix coordinate real general\n{count} {count} {}\n", coefficients.len());
    coefficients.iter().for_each(|&(i, j, value)| text += &format!("{} {} {}\n", i + 1, j + 1, short(value)));
    text
}

/// The forms in which a table of text is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Style {
    /// For a spreadsheet or a script
    Csv,
    /// For a README or a notebook
    Markdown,
    /// A `tabular` that needs no package
    Latex,
}

/// A header and its rows. Whatever the cells hold stays text.
pub(crate) fn text_table(rows: &[Vec<String>], style: Style) -> String {
    let escaped = |letter: char| match (style, letter) {
        _ if letter.is_control() => " ".into(),
        (Style::Markdown, '\\' | '|' | '*' | '_' | '<' | '[' | '`' | '&' | '$' | '~') => format!("\\{letter}"),
        (Style::Latex, '&' | '%' | '$' | '#' | '_' | '{' | '}') => format!("\\{letter}"),
        (Style::Latex, '\\') => "\\textbackslash{}".into(),
        (Style::Latex, '^' | '~') => format!("\\{letter}{{}}"),
        // After the end of a row, a bare `[` or `*` would be taken for an argument.
        (Style::Latex, '[' | '*') => format!("{{{letter}}}"),
        (Style::Latex, '<' | '>' | '|') => format!("${letter}$"),
        (Style::Latex, '±') => "$\\pm$".into(),
        (Style::Latex, 'λ') => "$\\lambda$".into(),
        (Style::Latex, 'σ') => "$\\sigma$".into(),
        (Style::Latex, 'ε') => "$\\varepsilon$".into(),
        (Style::Latex, '▸' | '…') => "\\dots{}".into(),
        _ => letter.to_string(),
    };
    let spelled = |text: &String| {
        let text: String = text.chars().map(escaped).collect();
        if style == Style::Csv && text.parse::<f64>().is_err() { cell(&text) } else { text }
    };
    let lines = |rows: &[Vec<String>], [start, between, end]: [&str; 3]| -> String {
        rows.iter()
            .map(|row| [start, &row.iter().map(spelled).collect::<Vec<_>>().join(between), end].concat())
            .collect()
    };
    let ((header, body), width) = (rows.split_at(1), rows[0].len());
    match style {
        Style::Csv => for_spreadsheets(lines(rows, ["", ",", "\n"])),
        Style::Markdown => {
            [header, &[vec!["---".into(); width]], body].map(|own| lines(own, ["| ", " | ", " |\n"])).concat()
        }
        Style::Latex => {
            let [header, body] = [header, body].map(|own| lines(own, ["", " & ", " \\\\\n"]));
            let columns = "l".repeat(width);
            format!("\\begin{{tabular}}{{{columns}}}\n\\hline\n{header}\\hline\n{body}\\hline\n\\end{{tabular}}\n")
        }
    }
}
