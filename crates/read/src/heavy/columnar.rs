//! What Parquet and Arrow share: typed columns, in which a cell may be a list.

use crate::Understood;
use crate::field::{Cells, Field};
use crate::format::{Frame, Opened};
use crate::names::Hint;
use crate::variable::{Content, Variable};
use serde_json::Value;

pub(super) struct Column {
    pub(super) name: String,
    /// There are none if their type is one that we do not use, such as a time or raw bytes.
    pub(super) cells: Option<Cells>,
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
        self.cells = match (self.cells.take(), later) {
            (Some(Cells::Numbers(mut values)), Some(Cells::Numbers(later))) => {
                values.extend(later);
                Some(Cells::Numbers(values))
            }
            (Some(Cells::Texts(mut texts)), Some(later)) => {
                texts.extend(later.texts());
                Some(Cells::Texts(texts))
            }
            (Some(cells), Some(later)) => Some(Cells::Texts([cells.texts(), later.texts()].concat())),
            _ => None,
        };
    }

    pub(super) fn new(name: String, has_lists: bool) -> Self {
        Self { name, cells: Some(Cells::Numbers(Vec::new())), ends: has_lists.then(Vec::new) }
    }

    pub(super) fn len(&self) -> usize {
        self.cells.as_ref().map_or(0, Cells::len)
    }
}

/// `pandas` is the metadata in which that library names the columns of its index.
pub(super) fn frame(columns: Vec<Column>, pandas: Option<&str>, understood: &mut Understood) -> Opened<'static> {
    let unused = columns.iter().filter(|column| column.cells.is_none());
    understood.note_of(
        "Columns of times or bytes, and those that cannot be read, were left out",
        unused.map(|column| column.name.as_str()),
    );
    let metadata: Value = serde_json::from_str(pandas.unwrap_or_default()).unwrap_or_default();
    let index: Vec<&str> =
        metadata["index_columns"].as_array().into_iter().flatten().filter_map(Value::as_str).collect();
    let (mut matrices, mut fields) = (Vec::new(), Vec::new());
    for Column { name, cells, ends } in columns {
        let Some(cells) = cells else { continue };
        let Some(ends) = ends else {
            let field = Field::new(&name, cells);
            fields.push(Field {
                hint: field.hint.or(index.contains(&name.as_str()).then_some(Hint::Identifier)),
                ..field
            });
            continue;
        };
        let rows: Vec<_> =
            [0].into_iter().chain(ends.iter().copied()).zip(&ends).map(|(start, &end)| start..end).collect();
        let width = rows.iter().map(ExactSizeIterator::len).max().unwrap_or(0);
        match &cells {
            Cells::Numbers(values) if width > 0 => {
                let has_fractions = values.iter().any(|x| x.fract().abs() > 0.0);
                let is_regular =
                    rows.iter().all(|row| row.len() == width || values[row.clone()].iter().all(|x| x.is_nan()))
                        && 2 * values.len() >= width * rows.len();
                let of_row = |row: &std::ops::Range<usize>| {
                    row.clone().map(|k| values[k]).chain(std::iter::repeat(f64::NAN)).take(width)
                };
                let ragged = Content::unusable(
                    "a column of lists that differ in length",
                    "Give every row a vector of the same length.",
                );
                let matrix = match is_regular {
                    true => Variable::matrix(&name, [rows.len(), width], rows.iter().flat_map(of_row)),
                    false => Variable { name, shape: vec![rows.len(), width], column_major: false, content: ragged },
                };
                // Whole numbers of differing lengths are tokens or the like, and never the points.
                matrices.extend((is_regular || has_fractions).then_some((has_fractions, matrix)));
            }
            _ => fields.push(Field::of_texts(
                &name,
                rows.into_iter().map(|row| row.map(|k| cells.text(k)).collect::<Vec<_>>().join(" | ")).collect(),
            )),
        }
    }
    // An embedding is the longest vector that has fractions. A short list beside many numeric columns is not the point.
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
    Opened::Frame(Frame {
        matrices: matrices.into_iter().map(|own| own.1).collect(),
        fields,
        index,
        is_table: true,
        ..Frame::default()
    })
}
