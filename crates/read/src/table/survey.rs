//! Statistics of each column of a table, and the decimal mark that they show.

use super::cell::{Cell, classify};
use super::profile::Profile;
use super::text::Row;
use crate::base::column::are_classes;
use crate::base::error::{Result, fail};
use crate::field::{Cells, Field};
use crate::{Reading, quoted};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// So many of a column's first values are kept, to be shown.
const EXAMPLES: usize = 3;

/// An example cell to quote in an error: its row, its column and its text.
type Witness = Option<(usize, usize, String)>;

#[derive(Clone, Default)]
pub(super) struct Tally {
    pub(super) numbers: usize,
    texts: usize,
    pub(super) filled: usize,
    pub(super) profile: Profile,
    pub(super) examples: Vec<String>,
    /// How often each text occurs, by its hash.
    counts: HashMap<u64, usize>,
    /// The first cell that needs a decimal point, the first that needs a decimal comma, and the first that allows both,
    /// like "1,234".
    marks: [Witness; 3],
}

impl Tally {
    fn add_number(&mut self, value: f64) {
        self.profile.add(value);
        (self.numbers, self.filled) = (self.numbers + 1, self.filled + 1);
    }

    fn add(&mut self, cell: &str, row: usize, column: usize) {
        let class = classify(cell);
        if self.examples.len() < EXAMPLES && (column < 3000 || matches!(class, Cell::Text)) {
            self.examples.push(cell.chars().take(80).collect());
        }
        let Cell::Number([point, comma]) = class else {
            self.filled += usize::from(!cell.is_empty());
            if matches!(class, Cell::Text) {
                let mut hasher = DefaultHasher::new();
                cell.hash(&mut hasher);
                *self.counts.entry(hasher.finish()).or_insert(0) += 1;
                self.texts += 1;
            }
            return;
        };
        self.add_number(point.or(comma).unwrap_or_default());
        let mark = match (point, comma) {
            (Some(_), None) => Some(0),
            (None, _) => Some(1),
            _ => (point != comma && cell.contains(',')).then_some(2),
        };
        mark.map(|mark| self.marks[mark].get_or_insert_with(|| (row, column + 1, cell.into())));
    }

    pub(super) fn is_text(&self) -> bool {
        self.texts > self.numbers
    }

    /// Whether its texts repeat, as labels do and names do not.
    pub(super) fn repeats(&self) -> bool {
        are_classes(self.counts.values().copied())
    }

    /// Whether its text is dates or times of day, which repeat without being labels.
    pub(super) fn has_dates(&self) -> bool {
        let is_date = |cell: &String| {
            cell.matches(['-', '/', ':', '.']).count() >= 2
                && cell.chars().all(|c| c.is_ascii_digit() || "-/:. TZ+".contains(c))
        };
        self.examples.iter().all(is_date)
    }
}

/// It is gathered in one pass over the rows.
pub(crate) struct Survey {
    pub(super) tallies: Vec<Tally>,
    pub(super) rows: usize,
}

impl Survey {
    pub(super) fn new<'a>(rows: impl Iterator<Item = Row<'a>>, width: usize, reading: &Reading) -> Result<Self> {
        let mut survey = Self { tallies: vec![Tally::default(); width], rows: 0 };
        for row in rows {
            if row.cells.len() > width {
                fail!(
                    "ragged-input",
                    "Row {}, column {} is one cell more than the other rows have. Remove it, or put quotes around a cell that holds the separator.",
                    row.number,
                    width + 1
                );
            }
            for (k, (cell, tally)) in row.cells.iter().zip(&mut survey.tallies).enumerate() {
                tally.add(cell, row.number, k);
            }
            survey.rows += 1;
            reading.limits.check_values(survey.rows as f64 * width as f64)?;
        }
        Ok(survey)
    }

    pub(crate) fn of_fields(fields: &[Field]) -> Self {
        let tally = |field: &Field| {
            let mut tally = Tally::default();
            match &field.cells {
                Cells::Texts(texts) => texts.iter().for_each(|text| tally.add(text, 0, 0)),
                Cells::Numbers(values) => values.iter().filter(|x| x.is_finite()).for_each(|&x| tally.add_number(x)),
            }
            Tally {
                examples: (0..EXAMPLES.min(field.cells.len()))
                    .map(|i| field.cells.text(i).chars().take(80).collect())
                    .collect(),
                ..tally
            }
        };
        Self { tallies: fields.iter().map(tally).collect(), rows: fields.first().map_or(0, |field| field.cells.len()) }
    }

    /// 0 for a decimal point and 1 for a comma, from the columns that are coordinates.
    pub(super) fn decimal_mark(
        &self,
        is_value: &dyn Fn(usize) -> bool,
        separator: u8,
        reading: &Reading,
        notes: &mut Vec<String>,
    ) -> Result<usize> {
        let values = || self.tallies.iter().zip(0..).filter(|entry| is_value(entry.1));
        let [point, comma, either] =
            [0, 1, 2].map(|mark| values().filter_map(|entry| entry.0.marks[mark].as_ref()).min());
        let place =
            |(row, column, cell): &(usize, usize, String)| format!("ow {row}, column {column} holds {}", quoted(cell));
        match (reading.decimal, point, comma, either) {
            (Some('.'), ..) | (None, Some(_), None, _) | (None, None, None, None) => Ok(0),
            (Some(','), ..) | (None, None, Some(_), _) => Ok(1),
            (Some(other), ..) => fail!("bad-option", "decimal must be . or , and not {other}."),
            (None, Some(a), Some(b), _) => {
                fail!("ambiguous", "R{} and r{}. Use one decimal mark throughout.", place(a), place(b))
            }
            (None, None, None, Some(_)) if separator == b';' => {
                notes.push("Commas were taken as decimal marks, as is usual between semicolons.".into());
                Ok(1)
            }
            (None, None, None, Some(cell)) => {
                fail!(
                    "ambiguous",
                    "R{}, where the comma may mark decimals or thousands. Say which the decimal mark is.",
                    place(cell)
                )
            }
        }
    }
}
