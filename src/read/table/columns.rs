//! Decides what each column of a table is (a coordinate, the labels, the names, or nothing of use), and which decimal
//! mark the table uses.

use super::cell::{Cell, classify};
use super::layout::Layout;
use super::profile::{Guess, Profile};
use super::sheet::PART;
use super::text::Row;
use crate::base::error::{Error, Result, fail};
use crate::read::names::{Hint, hint};
use crate::read::{NONE, Reading, Understood, listed, quoted};
use std::collections::HashSet;

/// A column gets a warning if its sum of squares is over this many times that of all the others together.
const OUTWEIGHS: f64 = 30.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Value,
    Label,
    Name,
    Skipped,
}

/// An example cell to quote in an error: its row, its column and its text.
type Witness = Option<(usize, usize, String)>;

#[derive(Clone, Default)]
struct Tally {
    numbers: usize,
    texts: usize,
    filled: usize,
    profile: Profile,
    /// The first cell that needs a decimal point, the first that needs a decimal comma, and the first that allows both,
    /// like "1,234".
    marks: [Witness; 3],
}

/// Statistics of each column, gathered in one pass over the rows.
pub(super) struct Survey<'a> {
    tallies: Vec<Tally>,
    pub(super) rows: usize,
    /// The first rows. They show whether a text column repeats its values, as labels do and names do not.
    head: Vec<Row<'a>>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(rows: impl Iterator<Item = Row<'a>>, width: usize, reading: &Reading) -> Result<Self> {
        let mut survey = Self { tallies: vec![Tally::default(); width], rows: 0, head: Vec::new() };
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
                let class = classify(cell);
                if let Cell::Number([Some(value), _] | [None, Some(value)]) = class {
                    tally.profile.add(value);
                }
                let mark = match class {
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

    /// Whether its text is dates or times of day, which repeat without being labels.
    fn has_dates(&self, column: usize) -> bool {
        let is_date = |cell: &str| {
            cell.matches(['-', '/', ':', '.']).count() >= 2
                && cell.chars().all(|c| c.is_ascii_digit() || "-/:. TZ+".contains(c))
        };
        self.head.iter().take(5).all(|row| row.cells.get(column).is_some_and(|cell| is_date(cell)))
    }

    /// For each numeric column that may not be a coordinate: what it seems to be, and whether we are sure.
    fn guesses(&self, hints: &[Option<Hint>], is_text: &dyn Fn(usize) -> bool) -> Vec<Option<(Guess, bool)>> {
        let numeric: Vec<usize> = (0..hints.len()).filter(|&k| self.tallies[k].numbers > 0 && !is_text(k)).collect();
        let profile = |k: usize| &self.tallies[k].profile;
        let is_odd = 2 * numeric.iter().filter(|&&k| profile(k).is_whole()).count() < numeric.len();
        let total: f64 = numeric.iter().map(|&k| profile(k).squares).sum();
        let mut guesses = vec![None; hints.len()];
        for &k in numeric.iter().filter(|&&k| numeric.len() > 2 || hints[k].is_some()) {
            let is_edge = Some(&k) == numeric.first() || Some(&k) == numeric.last();
            guesses[k] =
                profile(k).guess(hints[k], is_edge, is_odd, profile(k).squares / (total - profile(k).squares).max(0.0));
        }
        guesses
    }

    /// Decides the role of each column. `class` is the column that the file's format marks as the labels, if any.
    pub(super) fn roles(
        &self,
        layout: &Layout,
        class: Option<&str>,
        reading: &Reading,
        understood: &mut Understood,
    ) -> Result<Vec<Role>> {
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

        // A column named y usually holds the labels, but not if there is also one named x.
        let has_x = names.iter().any(|name| name.eq_ignore_ascii_case("x"));
        let hint_of = |k: usize| match header(k) {
            Some(name) if name.contains(PART) || has_x && name.eq_ignore_ascii_case("y") => None,
            Some("") if k > 0 => None,
            Some(name) if Some(name) == class => Some(hint(name).unwrap_or(Hint::Class).min(Hint::Class)),
            name => name.and_then(hint),
        };
        let hints: Vec<Option<Hint>> = (0..layout.width).map(hint_of).collect();
        let guesses = self.guesses(&hints, &is_text);
        let is_class = |k: usize| match hints[k] {
            Some(Hint::Label) => true,
            Some(Hint::Class | Hint::Group) if is_text(k) => hints[k] == Some(Hint::Class) || self.repeats(k),
            _ => guesses[k] == Some((Guess::Class, true)),
        };
        let mut classes = open(&roles, &is_class);
        classes.sort_by_key(|&k| hints[k]);
        let repeating = open(&roles, &|k| is_text(k) && self.repeats(k) && !self.has_dates(k));
        let mut taken = |k: usize, why: &str| {
            understood.notes.push(format!("Column {} {why}, and was taken as the labels.", quoted(&names[k])));
            Some(k)
        };
        let label = match (reading.labels.as_deref(), &classes[..], &repeating[..]) {
            (Some(NONE), ..) => None,
            (Some(wanted), ..) => Some(find(wanted)?),
            (None, &[_, k, ..], _) if hints[k] == Some(Hint::Label) => fail!(
                "ambiguous",
                "Row 1, column {} is a second column named label. Say which holds the labels.",
                k + 1
            ),
            (None, &[k, ..], _) if hints[k] == Some(Hint::Label) => Some(k),
            (None, &[k, ..], _) => taken(k, "is named like a class"),
            (None, _, &[k]) => taken(k, "has text that repeats"),
            _ => None,
        };
        label.inspect(|&k| roles[k] = Some(Role::Label));
        understood.labels = label.map(|k| names[k].clone());

        let identifies = |k: usize| guesses[k] == Some((Guess::Identifier, true));
        let is_named_so = |k: usize| k == 0 && hints[k] == Some(Hint::Identifier);
        let named =
            open(&roles, &|k| !is_class(k) && (identifies(k) || is_named_so(k) || is_text(k) && !self.repeats(k)));
        if let Some(&k) = named.iter().find(|&&k| is_text(k)).or(named.first()) {
            roles[k] = Some(Role::Name);
            understood.notes.push(format!("Column {} was taken as the points' names.", quoted(&names[k])));
        }
        let has_vector = names.iter().any(|name| name.contains(PART));
        let is_aside = |k: usize| guesses[k].is_some_and(|guess| guess.1) || has_vector && !names[k].contains(PART);
        let unused = open(&roles, &|k| is_text(k) || is_class(k) || is_aside(k));
        unused.iter().for_each(|&k| roles[k] = Some(Role::Skipped));
        let kept = open(&roles, &|_| true);
        let total: f64 = kept.iter().map(|&k| self.tallies[k].profile.squares).sum();
        for &k in &kept {
            let squares = self.tallies[k].profile.squares;
            let fault = match guesses[k] {
                Some((Guess::Identifier, _)) => "may be an identifier",
                Some((Guess::Time, _)) => "may be a time stamp",
                Some(_) if label.is_none() => "may hold the classes",
                _ if kept.len() > 2 && squares > OUTWEIGHS * (total - squares) => "outweighs all the others",
                _ => continue,
            };
            let message = format!(
                "Column {} was kept as a coordinate, but it {fault}. Leave it out if it is no measurement.",
                quoted(&names[k])
            );
            understood.warn("suspect-column", message);
        }
        let empty =
            (0..names.len()).filter(|&k| self.tallies[k].filled == 0 && header(k).is_some_and(|name| !name.is_empty()));
        let left_out = listed(unused.iter().copied().chain(empty).map(|k| names[k].as_str()));
        if !left_out.is_empty() {
            understood.notes.push(format!("Columns that look like no coordinates were left out: {left_out}."));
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
