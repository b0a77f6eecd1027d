//! JSON and JSON Lines. Records and rows become a table, and an object of arrays becomes variables.

mod chroma;
mod keyed;
mod records;

use super::cell::class;
use super::columnar::Column;
use super::format::{Format, Input, Opened};
use super::variable::Variable;
use super::{Limits, Understood, quoted};
use crate::base::error::{Error, Result, fail};
use serde_json::{Map, Value};

pub(super) const FORMAT: Format = Format { name: "JSON", is: |input| is_json(&bare(input.head())), open };

/// Empties the lines of Markdown's fences, and those that are comments. The other lines keep their numbers.
fn bare(text: &str) -> String {
    let is_wrapping = |line: &str| ["```", "//"].iter().any(|mark| line.trim_start().starts_with(mark));
    text.split_inclusive('\n').map(|line| if is_wrapping(line) { "\n" } else { line }).collect()
}

fn is_json(text: &str) -> bool {
    let mut marks = text.chars().filter(|c| !c.is_whitespace());
    match (marks.next(), marks.next()) {
        (Some('{'), Some('"')) | (Some('['), Some('[' | '{')) => true,
        (Some('['), Some('"')) => text.trim_end().ends_with(']') || text.len() > 100_000,
        (Some('['), Some('-' | '0'..='9')) => {
            // NumPy prints its vectors without commas, and those are read as a table.
            let line = text.trim_start().lines().next().unwrap_or_default().trim_end();
            line == "[" || line.ends_with(']') && (line.contains(',') || !line.contains(' '))
        }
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

fn open(input: &Input, understood: &mut Understood) -> Result<Opened<'static>> {
    let limits = input.reading.limits;
    // A parsed JSON value takes many times the memory of a number, so each counts as ten against the limit.
    limits.check_values(10.0 * input.text.bytes().filter(|&byte| byte == b',').count() as f64).map_err(|error| {
        Error::new(
            error.code,
            format!("This JSON holds more than {} values. Save it as CSV or .npy.", limits.values / 10),
        )
    })?;
    let text = without_nan(&bare(input.text));
    let values = serde_json::Deserializer::from_str(&text).into_iter().collect::<std::result::Result<Vec<Value>, _>>();
    match &values
        .map_err(|cause| Error::new("bad-file", format!("This is not valid JSON ({cause}). Save it again.")))?[..]
    {
        [Value::Object(object)] => of_object(object, input, understood),
        [Value::Array(items)] => records::table(items.iter(), None, limits, understood),
        items => records::table(items.iter(), None, limits, understood),
    }
}

fn numbers_in(value: &Value) -> usize {
    match value {
        Value::Array(items) => items.iter().map(numbers_in).sum(),
        Value::Object(members) => members.values().map(numbers_in).sum(),
        _ => usize::from(value.is_number()),
    }
}

fn of_object(object: &Map<String, Value>, input: &Input, understood: &mut Understood) -> Result<Opened<'static>> {
    let has = |keys: &[&str]| keys.iter().all(|&key| object.contains_key(key));
    if object.get("format").is_some_and(|format| format == "subspace-lab")
        || has(&["method", "labels", "clusters", "metrics"])
    {
        fail!("bad-file", "This is a result of Subspace Lab, not points. Drop an exported one on the page to open it.");
    }
    if has(&["ids", "embeddings"]) {
        return chroma::frame(object, input.reading.limits).map(Opened::Frame);
    }
    if let Some(table) = keyed::split(object, input.reading.limits, understood)? {
        return Ok(table);
    }
    // Services wrap their records in objects that also hold a status or a model's name. The records have most of the numbers.
    let all: usize = object.values().map(numbers_in).sum();
    match object.iter().find(|member| 2 * numbers_in(member.1) > all) {
        Some((key, inner)) if keyed::holds_records(inner) => {
            understood.notes.push(format!("The points were read from {}.", quoted(key)));
            match inner {
                Value::Object(inner) => of_object(inner, input, understood),
                _ => records::table(inner.as_array().into_iter().flatten(), None, input.reading.limits, understood),
            }
        }
        _ if object.values().filter_map(Value::as_array).any(|items| items.first().is_some_and(Value::is_array)) => {
            Ok(Opened::Variables(variables(object, input.reading.limits), false))
        }
        _ => keyed::open(object, input.reading, understood),
    }
}

/// Each list of an object. A list of records gives a variable for each of their fields.
fn variables(object: &Map<String, Value>, limits: Limits) -> Vec<Variable<'static>> {
    let of_list = |(name, items): (&String, &Vec<Value>)| {
        if items.first().is_some_and(Value::is_array) {
            return vec![records::matrix(name, items)];
        }
        let words = |column: Column| {
            let name = if column.name.is_empty() { name.clone() } else { format!("{name}.{}", column.name) };
            let cells = column.cells.filter(|_| column.ends.is_none())?;
            Some(Variable::words(name, cells.texts().iter().map(|cell| class(cell)).collect()))
        };
        records::columns(items.iter(), limits).into_iter().flatten().take(300).filter_map(words).collect()
    };
    object.iter().filter_map(|(name, value)| Some((name, value.as_array()?))).flat_map(of_list).collect()
}
