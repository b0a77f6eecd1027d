//! Reads the rows below a table's header. A first pass finds the columns of plain numbers, and a second fills all columns.

use super::layout::{self, Layout};
use super::text::{self, Row};
use crate::base::error::{Result, fail};
use crate::cell::{Cell, classify};
use crate::field::{Cells, Field};
use crate::format::Frame;
use crate::names::Hint;
use crate::{NONE, Orientation, Reading, Understood, quoted};

/// A row with one of these names is left out if it has the sums or the means of the rows above it.
const SUMMARIES: [&str; 8] = ["total", "totals", "grand total", "subtotal", "sum", "mean", "average", "all"];

/// How a table is laid out. Later parts of a long file are read with that of its first.
pub(crate) struct Table {
    layout: Layout,
    separator: u8,
    /// When the points are the columns, the first cell of the row that has their labels.
    label_row: Option<String>,
    /// 0 for a decimal point and 1 for a comma, once some cell has shown which it is.
    mark: Option<usize>,
}

/// An example cell to quote in an error: its row, its column and its text.
type Witness = (usize, usize, String);

#[derive(Clone, Default)]
struct Tally {
    /// The cells that are words, and whether a number would lose a digit of any other, as of 007.
    words: usize,
    has_codes: bool,
    numbers: usize,
    /// With either decimal mark: the sum of all its numbers, and that since the last summary.
    sums: [[f64; 2]; 2],
    /// The first cell that needs a decimal point, the first that needs a decimal comma, and the first that allows both.
    marks: [Option<Witness>; 3],
}

impl Tally {
    fn add(&mut self, cell: &str, row: usize, column: usize) {
        let [point, comma] = match classify(cell) {
            Cell::Number(values) => values,
            Cell::Text => return self.words += 1,
            Cell::Missing => return,
        };
        self.numbers += 1;
        self.has_codes |= cell.bytes().all(|byte| byte.is_ascii_digit())
            && (cell.len() > 15 || cell.len() > 1 && cell.starts_with('0'));
        for (sums, value) in self.sums.iter_mut().zip([point, comma]) {
            *sums = sums.map(|sum| sum + value.unwrap_or(0.0));
        }
        let mark = match (point, comma) {
            (Some(_), None) => Some(0),
            (None, _) => Some(1),
            _ => (point != comma && cell.contains(',')).then_some(2),
        };
        mark.map(|mark| self.marks[mark].get_or_insert_with(|| (row, column + 1, cell.into())));
    }

    /// Whether a cell has the sum or the mean so far, as far as its digits go.
    fn is_summed_by(&self, cell: &str) -> Option<bool> {
        let Cell::Number(values) = classify(cell) else { return None };
        let decimals = cell.rsplit_once(['.', ',']).map_or(0, |parts| parts.1.len());
        let is_near =
            |value: f64, sum: f64| (value - sum).abs() <= libm::exp10(-(decimals as f64)) / 2.0 + 1e-3 * sum.abs();
        let matches = |(value, [all, last]): (Option<f64>, [f64; 2])| {
            value.is_some_and(|value| [all, last, all / self.numbers as f64].iter().any(|&sum| is_near(value, sum)))
        };
        Some(self.numbers > 1 && values.into_iter().zip(self.sums).any(matches))
    }
}

fn is_summary(row: &Row, tallies: &[Tally]) -> bool {
    let is_named = |cell: &str| {
        cell.len() < 13 && SUMMARIES.iter().any(|name| cell.trim_end_matches(':').eq_ignore_ascii_case(name))
    };
    row.cells.iter().take(2).any(|cell| is_named(cell)) && {
        let verdicts: Vec<bool> =
            tallies.iter().zip(&row.cells).filter_map(|(tally, cell)| tally.is_summed_by(cell)).collect();
        4 * verdicts.iter().filter(|&&matches| matches).count() >= 3 * verdicts.len()
    }
}

