//! What each column of a table is for, and which decimal mark it uses.

use super::cell::{Cell, classify};
use super::layout::{Layout, is_label};
use super::text::Row;
use crate::base::error::{Error, Result, fail};
use crate::read::{NONE, Reading, Understood, listed, quoted};
use std::collections::HashSet;

const INDEX_NAMES: [&str; 9] = ["", "unnamed: 0", "index", "id", "name", "row", "point", "...1", "#"];
/// A column without a name must count up for this many rows to be taken as an index.
const LEAST_COUNTED: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Value,
    Label,
    Name,
    Skipped,
}

/// A place in the table, and the cell there.
type Witness = Option<(usize, usize, String)>;

#[derive(Clone, Default)]
struct Tally {
    numbers: usize,
    texts: usize,
    filled: usize,
    /// A cell that only a decimal point explains, one that only a comma does, and one like "1,234".
    marks: [Witness; 3],
}

/// One pass over the data.
pub(super) struct Survey<'a> {
    tallies: Vec<Tally>,
    pub(super) rows: usize,
    counts_up: bool,
    /// The first rows, to tell names, which differ, from labels, which repeat.
    head: Vec<Row<'a>>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(rows: impl Iterator<Item = Row<'a>>, width: usize, reading: &Reading) -> Result<Self> {
        let mut survey = Self { tallies: vec![Tally::default(); width], rows: 0, counts_up: true, head: Vec::new() };
        let mut origin = None;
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
                tally.filled += usize::from(!cell.is_empty());
                let mark = match classify(cell) {
                    Cell::Number([Some(_), None]) => Some(0),
                    Cell::Number([None, _]) => Some(1),
                    Cell::Number([point, comma]) => (point != comma && cell.contains(',')).then_some(2),
                    other => {
                        tally.texts += usize::from(matches!(other, Cell::Text));
                        continue;
                    }
                };
                tally.numbers += 1;
                mark.map(|mark| tally.marks[mark].get_or_insert_with(|| (row.number, k + 1, cell.to_string())));
            }
            let offset = row.cells[0].parse::<usize>().ok().and_then(|index| index.checked_sub(survey.rows));
            survey.counts_up &= offset.is_some_and(|offset| offset <= 1 && offset == *origin.get_or_insert(offset));
            survey.rows += 1;
            reading.limits.check_values(survey.rows as f64 * width as f64)?;
            if survey.rows * width < 100_000 || survey.rows <= 5 {
                survey.head.push(row);
            }
        }
        Ok(survey)
    }

    fn repeats(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        !self.head.iter().all(|row| seen.insert(row.cells.get(column)))
    }

    pub(super) fn roles(&self, layout: &Layout, reading: &Reading, understood: &mut Understood) -> Result<Vec<Role>> {
        let header = |k: usize| layout.header.as_ref().and_then(|names| names.get(k)).map(String::as_str);
        let names: Vec<String> = (0..layout.width)
            .map(|k| header(k).filter(|name| !name.is_empty()).map_or((k + 1).to_string(), Into::into))
            .collect();
        understood.columns = names.iter().map(|name| (name.clone(), "value")).collect();
        let find = |wanted: &str| {
            let by_name = names
                .iter()
                .position(|name| name == wanted)
                .or(names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
            let by_place =
                wanted.parse::<usize>().ok().filter(|place| (1..=names.len()).contains(place)).map(|place| place - 1);
            let menu = || listed(names.iter().map(String::as_str));
            by_name.or(by_place).ok_or_else(|| {
                Error::new(
                    "bad-option",
                    format!("There is no column or file {}. The columns are {}.", quoted(wanted), menu()),
                )
            })
        };
        let is_text = |k: usize| self.tallies[k].texts > self.tallies[k].numbers;
        let mut roles: Vec<Option<Role>> =
            self.tallies.iter().map(|tally| (tally.filled == 0).then_some(Role::Skipped)).collect();
        for (listed, role) in [(&reading.skip, Role::Skipped), (&reading.keep, Role::Value)] {
            for name in listed {
                roles[find(name)?] = Some(role);
            }
        }
        let open = |roles: &[Option<Role>], test: &dyn Fn(usize) -> bool| {
            (0..roles.len()).filter(|&k| roles[k].is_none() && test(k)).collect::<Vec<_>>()
        };

        let called_label = open(&roles, &|k| is_label(&names[k]));
        let repeating = open(&roles, &|k| is_text(k) && self.repeats(k));
        let label = match (reading.labels.as_deref(), &called_label[..], &repeating[..]) {
            (Some(NONE), ..) => None,
            (Some(wanted), ..) => Some(find(wanted)?),
            (None, &[k], _) => Some(k),
            (None, &[_, k, ..], _) => fail!(
                "ambiguous",
                "Row 1, column {} is a second column named label. Say which holds the labels.",
                k + 1
            ),
            (None, _, &[k]) => {
                understood
                    .notes
                    .push(format!("The text in column {} repeats, and was taken as the labels.", quoted(&names[k])));
                Some(k)
            }
            _ => None,
        };
        label.inspect(|&k| roles[k] = Some(Role::Label));
        understood.labels = label.map(|k| names[k].clone());

        let first = self.tallies.iter().position(|tally| tally.filled > 0);
        let is_index = |k: usize| {
            let counted = k == 0 && self.counts_up && self.rows >= LEAST_COUNTED && layout.width > 2;
            Some(k) == first
                && (counted || header(k).is_some_and(|name| INDEX_NAMES.contains(&name.to_lowercase().as_str())))
        };
        let named = open(&roles, &|k| !is_label(&names[k]) && (is_index(k) || is_text(k) && !self.repeats(k)));
        if let Some(&k) = named.iter().find(|&&k| is_text(k)).or(named.first()) {
            roles[k] = Some(Role::Name);
            understood.notes.push(format!("Column {} was taken as the points' names.", quoted(&names[k])));
        }
        let unused = open(&roles, &|k| is_text(k) || is_index(k) || is_label(&names[k]));
        unused.iter().for_each(|&k| roles[k] = Some(Role::Skipped));
        let empty =
            (0..names.len()).filter(|&k| self.tallies[k].filled == 0 && header(k).is_some_and(|name| !name.is_empty()));
        let left_out = listed(unused.iter().copied().chain(empty).map(|k| names[k].as_str()));
        if !left_out.is_empty() {
            understood.notes.push(format!("Columns that hold no coordinates were left out: {left_out}."));
        }

        let roles: Vec<Role> = roles.into_iter().map(|role| role.unwrap_or(Role::Value)).collect();
        for (column, &role) in understood.columns.iter_mut().zip(&roles) {
            column.1 = ["value", "label", "name", "skipped"][role as usize];
        }
        Ok(roles)
    }

    /// 0 for a decimal point and 1 for a comma, from the columns that are values.
    pub(super) fn decimal_mark(
        &self,
        roles: &[Role],
        separator: u8,
        reading: &Reading,
        notes: &mut Vec<String>,
    ) -> Result<usize> {
        let values = || self.tallies.iter().zip(roles).filter(|entry| *entry.1 == Role::Value);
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
