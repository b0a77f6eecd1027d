//! Files that stand beside the data, with a name, a label or other columns for each point.

use super::cell::label as label_of;
use super::columns::Marks;
use super::field::{Field, repeat};
use super::format::{Opened, own_name};
use super::frame;
use super::names::{Hint, hint};
use super::table::{self, Row};
use super::{Dataset, NONE, Reading, Understood, arrays, quoted};
use crate::base::error::{Error, Result, fail};
use std::collections::HashMap;

pub(super) fn in_file(name: &str, error: Error) -> Error {
    if error.code == "left-out" { error } else { Error::new(error.code, format!("{name}: {}", error.message)) }
}

/// What the name of a file says about the one column in it.
fn hint_of(file: &str) -> Option<Hint> {
    let name = own_name(file);
    let says = |words: &[&str]| name.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
    match () {
        () if says(&["label", "labels", "y", "gt", "gnd", "truth", "target", "targets", "classes"]) => {
            Some(Hint::Class)
        }
        () if says(&["name", "names", "id", "ids", "text", "texts", "barcodes"]) => Some(Hint::Identifier),
        () => None,
    }
}

/// Whether a file's name says that it holds labels or names.
pub(super) fn is_named_so(file: &str) -> bool {
    let name = own_name(file);
    hint_of(file).is_some() && !name.contains("emb") && !name.contains("vec")
}

pub(super) fn add(
    dataset: &mut Dataset,
    files: &[(&str, Opened)],
    reading: &Reading,
    understood: &mut Understood,
) -> Result<()> {
    let (mut fields, mut index) = (Vec::new(), None);
    for (name, opened) in files {
        let is_labels = reading.labels.as_deref() == Some(name);
        let mut own = columns(opened, dataset, is_labels, understood).map_err(|error| in_file(name, error))?;
        let is_alone = own.len() == 1;
        let chosen = match () {
            () if is_alone => Some(0),
            () if is_labels => Some(label_column(&own).map_err(|error| in_file(name, error))?),
            () if reading.names.as_deref() == Some(name) => {
                Some(own.iter().position(|field| !repeat(&field.cells.texts())).unwrap_or(0))
            }
            () => None,
        };
        for (k, field) in own.iter_mut().enumerate() {
            field.name = if chosen == Some(k) { (*name).into() } else { format!("{name}: {}", field.name) };
        }
        if let [field] = &mut own[..] {
            let texts = field.cells.texts();
            let are_names = !repeat(&texts) || hint_of(name) == Some(Hint::Identifier);
            let is_measured = texts.iter().all(|text| text.is_empty() || text.parse::<f64>().is_ok())
                && texts.iter().any(|text| text.contains('.'));
            field.hint = (!are_names || hint_of(name) == Some(Hint::Class) && texts.len() <= super::field::FEW)
                .then_some(if hint_of(name).is_some() { Hint::Class } else { Hint::Group });
            // A file of nothing but names was given to name the points, even if the data has identifiers of its own.
            index = index.or((field.hint.is_none() && !is_measured && !is_labels).then(|| field.name.clone()));
        }
        fields.append(&mut own);
    }
    let labels = reading.labels.clone().or(dataset.labels.is_some().then(|| NONE.into()));
    let marks = Marks { index: index.as_deref(), is_table: true, beside_points: true };
    frame::describe(dataset, &fields, marks, &Reading { labels, ..reading.clone() }, understood)
}

/// The column of a file that the user gave as the labels.
fn label_column(fields: &[Field]) -> Result<usize> {
    let named = (0..fields.len()).filter(|&k| matches!(hint(&fields[k].name), Some(Hint::Label | Hint::Class)));
    match named.min_by_key(|&k| hint(&fields[k].name)) {
        Some(k) => Ok(k),
        None if fields.len() == 2 => Ok(1),
        None => fail!("ambiguous", "It has {} columns. Name the one with the labels \"label\".", fields.len()),
    }
}

/// A file's columns, in the order of the points.
fn columns(opened: &Opened, dataset: &Dataset, is_labels: bool, understood: &mut Understood) -> Result<Vec<Field>> {
    let count = dataset.points.count();
    let fields = match opened {
        Opened::Variables(variables, _) => {
            let fitting: Vec<Field> =
                variables.iter().filter_map(|own| Field::of_variable(&own.name, own, count)).collect();
            if is_labels || fitting.is_empty() {
                vec![Field::of_texts("", arrays::labels_among(variables, count)?)]
            } else {
                fitting
            }
        }
        Opened::Frame(frame) => {
            frame.fields.iter().map(|field| Field::of_texts(&field.name, field.cells.texts())).collect()
        }
        Opened::Rows(rows) => table::read_columns(rows.iter().map(Row::texts).collect(), count, understood)?,
        Opened::Text(text) => table::read_columns(table::lines_as_rows(text, count, is_labels)?, count, understood)?,
    };
    let rows = fields.first().map_or(0, |field| field.cells.len());
    if let Some(names) = dataset.names.as_ref().filter(|_| fields.len() > 1) {
        if let Some((key, order)) = by_name(&fields, names)? {
            understood.notes.push(format!("The rows were matched to the points by the names in column {}.", key + 1));
            let in_order =
                |field: &Field| Field::of_texts(&field.name, order.iter().map(|&row| field.cells.text(row)).collect());
            return Ok(fields
                .iter()
                .enumerate()
                .filter(|entry| entry.0 != key)
                .map(|entry| in_order(entry.1))
                .collect());
        }
        let message = "The second file has no column with the points' names, so it was matched row by row. Check that both have one order.";
        understood.warn("labels-by-position", message.into());
    }
    if rows != count {
        let what = if is_labels { "labels" } else { "rows" };
        fail!(
            "label-count",
            "There are {rows} {what} for {count} points. Give one for each point, or say that the points are the columns."
        );
    }
    Ok(fields)
}

/// If a column has the points' names: its place, and the row of each point.
fn by_name(fields: &[Field], names: &[String]) -> Result<Option<(usize, Vec<usize>)>> {
    // An image may be listed with or without its folder.
    let short = |name: &str| label_of(name.rsplit('/').next().unwrap_or_default());
    for (k, field) in fields.iter().enumerate() {
        for key in [&label_of as &dyn Fn(&str) -> String, &short] {
            let rows: HashMap<String, usize> = field.cells.texts().iter().map(|text| key(text)).zip(0..).collect();
            if rows.len() < field.cells.len()
                || 2 * names.iter().filter(|name| rows.contains_key(&key(name))).count() <= names.len()
            {
                continue;
            }
            let lacking = |name: &str| {
                Error::new(
                    "label-count",
                    format!("It has no label for the point {}. Add one, or remove the point.", quoted(name)),
                )
            };
            return names
                .iter()
                .map(|name| rows.get(&key(name)).copied().ok_or_else(|| lacking(name)))
                .collect::<Result<_>>()
                .map(|order| Some((k, order)));
        }
    }
    Ok(None)
}
