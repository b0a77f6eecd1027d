//! JSON and JSON Lines: records and rows become a table, and an object of arrays becomes variables.

use super::Limits;
use super::table::{PART, Sheet};
use super::variable::{Content, Variable};
use crate::base::error::{Error, Result, fail};
use serde_json::{Map, Value};
use std::collections::HashMap;

pub(super) enum Json {
    Table(Sheet),
    Variables(Vec<Variable>),
}

pub(super) fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    match (marks.next(), marks.next()) {
        (Some('{'), Some('"')) | (Some('['), Some('[' | '{')) => true,
        (Some('['), Some('-' | '0'..='9')) => text.lines().next().is_some_and(|line| line.trim_end().ends_with(']')),
        _ => false,
    }
}

/// Replaces NaN outside strings by null. Python writes NaN, but JSON does not allow it.
fn without_nan(text: &str) -> String {
    let (mut plain, mut is_quoted) = (String::new(), false);
    for piece in text.split_inclusive('"') {
        plain += &if is_quoted { piece.into() } else { piece.replace("NaN", "null") };
        let escapes = piece.chars().rev().skip(1).take_while(|&c| c == '\\').count();
        is_quoted ^= escapes % 2 == 0;
    }
    plain
}

fn cell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => "NA".into(),
        other => other.to_string(),
    }
}

/// Flattens a record into named fields. Each field of a nested object, and each entry of an array, becomes one.
fn flatten(name: String, value: &Value, fields: &mut Vec<(String, String)>) {
    match value {
        Value::Array(items) => {
            items.iter().zip(1..).for_each(|(item, k)| flatten(format!("{name}{PART}{k}"), item, fields))
        }
        Value::Object(inner) => {
            let dot = if name.is_empty() { "" } else { "." };
            inner.iter().for_each(|(key, item)| flatten(format!("{name}{dot}{key}"), item, fields));
        }
        _ => fields.push((name, cell(value))),
    }
}

fn table(records: &[Value], limits: Limits) -> Result<Json> {
    let fields_of = |record: &Value| {
        let mut fields = Vec::new();
        flatten(String::new(), record, &mut fields);
        fields
    };
    if !records.iter().all(Value::is_object) {
        let mut sheet = Sheet::new(None, limits)?;
        for record in records {
            sheet.push(&fields_of(record).into_iter().map(|field| field.1).collect::<Vec<_>>())?;
        }
        return Ok(Json::Table(sheet));
    }
    let (mut names, mut places) = (Vec::new(), HashMap::new());
    for (name, _) in records.iter().flat_map(fields_of) {
        places.entry(name.clone()).or_insert_with(|| {
            names.push(name);
            names.len() - 1
        });
    }
    let mut sheet = Sheet::new(Some(&names), limits)?;
    for record in records {
        let mut cells = vec![String::new(); names.len()];
        fields_of(record).into_iter().for_each(|(name, value)| cells[places[&name]] = value);
        sheet.push(&cells)?;
    }
    Ok(Json::Table(sheet))
}

fn variable(name: &str, items: &[Value]) -> Variable {
    let rows: Option<Vec<&Vec<Value>>> = items.iter().map(Value::as_array).collect();
    let Some(rows) = rows.filter(|rows| !rows.is_empty()) else {
        return Variable::words(name.into(), items.iter().map(|item| super::table::label_of(&cell(item))).collect());
    };
    let number = |item: &Value| if item.is_null() { Some(f64::NAN) } else { item.as_f64() };
    let values = rows.iter().copied().flatten().map(number).collect::<Option<Vec<f64>>>();
    let content = match values.filter(|_| rows.iter().all(|row| row.len() == rows[0].len())) {
        Some(values) => Content::Numbers(values),
        None => Content::unusable("no matrix of numbers", "Give every row the same number of numbers."),
    };
    Variable { name: name.into(), shape: vec![rows.len(), rows[0].len()], column_major: false, content }
}

fn of_object(object: &Map<String, Value>, limits: Limits) -> Result<Json> {
    if object.get("format").is_some_and(|format| format == "subspace-lab") || object.contains_key("metrics") {
        fail!("bad-file", "This is a result of Subspace Lab, not points. Drop an exported one on the page to open it.");
    }
    let list = |key: &str| object.get(key).and_then(Value::as_array);
    // The layout that pandas writes with orient="split".
    if let (Some(columns), Some(rows)) = (list("columns"), list("data")) {
        let mut sheet = Sheet::new(Some(&columns.iter().map(cell).collect::<Vec<_>>()), limits)?;
        rows.iter()
            .try_for_each(|row| sheet.push(&row.as_array().into_iter().flatten().map(cell).collect::<Vec<_>>()))?;
        return Ok(Json::Table(sheet));
    }
    let lists = || object.iter().filter_map(|(name, value)| Some((name, value.as_array()?)));
    if let Some((_, records)) = lists().find(|(_, items)| items.len() > 1 && items.iter().all(Value::is_object)) {
        return table(records, limits);
    }
    if lists().any(|(_, items)| items.first().is_some_and(Value::is_array)) {
        return Ok(Json::Variables(lists().map(|(name, items)| variable(name, items)).collect()));
    }
    // One list or object for each column, as pandas writes by default.
    let column = |value: &Value| match value {
        Value::Array(items) => Some(items.iter().map(cell).collect::<Vec<_>>()),
        Value::Object(items) => Some(items.values().map(cell).collect()),
        _ => None,
    };
    let columns = object.values().map(column).collect::<Option<Vec<_>>>().unwrap_or_default();
    let Some(count) = columns.first().map(Vec::len).filter(|&count| columns.iter().all(|column| column.len() == count))
    else {
        fail!("bad-file", "This JSON holds no points. Give a list of rows or of records, or one list for each column.");
    };
    let mut sheet = Sheet::new(Some(&object.keys().cloned().collect::<Vec<_>>()), limits)?;
    (0..count).try_for_each(|i| sheet.push(&columns.iter().map(|column| column[i].clone()).collect::<Vec<_>>()))?;
    Ok(Json::Table(sheet))
}

pub(super) fn read(text: &str, limits: Limits) -> Result<Json> {
    // A parsed JSON value takes many times the memory of a number, so each counts as ten against the limit.
    limits.check_values(10.0 * text.bytes().filter(|&byte| byte == b',').count() as f64).map_err(|error| {
        Error::new(
            error.code,
            format!("This JSON holds more than {} values. Save it as CSV or .npy.", limits.values / 10),
        )
    })?;
    let text = without_nan(text);
    let values = serde_json::Deserializer::from_str(&text).into_iter().collect::<std::result::Result<Vec<Value>, _>>();
    match &values.map_err(|cause| Error::new("bad-file", format!("This JSON is damaged ({cause}). Save it again.")))?[..]
    {
        [Value::Object(object)] => of_object(object, limits),
        [Value::Array(records)] => table(records, limits),
        records => table(records, limits),
    }
}
