//! What Parquet, Arrow and JSON share: typed columns, in which a cell may be a list.

use crate::base::error::Result;
use crate::cell::number;
use crate::field::{Cells, Field, Kind};
use crate::format::Frame;
use crate::names::Hint;
use crate::variable::{Content, Variable};
use crate::{Limits, Understood};
use serde_json::Value;
use std::borrow::Cow;
use std::ops::Range;

pub(super) struct Column {
    pub(super) name: String,
    /// There are none if their type is one that we do not use, such as raw bytes.
    pub(super) cells: Option<Cells>,
    pub(super) kind: Option<Kind>,
    /// In a column of lists, where each row's cells end.
    pub(super) ends: Option<Vec<usize>>,
}

/// Double precision would round a larger whole number, so a column of identifiers that has one is kept as text.
pub(super) fn whole_numbers(values: impl Iterator<Item = Option<i128>> + Clone) -> Cells {
    match values.clone().flatten().all(|value| value.unsigned_abs() <= 1 << 53) {
        true => Cells::Numbers(values.map(|value| value.map_or(f64::NAN, |value| value as f64)).collect()),
        false => Cells::Texts(values.map(|value| value.map_or_else(String::new, |value| value.to_string())).collect()),
    }
}

impl Column {
    /// Adds later cells.
    pub(super) fn extend(&mut self, later: Option<Cells>) {
        self.cells = self.cells.take().zip(later).map(|(mut cells, later)| {
            cells.extend(later);
            cells
        });
    }

    pub(super) fn new(name: String, has_lists: bool) -> Self {
        Self { name, cells: Some(Cells::Numbers(Vec::new())), kind: None, ends: has_lists.then(Vec::new) }
    }

    pub(super) fn len(&self) -> usize {
        self.cells.as_ref().map_or(0, Cells::len)
    }
}

/// Spark stores a vector as four columns. If it is sparse, they have its size and the places of its values.
fn join_sparks(columns: &mut Vec<Column>, limits: Limits) -> Option<Result<()>> {
    let first = columns.windows(4).position(|parts| {
        parts.iter().zip([".type", ".size", ".indices", ".values"]).all(|(part, ending)| part.name.ends_with(ending))
    })?;
    let [_, sizes, places, values] = &columns[first..first + 4] else { return None };
    let lists = |column: &Column| match &column.cells {
        Some(Cells::Numbers(all)) => {
            Some(rows_of(column.ends.as_ref()?).map(|row| all[row].to_vec()).collect::<Vec<_>>())
        }
        _ => None,
    };
    let Some(Cells::Numbers(sizes)) = &sizes.cells else { return None };
    if let Err(error) = limits.check_values(sizes.iter().map(|size| size.max(0.0)).sum()) {
        return Some(Err(error));
    }
    let mut all = Vec::new();
    let mut ends = Vec::new();
    for ((&size, places), values) in sizes.iter().zip(lists(places)?).zip(lists(values)?) {
        let mut row = vec![0.0; size as usize];
        for (&place, &value) in places.iter().zip(&values).filter(|entry| (0.0..size).contains(entry.0)) {
            row[place as usize] = value;
        }
        all.extend(if size.is_nan() { values } else { row });
        ends.push(all.len());
    }
    let name = values.name.trim_end_matches(".values").into();
    columns.splice(first..first + 4, [Column { name, cells: Some(Cells::Numbers(all)), kind: None, ends: Some(ends) }]);
    Some(Ok(()))
}

fn rows_of(ends: &[usize]) -> impl Iterator<Item = Range<usize>> {
    [0].into_iter().chain(ends.iter().copied()).zip(ends).map(|(start, &end)| start..end)
}

/// A column with what pandas and Hugging Face's libraries have noted about it.
fn described(name: &str, cells: Cells, pandas: &Value, hugging_face: &Value) -> Field {
    if let (Some(classes), Cells::Numbers(codes)) = (hugging_face["info"]["features"][name]["names"].as_array(), &cells)
    {
        let class = |&code: &f64| {
            classes.get(code as usize).filter(|_| code >= 0.0).and_then(Value::as_str).unwrap_or_default().into()
        };
        return Field::category(name, Cells::Texts(codes.iter().map(class).collect()));
    }
    let own = pandas["columns"].as_array().into_iter().flatten().find(|column| column["name"] == name);
    match own
        .map(|column| [&column["pandas_type"], &column["numpy_type"]].map(|kind| kind.as_str().unwrap_or_default()))
    {
        Some(["categorical", _]) if matches!(cells, Cells::Numbers(_)) => Field::category(name, cells),
        Some([_, kind]) if kind.starts_with("timedelta") => {
            Field { kind: Some(Kind::Duration), ..Field::new(name, cells) }
        }
        _ => Field::new(name, cells),
    }
}

