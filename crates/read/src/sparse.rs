//! Sparse matrices.

use super::elements::cut_short;
use super::variable::{Budget, Content, UNASKED, Variable, size_of};
use crate::Matrix;
use crate::base::error::{Error, Result, fail};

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
pub(super) fn variable(
    name: String,
    shape: [usize; 2],
    budget: &mut Budget,
    entries: impl FnOnce() -> Result<Vec<Entry>>,
) -> Result<Variable> {
    let limits = budget.limits;
    let content = budget.unlimited(&name, size_of(&shape), || {
        let (entries, [height, width]) = (entries()?, shape);
        let is_small = size_of(&shape) <= UNASKED;
        limits.check_values(if is_small { size_of(&shape) } else { entries.len() as f64 })?;
        if height.max(width) as f64 > (MOST_LINES * (entries.len() as f64 + 100.0)).min(u32::MAX.into()) {
            return Err(nearly_empty(shape, entries.len()));
        }
        if !entries
            .iter()
            .all(|[row, column, _]| (0.0..height as f64).contains(row) && (0.0..width as f64).contains(column))
        {
            fail!("bad-file", "An entry lies outside the matrix of {height} × {width}. Save it again.");
        }
        let entries = entries.into_iter().map(|[row, column, value]| (row as usize, column as usize, value)).collect();
        let matrix = Matrix::of_entries(height, width, entries);
        // A single row or column may be labels, which are read as a list.
        Ok(if is_small && height.min(width) == 1 {
            Content::Numbers(matrix.into_points().values().to_vec())
        } else {
            Content::Sparse(matrix)
        })
    })?;
    Ok(Variable { name, shape: shape.to_vec(), column_major: false, content })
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

/// The matrix in an archive of `scipy.sparse.save_npz`, whose arrays `read` gives by name.
pub(super) fn of_scipy(read: &dyn Fn(&str) -> Result<Content>, budget: &mut Budget) -> Result<Variable> {
    let numbers = |name: &str| match read(name)? {
        Content::Numbers(values) => Ok(values),
        Content::Unusable("empty", _) => Ok(Vec::new()),
        Content::Unusable(_, error) => Err(error),
        other => other.doubles().map(Into::into).ok_or_else(cut_short),
    };
    let (Content::Words(format), &[height, width]) = (read("format")?, &numbers("shape")?[..]) else {
        return Err(cut_short());
    };
    variable("matrix".into(), [height as usize, width as usize], budget, || match format.concat().as_str() {
        "coo" => {
            let (rows, columns, values) = (numbers("row")?, numbers("col")?, numbers("data")?);
            Ok(rows.into_iter().zip(columns).zip(values).map(|((row, column), value)| [row, column, value]).collect())
        }
        format @ ("csr" | "csc") => {
            expand(&numbers("indptr")?, &numbers("indices")?, &numbers("data")?, format == "csr")
        }
        _ => fail!("bad-file", "This sparse matrix is stored by blocks or diagonals. Save its tocsr() instead."),
    })
}
