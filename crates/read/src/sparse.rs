//! Sparse matrices.

use super::elements::cut_short;
use super::variable::{Content, MANY, Variable, named, size_of};
use crate::base::error::{Error, Result, fail};
use crate::{Limits, Matrix};

/// A row, a column and a value, counted from 0.
pub(super) type Entry = [f64; 3];

/// The most rows or columns that a matrix may have for each entry in its file. Otherwise a tiny file could make us
/// allocate much memory.
const MOST_LINES: f64 = 20.0;

pub(super) fn nearly_empty([height, width]: [usize; 2], entries: usize) -> Error {
    let remedy = "Leave out the empty rows and columns.";
    Error::new(
        "too-large",
        format!("It claims {height} × {width} values and holds only {entries}, so nearly all of it is empty. {remedy}"),
    )
}

/// Makes a variable from a sparse matrix's entries. Entries with the same row and column are added.
pub(super) fn variable<'a>(
    name: String,
    shape: [usize; 2],
    limits: Limits,
    entries: impl Fn() -> Result<Vec<Entry>> + 'a,
) -> Variable<'a> {
    let [height, width] = shape;
    // Only the entries of a large matrix count against the limit.
    let counted = if size_of(&shape) > MANY { 1.0 } else { size_of(&shape) };
    let content = Content::later(counted, limits, move || {
        let entries = entries()?;
        limits.check_values(entries.len() as f64)?;
        if height.max(width) as f64 > (MOST_LINES * (entries.len() as f64 + 100.0)).min(u32::MAX.into()) {
            return Err(nearly_empty(shape, entries.len()));
        }
        let is_inside =
            |[row, column, _]: &Entry| (0.0..height as f64).contains(row) && (0.0..width as f64).contains(column);
        if !entries.iter().all(is_inside) {
            fail!("bad-file", "An entry lies outside the matrix of {height} × {width}. Save it again.");
        }
        let entries = entries.into_iter().map(|[row, column, value]| (row as usize, column as usize, value));
        Ok(Matrix::of_entries(height, width, entries.collect()))
    });
    Variable { name, shape: shape.to_vec(), column_major: false, content }
}

/// Lists the entries of a matrix in compressed sparse row (CSR) or column (CSC) form.
pub(super) fn expand(starts: &[f64], indices: &[f64], values: &[f64], by_rows: bool) -> Result<Vec<Entry>> {
    let (mut entries, mut pairs) = (Vec::new(), indices.iter().zip(values));
    for (line, range) in starts.windows(2).enumerate() {
        for _ in range[0] as usize..range[1] as usize {
            let (&index, &value) = pairs.next().ok_or_else(cut_short)?;
            entries.push(if by_rows { [line as f64, index, value] } else { [index, line as f64, value] });
        }
    }
    Ok(entries)
}

/// The matrix in the arrays that `scipy.sparse.save_npz` writes.
pub(super) fn of_scipy(arrays: Vec<Variable<'static>>, limits: Limits) -> Result<Variable<'static>> {
    let format = named(&arrays, "format")?.labels()?.concat();
    let numbers = move |name: &str| named(&arrays, name).map_err(|_| cut_short())?.doubles();
    let [height, width] = numbers("shape")?[..] else { return Err(cut_short()) };
    Ok(variable("matrix".into(), [height as usize, width as usize], limits, move || match format.as_str() {
        "coo" => {
            let places = numbers("row")?.into_iter().zip(numbers("col")?);
            Ok(places.zip(numbers("data")?).map(|((row, column), value)| [row, column, value]).collect())
        }
        "csr" | "csc" => expand(&numbers("indptr")?, &numbers("indices")?, &numbers("data")?, format == "csr"),
        _ => fail!("bad-file", "This sparse matrix is stored by blocks or diagonals. Save its tocsr() instead."),
    }))
}
