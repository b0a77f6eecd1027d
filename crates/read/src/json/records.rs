//! Lists of JSON records or rows.

use crate::Limits;
use crate::base::error::Result;
use crate::table::{PART, Sheet};
use crate::variable::{Content, Variable};
use serde_json::Value;
use std::collections::HashMap;

pub(super) fn cell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => "NA".into(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join(" | "),
        other => other.to_string(),
    }
}

/// Visits each field of a record that is not itself an object, with its path.
fn fields<'a>(path: &str, value: &'a Value, visit: &mut impl FnMut(&str, &'a Value)) {
    match value {
        Value::Object(inner) => {
            inner.iter().for_each(|(key, item)| {
                fields(&if path.is_empty() { key.clone() } else { format!("{path}.{key}") }, item, visit)
            });
        }
        _ => visit(path, value),
    }
}

fn entries<'a>(value: &'a Value, all: &mut Vec<&'a Value>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| entries(item, all)),
        _ => all.push(value),
    }
}

/// What the records have under one path.
#[derive(Default)]
struct Kind {
    /// The lengths of its arrays.
    lengths: Vec<usize>,
    has_text: bool,
    has_fractions: bool,
}

impl Kind {
    /// The number of columns, if it is a vector. Lists of tags, or of tokens that differ in length, are not.
    fn width(&self) -> Option<usize> {
        let longest = self.lengths.iter().max().copied()?;
        (!self.has_text && longest > 0 && (self.has_fractions || self.lengths.iter().all(|&length| length == longest)))
            .then_some(longest)
    }
}

/// The names of the columns, and a function that gives a record's cells.
fn layout<'a>(records: impl Iterator<Item = &'a Value>) -> (Vec<String>, impl Fn(&Value) -> Vec<String>) {
    let (mut paths, mut kinds) = (Vec::new(), HashMap::<String, Kind>::new());
    for record in records {
        fields("", record, &mut |path, value| {
            let kind = kinds.entry(path.into()).or_insert_with(|| {
                paths.push(path.to_string());
                Kind::default()
            });
            let mut all = Vec::new();
            entries(value, &mut all);
            kind.lengths.extend(value.is_array().then_some(all.len()));
            kind.has_text |= all.iter().any(|entry| !entry.is_number() && !entry.is_null());
            kind.has_fractions |= all.iter().any(|entry| entry.is_f64());
        });
    }
    let (mut names, mut places) = (Vec::new(), HashMap::new());
    for path in paths {
        let width = kinds[&path].width();
        places.insert(path.clone(), (names.len(), width.is_some()));
        names.extend(
            width.map_or_else(|| vec![path.clone()], |width| (1..=width).map(|k| format!("{path}{PART}{k}")).collect()),
        );
    }
    let count = names.len();
    let cells = move |record: &Value| {
        let mut cells = vec![String::new(); count];
        fields("", record, &mut |path, value| {
            let ((first, is_vector), mut all) = (places[path], Vec::new());
            if is_vector {
                entries(value, &mut all)
            } else {
                all.push(value)
            }
            all.into_iter().zip(&mut cells[first..]).for_each(|(entry, own)| *own = cell(entry));
        });
        cells
    };
    (names, cells)
}

/// The name and the cells of each column of some records.
pub(super) fn columns<'a>(records: impl Iterator<Item = &'a Value> + Clone) -> Vec<(String, Vec<String>)> {
    let (names, cells) = layout(records.clone());
    let mut columns: Vec<(String, Vec<String>)> = names.into_iter().take(300).map(|name| (name, Vec::new())).collect();
    records.for_each(|record| columns.iter_mut().zip(cells(record)).for_each(|(column, cell)| column.1.push(cell)));
    columns
}

/// `keys` names the records, if they are the members of an object.
pub(super) fn table<'a>(
    records: impl Iterator<Item = &'a Value> + Clone,
    keys: Option<Vec<String>>,
    limits: Limits,
) -> Result<Sheet> {
    if !records.clone().all(Value::is_object) {
        let mut sheet = Sheet::new(None, limits)?;
        for record in records {
            let mut all = Vec::new();
            fields("", record, &mut |_, value| entries(value, &mut all));
            sheet.push(&all.into_iter().map(cell).collect::<Vec<_>>())?;
        }
        return Ok(sheet);
    }
    let (names, cells) = layout(records.clone());
    indexed(names, records.map(cells), keys, limits)
}

/// A table with the names of its rows in front, unless those only count them from 0, as pandas does by default.
pub(super) fn indexed(
    names: Vec<String>,
    rows: impl Iterator<Item = Vec<String>>,
    index: Option<Vec<String>>,
    limits: Limits,
) -> Result<Sheet> {
    let index = index.filter(|index| !index.iter().zip(0..).all(|(name, k)| *name == k.to_string()));
    let mut sheet = Sheet::new(Some(&index.iter().map(|_| "index".into()).chain(names).collect::<Vec<_>>()), limits)?;
    for (i, row) in rows.enumerate() {
        sheet.push(
            &index.iter().map(|index| index.get(i).cloned().unwrap_or_default()).chain(row).collect::<Vec<_>>(),
        )?;
    }
    Ok(sheet)
}

/// A list of rows of numbers.
pub(super) fn matrix(name: &str, rows: &[Value]) -> Variable {
    let width = rows.first().and_then(Value::as_array).map_or(0, Vec::len);
    let number = |item: &Value| if item.is_null() { Some(f64::NAN) } else { item.as_f64() };
    let of_row =
        |row: &Value| row.as_array().filter(|row| row.len() == width)?.iter().map(number).collect::<Option<Vec<f64>>>();
    let content = match rows.iter().map(of_row).collect::<Option<Vec<_>>>().filter(|_| width > 0) {
        Some(rows) => Content::Numbers(rows.concat()),
        None => Content::unusable("no matrix of numbers", "Give every row the same number of numbers."),
    };
    Variable { name: name.into(), shape: vec![rows.len(), width], column_major: false, content }
}
