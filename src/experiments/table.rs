//! The tables that experiments give. The page charts them, and both it and the command write them as CSV.

use super::Estimate;
use crate::base::parameters::short;
use serde::Serialize;

/// One value of a table.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Cell {
    /// A number, or `None` where it is undefined.
    Number(Option<f64>),
    /// A fixed word, such as a method's name. It never needs quoting in CSV.
    Word(&'static str),
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Number(value.is_finite().then_some(value))
    }
}

impl From<Option<f64>> for Cell {
    fn from(value: Option<f64>) -> Self {
        Self::Number(value)
    }
}

impl From<usize> for Cell {
    fn from(value: usize) -> Self {
        Self::Number(Some(value as f64))
    }
}

impl From<&'static str> for Cell {
    fn from(word: &'static str) -> Self {
        Self::Word(word)
    }
}

/// A row of cells from values of mixed types.
macro_rules! row {
    ($($value:expr),+ $(,)?) => { vec![$($crate::experiments::Cell::from($value)),+] };
}
pub(crate) use row;

/// Named columns of values.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Table {
    /// What `--table` calls it.
    pub name: &'static str,
    /// The header.
    pub columns: Vec<&'static str>,
    /// One cell for each column.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub(crate) fn new(name: &'static str, header: &'static str) -> Self {
        Self { name, columns: header.split(',').collect(), rows: Vec::new() }
    }

    /// Adds a row that ends in the columns `mean,low,high,trials`.
    pub(crate) fn push_estimate(&mut self, mut row: Vec<Cell>, estimate: Option<Estimate>) {
        let part = |part: fn(Estimate) -> f64| estimate.map(part);
        row.extend(row![part(|e| e.mean), part(|e| e.low), part(|e| e.high), estimate.map_or(0, |e| e.count)]);
        self.rows.push(row);
    }

    /// The table as CSV, with numbers in full and nothing where one is undefined.
    pub fn csv(&self) -> String {
        let spelled = |cell: &Cell| match cell {
            Cell::Number(value) => value.map(short).unwrap_or_default(),
            Cell::Word(word) => (*word).to_owned(),
        };
        let lines = self.rows.iter().map(|row| row.iter().map(spelled).collect::<Vec<_>>().join(",") + "\n");
        std::iter::once(self.columns.join(",") + "\n").chain(lines).collect()
    }
}