impl Table {
    pub(crate) fn new<'a>(
        rows: impl Iterator<Item = Row<'a>>,
        separator: u8,
        reading: &Reading,
        understood: &mut Understood,
    ) -> Result<Self> {
        understood.points = Some(reading.points.unwrap_or(Orientation::Rows));
        understood.header = Some(false);
        let wanted = reading.labels.as_deref().filter(|&name| name != NONE).unwrap_or("label");
        let label_row = (reading.points == Some(Orientation::Columns)).then(|| wanted.to_lowercase());
        let mut sample = text::sample(rows);
        sample.retain(|row| label_row != Some(row.cells[0].to_lowercase()));
        let layout = layout::find(&sample, reading, understood)?;
        understood.header = Some(layout.header.is_some());
        Ok(Self { layout, separator, label_row, mark: reading.decimal.map(|mark| usize::from(mark == ',')) })
    }

    /// The names of its columns, if it has any.
    pub(crate) fn header(&self) -> Option<&[String]> {
        self.layout.header.as_deref()
    }

    fn is_label_row(&self, row: &Row) -> bool {
        self.label_row.as_ref().is_some_and(|name| row.cells[0].eq_ignore_ascii_case(name))
    }

    /// Tells whether a row has a note in the margin. Any other row of the wrong length is an error, since its cells may
    /// be in the wrong columns.
    fn check_length(&self, row: &Row, tallies: &[Tally], reading: &Reading) -> Result<bool> {
        let width = self.layout.width;
        if row.written < self.layout.least && reading.missing.is_none() {
            let column = row.written + 1;
            fail!(
                "ragged-input",
                "Row {}, column {column} is missing: the row is shorter than the others. Complete it, or say what to do about missing values.",
                row.number
            );
        }
        let Some((cells, margin)) = row.cells.split_at_checked(width).filter(|parts| !parts.1.is_empty()) else {
            return Ok(false);
        };
        let is_number = |cell: &str| matches!(classify(cell), Cell::Number(_));
        let is_in_place = |(tally, cell): (&Tally, &std::borrow::Cow<str>)| {
            tally.numbers <= tally.words || !matches!(classify(cell), Cell::Text)
        };
        let is_apart = margin[0].is_empty()
            || is_number(&cells[width - 1]) && tallies[width - 1].words <= tallies[width - 1].numbers;
        if !is_apart || margin.iter().any(|cell| is_number(cell)) || !tallies.iter().zip(cells).all(is_in_place) {
            fail!(
                "ragged-input",
                "Row {}, column {} is one cell more than the other rows have. Remove it, or put quotes around a cell that holds the separator.",
                row.number,
                width + 1
            );
        }
        Ok(true)
    }

    pub(crate) fn frame<'a>(
        &mut self,
        rows: impl Iterator<Item = Row<'a>> + Clone,
        reading: &Reading,
        understood: &mut Understood,
    ) -> Result<Frame<'static>> {
        let width = self.layout.width;
        let mut tallies = vec![Tally::default(); width];
        let mut frame = Frame { is_table: true, is_unnamed: self.header().is_none(), ..Frame::default() };
        let mut comments = Vec::new();
        let mut margins = Vec::new();
        for row in rows.clone() {
            if self.is_label_row(&row) {
                frame.label_row =
                    Some(Field::of_texts(&row.cells[0], (0..width).map(|k| row.cell(k).into()).collect()));
            } else if row.number < self.layout.start {
                continue;
            } else if row.is_comment() && self.layout.has_comments {
                comments.push(row.number);
            } else if is_summary(&row, &tallies) {
                understood.notes.push(format!(
                    "Row {}, {}, sums others up and was left out.",
                    row.number,
                    quoted(&row.cells.join(" "))
                ));
                tallies.iter_mut().flat_map(|tally| &mut tally.sums).for_each(|sums| sums[1] = 0.0);
            } else {
                margins.extend(self.check_length(&row, &tallies, reading)?.then_some(row.number));
                row.cells
                    .iter()
                    .zip(&mut tallies)
                    .enumerate()
                    .for_each(|(k, (cell, tally))| tally.add(cell, row.number, k));
                frame.lines.push(row.number);
                reading.limits.check_values(frame.lines.len() as f64 * width as f64)?;
            }
        }
        for (lines, what) in [(comments, "comment line(s)"), (margins, "note(s) in the margin")] {
            understood
                .notes
                .extend(lines.first().map(|first| format!("{} {what} were left out, from row {first}.", lines.len())));
        }
        frame.mark = self.decimal_mark(&tallies, reading, understood)?;

        let empty = |tally: &Tally| {
            if tally.words > 0 || tally.has_codes {
                Cells::Texts(Vec::new())
            } else {
                Cells::Numbers(Vec::with_capacity(frame.lines.len()))
            }
        };
        let mut columns: Vec<Cells> = tallies.iter().map(empty).collect();
        for row in rows.filter(|row| frame.lines.binary_search(&row.number).is_ok()) {
            for (k, column) in columns.iter_mut().enumerate() {
                match column {
                    Cells::Texts(texts) => texts.push(row.cell(k).into()),
                    Cells::Numbers(values) => {
                        values.push(number(&row, k, frame.mark, || is_skipped(reading, &self.name(k), k))?)
                    }
                }
            }
        }
        let field = |(k, cells): (usize, Cells)| {
            let field = Field::new(&self.name(k), cells);
            // pandas and R leave the heading of the rows' names empty.
            let is_index = k == 0 && self.header().is_some_and(|names| names[0].is_empty());
            Field { hint: if is_index { Some(Hint::Identifier) } else { crate::names::hint(&field.name) }, ..field }
        };
        frame.fields = columns.into_iter().enumerate().map(field).collect();
        Ok(frame)
    }

    fn name(&self, k: usize) -> String {
        self.header()
            .and_then(|names| names.get(k))
            .filter(|name| !name.is_empty())
            .map_or((k + 1).to_string(), Into::into)
    }

    fn decimal_mark(&mut self, tallies: &[Tally], reading: &Reading, understood: &mut Understood) -> Result<usize> {
        let is_used = |&k: &usize| tallies[k].numbers > 10 * tallies[k].words && !is_skipped(reading, &self.name(k), k);
        let used: Vec<usize> = (0..tallies.len()).filter(is_used).collect();
        let [point, comma, either] =
            [0, 1, 2].map(|mark| used.iter().filter_map(|&k| tallies[k].marks[mark].as_ref()).min());
        let place = |(row, column, cell): &Witness| format!("ow {row}, column {column} holds {}", quoted(cell));
        self.mark = match (self.mark, point, comma, either) {
            (Some(mark), ..) => Some(mark),
            (_, Some(a), Some(b), _) => {
                fail!("ambiguous", "R{} and r{}. Use one decimal mark throughout.", place(a), place(b))
            }
            (_, Some(_), ..) => Some(0),
            (_, _, Some(_), _) => Some(1),
            (.., Some(_)) if self.separator == b';' => {
                understood.notes.push("Commas were taken as decimal marks, as is usual between semicolons.".into());
                Some(1)
            }
            (.., Some(cell)) => fail!(
                "ambiguous",
                "R{}, where the comma may mark decimals or thousands. Say which the decimal mark is.",
                place(cell)
            ),
            _ => None,
        };
        Ok(self.mark.unwrap_or(0))
    }
}

fn is_skipped(reading: &Reading, name: &str, k: usize) -> bool {
    reading.skip.iter().chain(&reading.names).any(|said| said == name || *said == (k + 1).to_string())
}

/// The number in a cell, or NaN if it is missing.
fn number(row: &Row, k: usize, mark: usize, is_skipped: impl Fn() -> bool) -> Result<f64> {
    match classify(row.cell(k)) {
        Cell::Number(values) if values[mark].is_some() || is_skipped() => {
            Ok(values[mark].or(values[1 - mark]).unwrap_or(f64::NAN))
        }
        Cell::Missing => Ok(row.cell(k).parse().unwrap_or(f64::NAN)),
        _ => fail!(
            "not-finite",
            "Row {}, column {} holds {}, which has another decimal mark. Correct it.",
            row.number,
            k + 1,
            quoted(row.cell(k))
        ),
    }
}