/// `noted` gives the metadata that a library has written under its name.
pub(super) fn frame(
    mut columns: Vec<Column>,
    noted: impl Fn(&str) -> Option<String>,
    limits: Limits,
    understood: &mut Understood,
) -> Result<Frame<'static>> {
    while join_sparks(&mut columns, limits).transpose()?.is_some() {}
    let unused = columns.iter().filter(|column| column.cells.is_none());
    understood.note_of(
        "Columns of bytes, and those that cannot be read, were left out",
        unused.map(|column| column.name.as_str()),
    );
    let [metadata, hugging_face] = ["pandas", "huggingface"]
        .map(|key| serde_json::from_str::<Value>(&noted(key).unwrap_or_default()).unwrap_or_default());
    let index: Vec<&str> =
        metadata["index_columns"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
    let (mut matrices, mut fields) = (Vec::new(), Vec::new());
    for Column { name, cells, kind, ends } in columns {
        let Some(cells) = cells else { continue };
        let Some(ends) = ends else {
            let field = described(&name, cells, &metadata, &hugging_face);
            fields.push(Field {
                hint: field.hint.or(index.contains(&name.as_str()).then_some(Hint::Identifier)),
                kind: field.kind.or(kind),
                ..field
            });
            continue;
        };
        let rows: Vec<_> = rows_of(&ends).collect();
        let width = rows.iter().map(ExactSizeIterator::len).max().unwrap_or(0);
        // A vector's numbers may stand in quotes, and a word may mark its gaps.
        let numbers = match &cells {
            Cells::Numbers(values) => Some(Cow::from(values)),
            Cells::Texts(texts) => texts.iter().map(|text| number(text)).collect(),
        };
        match numbers {
            Some(values) if width > 0 => {
                // A quantised embedding has whole numbers that fit a byte. Tokens are larger, and a mask has only 0 and 1.
                let are_bytes = values.iter().all(|x| x.abs() <= 255.0) && values.iter().any(|x| x.abs() > 1.0);
                let has_fractions = values.iter().any(|x| x.fract().abs() > 0.0);
                let is_regular =
                    rows.iter().all(|row| row.len() == width || values[row.clone()].iter().all(|x| x.is_nan()))
                        && 2 * values.len() >= width * rows.len();
                let of_row =
                    |row: &Range<usize>| row.clone().map(|k| values[k]).chain(std::iter::repeat(f64::NAN)).take(width);
                let ragged = Content::unusable(
                    "a column of lists that differ in length",
                    "Give every row a vector of the same length.",
                );
                let matrix = match is_regular {
                    true => Variable::matrix(&name, [rows.len(), width], rows.iter().flat_map(of_row)),
                    false => Variable { name, shape: vec![rows.len(), width], column_major: false, content: ragged },
                };
                // Whole numbers of differing lengths are tokens or the like, and never the points.
                matrices.extend((is_regular || has_fractions).then_some((has_fractions || are_bytes, matrix)));
            }
            _ => fields.push(Field::of_texts(
                &name,
                rows.into_iter().map(|row| row.map(|k| cells.text(k)).collect::<Vec<_>>().join(" | ")).collect(),
            )),
        }
    }
    // An embedding is the longest vector that has fractions or bytes. A short list beside many numeric columns is not the point.
    matrices.sort_by_key(|(has_fractions, matrix)| std::cmp::Reverse((*has_fractions, matrix.shape[1])));
    let numeric = fields.iter().filter(|field| matches!(field.cells, Cells::Numbers(_))).count();
    if matrices.first().is_some_and(|first| 2 * first.1.shape[1] < numeric) {
        understood.note_of("Columns of short lists were left out", matrices.iter().map(|own| own.1.name.as_str()));
        matrices.clear();
    }
    let index = index
        .last()
        .filter(|&&name| fields.iter().any(|field| field.name == name && field.hint > Some(Hint::Group)))
        .map(|&name| name.into());
    Ok(Frame {
        matrices: matrices.into_iter().map(|own| own.1).collect(),
        fields,
        index,
        is_table: true,
        ..Frame::default()
    })
}
