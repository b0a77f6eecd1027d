//! Lists of JSON records or rows.

use crate::base::error::Result;
use crate::columnar::{self, Column};
use crate::field::{Cells, Field};
use crate::format::Opened;
use crate::table::Row;
use crate::variable::{Content, Variable, size_of, stored};
use crate::{Limits, Understood};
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

/// NaN for a gap. A number may stand in quotes.
pub(super) fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| crate::cell::number(&cell(value)).filter(|_| !value.is_array()))
}

/// Visits each field of a record that is not itself an object, with its path.
fn fields<'a>(path: &str, value: &'a Value, visit: &mut impl FnMut(&str, &'a Value)) {
    let Value::Object(inner) = value else { return visit(path, value) };
    for (key, item) in inner {
        fields(&if path.is_empty() { key.clone() } else { format!("{path}.{key}") }, item, visit);
    }
}

fn entries<'a>(value: &'a Value, all: &mut Vec<&'a Value>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| entries(item, all)),
        _ => all.push(value),
    }
}

/// A column from its value in each record.
pub(super) fn column<'a>(name: String, values: impl IntoIterator<Item = &'a Value>) -> Column {
    let mut all = Vec::new();
    let mut ends = Vec::new();
    let mut has_lists = false;
    for value in values {
        has_lists |= value.is_array();
        entries(value, &mut all);
        ends.push(all.len());
    }
    // Double precision would round a long identifier.
    let number = |value: &&Value| {
        if value.is_null() { Some(f64::NAN) } else { value.as_f64().filter(|x| value.is_f64() || x.abs() < 9e15) }
    };
    let text = |value: &&Value| if value.is_null() { String::new() } else { cell(value) };
    let cells = all
        .iter()
        .map(number)
        .collect::<Option<_>>()
        .map_or_else(|| Cells::Texts(all.iter().map(text).collect()), Cells::Numbers);
    Column { name, cells: Some(cells), kind: None, ends: has_lists.then_some(ends) }
}

/// A column for each path that some record has.
pub(super) fn columns<'a>(records: impl Iterator<Item = &'a Value>, limits: Limits) -> Result<Vec<Column>> {
    let mut places = HashMap::new();
    let mut columns: Vec<(String, Vec<(usize, &Value)>)> = Vec::new();
    let mut count = 0;
    for record in records {
        fields("", record, &mut |path, value| {
            let place = *places.entry(path.to_string()).or_insert(columns.len());
            columns.extend((place == columns.len()).then(|| (path.into(), Vec::new())));
            columns[place].1.push((count, value));
        });
        count += 1;
    }
    limits.check_values(size_of(&[count, columns.len()]))?;
    let filled = |(name, given): (String, Vec<(usize, &Value)>)| {
        let mut values = vec![&Value::Null; count];
        given.into_iter().for_each(|(i, value)| values[i] = value);
        column(name, values)
    };
    Ok(columns.into_iter().map(filled).collect())
}

/// `keys` names the records, if they are the members of an object.
pub(super) fn table<'a>(
    records: impl Iterator<Item = &'a Value> + Clone,
    keys: Option<Vec<String>>,
    limits: Limits,
    understood: &mut Understood,
) -> Result<Opened<'static>> {
    if records.clone().all(Value::is_object) {
        return indexed(columns(records, limits)?, keys, limits, understood);
    }
    let row = |(record, number): (&Value, usize)| {
        let mut all = Vec::new();
        fields("", record, &mut |_, value| entries(value, &mut all));
        Row::of_cells(number, all.into_iter().map(cell).collect()).map(Row::unpadded)
    };
    Ok(Opened::Rows(records.zip(1..).filter_map(row).collect()))
}

/// A table with the names of its rows in front, unless those only count them from 0, as pandas does by default.
pub(super) fn indexed(
    columns: Vec<Column>,
    index: Option<Vec<String>>,
    limits: Limits,
    understood: &mut Understood,
) -> Result<Opened<'static>> {
    let count = columns.first().map_or(0, |column| column.ends.as_ref().map_or(column.len(), Vec::len));
    let mut frame = columnar::frame(columns, |_| None, limits, understood)?;
    let index =
        index.filter(|index| index.len() == count && !index.iter().zip(0..).all(|(name, k)| *name == k.to_string()));
    frame.fields.splice(..0, index.map(|names| Field::of_texts("index", names)));
    Ok(Opened::Frame(frame))
}

/// A list of rows of numbers.
pub(super) fn matrix(name: &str, rows: &[Value]) -> Variable<'static> {
    let width = rows.first().and_then(Value::as_array).map_or(0, Vec::len);
    let of_row =
        |row: &Value| row.as_array().filter(|row| row.len() == width)?.iter().map(number).collect::<Option<Vec<f64>>>();
    let content = match rows.iter().map(of_row).collect::<Option<Vec<_>>>().filter(|_| width > 0) {
        Some(rows) => Content::held(stored(0.0, rows.into_iter().flatten())),
        None => Content::unusable("no matrix of numbers", "Give every row the same number of numbers."),
    };
    Variable { name: name.into(), shape: vec![rows.len(), width], column_major: false, content }
}
