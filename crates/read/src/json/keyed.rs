//! A JSON object with a member for each column or for each point. pandas writes both, and nothing in the file says which it is.

use super::records::{self, cell, number};
use crate::base::error::{Result, fail};
use crate::field::Field;
use crate::format::{Frame, Opened};
use crate::names::hint;
use crate::variable::Variable;
use crate::{Limits, Orientation, Reading, Understood};
use serde_json::{Map, Value};

/// The layout that pandas writes with orient="split".
pub(super) fn split(
    object: &Map<String, Value>,
    limits: Limits,
    understood: &mut Understood,
) -> Result<Option<Opened<'static>>> {
    let cells = |list: &Value| list.as_array().map(|items| items.iter().map(cell).collect::<Vec<_>>());
    let (Some(names), Some(Value::Array(rows))) = (object.get("columns").and_then(cells), object.get("data")) else {
        return Ok(None);
    };
    let index = object.get("index").and_then(cells);
    if rows.iter().all(Value::is_object) {
        return records::table(rows.iter(), index, limits, understood).map(Some);
    }
    limits.check_values(names.len() as f64 * rows.len() as f64)?;
    let column = |(k, name): (usize, String)| records::column(name, rows.iter().map(|row| &row[k]));
    records::indexed(names.into_iter().enumerate().map(column).collect(), index, limits, understood).map(Some)
}

/// Whether a value is a list of records, or an object that is more than one column.
pub(super) fn holds_records(value: &Value) -> bool {
    match value {
        Value::Array(items) => !items.is_empty() && items.iter().all(Value::is_object),
        Value::Object(members) => {
            !is_counted(members.keys()) && members.values().any(|member| member.is_array() || member.is_object())
        }
        _ => false,
    }
}

/// Whether keys are whole numbers, as those of pandas' default index are.
fn is_counted<'a>(mut keys: impl Iterator<Item = &'a String>) -> bool {
    keys.all(|key| key.parse::<u64>().is_ok())
}

pub(super) fn open(
    object: &Map<String, Value>,
    reading: &Reading,
    understood: &mut Understood,
) -> Result<Opened<'static>> {
    let (members, rest): (Vec<_>, Vec<_>) =
        object.iter().partition(|member| member.1.is_array() || member.1.is_object());
    understood.note_of("Members that were not used", rest.iter().map(|member| member.0.as_str()));
    let keys: Vec<String> = members.iter().map(|member| member.0.clone()).collect();
    let lists: Option<Vec<&Vec<Value>>> = members.iter().map(|member| member.1.as_array()).collect();
    let objects: Option<Vec<&Map<String, Value>>> = members.iter().map(|member| member.1.as_object()).collect();
    let mut say = |are_points: bool| {
        let (what, other) = if are_points { ("point", "column") } else { ("column", "point") };
        understood.notes.push(format!(
            "Each key was read as a {what}. If each is a {other}, say that the points lie the other way."
        ));
    };
    match (lists, objects) {
        (Some(lists), _) if !lists.is_empty() && lists.iter().all(|list| list.len() == lists[0].len()) => {
            // A gap or a number in quotes must not change which way the file is read.
            let values: Option<Vec<f64>> = lists.iter().copied().flatten().map(number).collect();
            let is_open = values.is_some() && reading.points.is_none();
            let are_points = |values: &Vec<f64>| {
                reading.points.map_or_else(|| are_vectors(&keys, values), |way| way == Orientation::Columns)
            };
            let values = values.filter(|values| !values.is_empty() && are_points(values));
            is_open.then(|| say(values.is_some()));
            let Some(values) = values else {
                let columns = keys.into_iter().zip(lists).map(|(name, list)| records::column(name, list));
                return records::indexed(columns.collect(), None, reading.limits, understood);
            };
            let matrix = Variable {
                column_major: true,
                ..Variable::matrix("vectors", [lists[0].len(), keys.len()], values.into_iter())
            };
            let (fields, index) = (vec![Field::of_texts("key", keys)], Some("key".into()));
            Ok(Opened::Frame(Frame { matrices: vec![matrix], by_columns: true, fields, index, ..Frame::default() }))
        }
        (_, Some(objects)) if !objects.is_empty() => {
            let inner: Vec<String> = objects[0].keys().cloned().collect();
            let is_mixed = |values: &mut dyn Iterator<Item = &Value>| {
                let mut kinds = values.filter(|value| !value.is_null()).map(std::mem::discriminant);
                kinds.next().is_some_and(|first| kinds.any(|kind| kind != first))
            };
            // The fields of a point may differ in type, and the cells of a column do not.
            let by_type = [
                is_mixed(&mut objects[0].values()),
                is_mixed(&mut objects.iter().filter_map(|own| own.values().next())),
            ];
            let by_keys = [is_counted(keys.iter()), is_counted(inner.iter())];
            let evidence = [by_type, by_keys].into_iter().find(|signs| signs[0] != signs[1]).map(|signs| signs[0]);
            let is_nested = objects[0].values().any(|value| value.is_array() || value.is_object());
            let are_points = evidence.unwrap_or(reading.points.is_none() && (keys.len() > inner.len() || is_nested));
            (evidence.is_none() && reading.points.is_none()).then(|| say(are_points));
            if are_points {
                return records::table(members.iter().map(|member| member.1), Some(keys), reading.limits, understood);
            }
            reading.limits.check_values(inner.len() as f64 * keys.len() as f64)?;
            let column = |(name, cells): (String, &Map<String, Value>)| {
                records::column(name, inner.iter().map(|row| cells.get(row).unwrap_or(&Value::Null)))
            };
            records::indexed(
                keys.into_iter().zip(objects).map(column).collect(),
                Some(inner.clone()),
                reading.limits,
                understood,
            )
        }
        _ => {
            fail!("bad-file", "This JSON holds no points. Give a list of rows or of records, or lists of equal length.")
        }
    }
}

/// Whether lists of numbers, one after another, are the vectors of points and not the columns of a table. They are if there
/// are more of them than each has entries, or if they have the length or the size that embeddings have.
fn are_vectors(keys: &[String], values: &[f64]) -> bool {
    let length = values.len() / keys.len();
    let is_unit = |list: &[f64]| {
        let square: f64 = list.iter().map(|x| x * x).sum();
        square.is_nan() || (square - 1.0).abs() < 0.01 && list.iter().sum::<f64>().abs() > 1e-6
    };
    let is_whole = |list: &[f64]| !list.iter().any(|x| x.is_nan());
    let is_usual =
        (length.is_multiple_of(64) || length == 300) && keys.len() > 20 && keys.iter().all(|key| hint(key).is_none());
    keys.len() > length || is_usual || values.chunks(length).all(is_unit) && values.chunks(length).any(is_whole)
}
