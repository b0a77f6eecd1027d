//! Points in the storage that they came in: double precision, single precision or sparse.

use crate::Points;
use crate::error::{Result, fail};
use crate::linalg::{add_scaled, squared_distance};
use std::borrow::Cow;
use std::sync::Arc;

/// Data counts as sparse if it has many columns, and at most one value in eight is not zero, as with words in documents.
const SPARSE: (usize, usize) = (64, 8);

/// Points of equal dimension, one a row. [`Points`] are always dense and in double precision. A matrix may also be in
/// single precision or sparse, which saves memory. Results depend on the values alone, and not on how they are stored.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    dimension: usize,
    storage: Storage,
}

#[derive(Clone, Debug, PartialEq)]
enum Storage {
    Double(Points),
    Single(Vec<f32>),
    /// Compressed sparse rows: row i has the entries from `starts[i]` to `starts[i + 1]`, by ascending column.
    Sparse {
        starts: Vec<usize>,
        columns: Vec<u32>,
        values: Vec<f64>,
    },
}

/// The values of a [`Matrix`], as it stores them.
#[derive(Clone, Debug, PartialEq)]
pub enum Contents<'a> {
    /// Row after row.
    Double(&'a [f64]),
    /// Likewise.
    Single(&'a [f32]),
    /// The entries that are not zero, as (row, column, value).
    Sparse(Vec<(usize, usize, f64)>),
}

impl From<Points> for Matrix {
    fn from(points: Points) -> Self {
        Self { dimension: points.dimension(), storage: Storage::Double(points) }
    }
}

impl From<Points> for Arc<Matrix> {
    fn from(points: Points) -> Self {
        Self::new(points.into())
    }
}

impl From<&Points> for Matrix {
    fn from(points: &Points) -> Self {
        points.clone().into()
    }
}

impl Matrix {
    /// Takes values in single precision that lie point after point.
    ///
    /// # Errors
    /// As [`Points::new`].
    pub fn single(values: Vec<f32>, dimension: usize) -> Result<Self> {
        Points::check(values.iter().map(|&x| f64::from(x)), dimension)?;
        Ok(Self::single_with_gaps(values, dimension))
    }

    /// Takes the entries that are not zero, as (row, column, value), in any order. Those for one place are added up.
    ///
    /// # Errors
    /// If the matrix is empty, or an entry lies outside it or is not finite.
    pub fn sparse(count: usize, dimension: usize, entries: Vec<(usize, usize, f64)>) -> Result<Self> {
        if count == 0 || !(1..=u32::MAX as usize).contains(&dimension) {
            fail!(
                "empty-input",
                "A matrix of {count} × {dimension} cannot be used. Give at least two points, one a row."
            );
        }
        if entries.iter().any(|&(i, j, _)| i >= count || j >= dimension) {
            fail!(
                "bad-input",
                "An entry lies outside the matrix of {count} × {dimension}. Count rows and columns from 0."
            );
        }
        let matrix = Self::of_entries(count, dimension, entries);
        if !matrix.all(f64::is_finite) {
            fail!("not-finite", "An entry is NaN or infinite. Replace it with a finite number or remove the point.");
        }
        Ok(matrix)
    }

    /// The number of points, N.
    pub fn count(&self) -> usize {
        match &self.storage {
            Storage::Sparse { starts, .. } => starts.len() - 1,
            _ => self.stored() / self.dimension,
        }
    }

    /// The ambient dimension, n.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of values that are held in memory.
    pub fn stored(&self) -> usize {
        match &self.storage {
            Storage::Double(points) => points.values().len(),
            Storage::Single(values) => values.len(),
            Storage::Sparse { values, .. } => values.len(),
        }
    }

    /// The values in their own storage.
    pub fn contents(&self) -> Contents<'_> {
        match &self.storage {
            Storage::Double(points) => Contents::Double(points.values()),
            Storage::Single(values) => Contents::Single(values),
            Storage::Sparse { .. } => {
                let mut entries = Vec::with_capacity(self.stored());
                (0..self.count()).for_each(|i| self.entries(i, |j, x| entries.push((i, j, x))));
                Contents::Sparse(entries)
            }
        }
    }

    /// The same points, dense and in double precision. They are copied only if they are stored in another way.
    pub fn as_points(&self) -> Cow<'_, Points> {
        match &self.storage {
            Storage::Double(points) => Cow::Borrowed(points),
            _ => Cow::Owned(self.dense(&(0..self.count()).collect::<Vec<_>>())),
        }
    }

    /// Likewise, giving up the matrix.
    pub fn into_points(self) -> Points {
        if let Storage::Double(points) = self.storage { points } else { self.as_points().into_owned() }
    }
}

// For the project's own crates.
#[doc(hidden)]
impl Matrix {
    /// The same without checks, for a reader that has yet to settle its missing values.
    pub fn single_with_gaps(values: Vec<f32>, dimension: usize) -> Self {
        Self { dimension, storage: Storage::Single(values) }
    }

    /// The same dense values as points of another dimension.
    pub fn reshaped(self, dimension: usize) -> Self {
        match self.storage {
            Storage::Single(values) => Self::single_with_gaps(values, dimension),
            _ => self.into_points().reshaped(dimension).into(),
        }
    }

    /// As [`Matrix::sparse`], without checks.
    pub fn of_entries(count: usize, dimension: usize, mut entries: Vec<(usize, usize, f64)>) -> Self {
        entries.sort_by_key(|entry| (entry.0, entry.1));
        let (mut starts, mut columns, mut values) = (vec![0; count + 1], Vec::new(), Vec::new());
        for place in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            starts[place[0].0 + 1] += 1;
            columns.push(place[0].1 as u32);
            values.push(place.iter().map(|entry| entry.2).sum());
        }
        (0..count).for_each(|i| starts[i + 1] += starts[i]);
        Self { dimension, storage: Storage::Sparse { starts, columns, values } }
    }

    pub fn is_sparse(&self) -> bool {
        matches!(self.storage, Storage::Sparse { .. })
    }

    /// Visits each column of row `i` with its value, in order. Sparse storage skips its zeros.
    #[inline(always)]
    pub fn entries(&self, i: usize, mut visit: impl FnMut(usize, f64)) {
        match &self.storage {
            Storage::Double(points) => points.row(i).iter().enumerate().for_each(|(j, &x)| visit(j, x)),
            Storage::Single(values) => {
                let row = &values[i * self.dimension..][..self.dimension];
                row.iter().enumerate().for_each(|(j, &x)| visit(j, f64::from(x)));
            }
            Storage::Sparse { starts, columns, values } => {
                (starts[i]..starts[i + 1]).for_each(|k| visit(columns[k] as usize, values[k]));
            }
        }
    }

    pub fn get(&self, i: usize, j: usize) -> f64 {
        match &self.storage {
            Storage::Double(points) => points.row(i)[j],
            Storage::Single(values) => f64::from(values[i * self.dimension + j]),
            Storage::Sparse { starts, columns, values } => {
                columns[starts[i]..starts[i + 1]].binary_search(&(j as u32)).map_or(0.0, |k| values[starts[i] + k])
            }
        }
    }

    /// Between two rows.
    pub fn squared_distance(&self, a: usize, b: usize) -> f64 {
        match &self.storage {
            Storage::Double(points) => squared_distance(points.row(a), points.row(b)),
            Storage::Single(_) => Self::from(self.dense(&[a, b])).squared_distance(0, 1),
            Storage::Sparse { .. } => {
                let mut sum = 0.0;
                self.entries(a, |j, x| sum += x * (x - 2.0 * self.get(b, j)));
                self.entries(b, |_, x| sum += x * x);
                sum
            }
        }
    }

    pub fn has_equal_rows(&self, a: usize, b: usize) -> bool {
        let mut are_equal = true;
        for (one, other) in [(a, b), (b, a)] {
            self.entries(one, |j, x| are_equal &= self.get(other, j) == x);
        }
        are_equal
    }

    /// Whether every stored value passes a test.
    pub fn all(&self, test: impl Fn(f64) -> bool) -> bool {
        (0..self.count()).all(|i| {
            let mut passes = true;
            self.entries(i, |_, x| passes &= test(x));
            passes
        })
    }

    /// The largest magnitude in each row.
    pub fn sizes(&self) -> Vec<f64> {
        let of_row = |i: usize| {
            let mut largest = 0;
            // The sizes of numbers have the order of their bits, which are quicker to compare.
            self.entries(i, |_, x| largest = largest.max(if x.is_nan() { 0 } else { x.abs().to_bits() }));
            f64::from_bits(largest)
        };
        (0..self.count()).map(of_row).collect()
    }

    /// Whether so few values of some rows are not zero that work on them is best done in sparse storage.
    pub fn is_mostly_zeros(&self, rows: &[usize]) -> bool {
        let mut filled = 0.0;
        rows.iter().for_each(|&i| self.entries(i, |_, x| filled += f64::from(x != 0.0)));
        self.dimension >= SPARSE.0 && SPARSE.1 as f64 * filled <= rows.len() as f64 * self.dimension as f64
    }

    /// Some rows, dense.
    pub fn dense(&self, rows: &[usize]) -> Points {
        let mut points = Points::zeros(rows.len(), self.dimension);
        points.rows_mut().zip(rows).for_each(|(point, &i)| self.entries(i, |j, x| point[j] = x));
        points
    }

    /// The points made dense, and their columns. Of a sparse matrix, only the columns that are in use are kept.
    pub fn compact(self) -> (Points, Vec<usize>) {
        let Storage::Sparse { columns, .. } = &self.storage else {
            return (self.as_points().into_owned(), all(self.dimension));
        };
        let (mut is_used, mut places) = (vec![false; self.dimension], vec![0; self.dimension]);
        columns.iter().chain(&[0]).for_each(|&j| is_used[j as usize] = true);
        let used: Vec<usize> = (0..self.dimension).filter(|&j| is_used[j]).collect();
        used.iter().enumerate().for_each(|(place, &j)| places[j] = place);
        let mut points = Points::zeros(self.count(), used.len());
        points.rows_mut().enumerate().for_each(|(i, point)| self.entries(i, |j, x| point[places[j]] = x));
        (points, used)
    }

    /// Some rows in double precision, `sparse` or not, with each value changed by a function of its column and itself.
    /// Zeros may be skipped, so the function must leave them as they are.
    pub fn mapped(&self, rows: &[usize], sparse: bool, change: impl Fn(usize, f64) -> f64) -> Self {
        if !sparse {
            let mut points = Points::zeros(rows.len(), self.dimension);
            points.rows_mut().zip(rows).for_each(|(point, &i)| self.entries(i, |j, x| point[j] = change(j, x)));
            return points.into();
        }
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for &i in rows {
            self.entries(i, |j, x| {
                if x != 0.0 {
                    columns.push(j as u32);
                    values.push(change(j, x));
                }
            });
            starts.push(values.len());
        }
        Self { dimension: self.dimension, storage: Storage::Sparse { starts, columns, values } }
    }

    /// Some rows, in storage of the same kind.
    pub fn select(&self, rows: &[usize]) -> Self {
        self.mapped(rows, self.is_sparse(), |_, x| x)
    }

    /// Changes the values that each row stores. Single precision becomes double.
    pub fn change_rows(&mut self, mut change: impl FnMut(&mut [f64])) {
        match &mut self.storage {
            Storage::Double(points) => points.rows_mut().for_each(change),
            Storage::Sparse { starts, values, .. } => {
                starts.windows(2).for_each(|ends| change(&mut values[ends[0]..ends[1]]));
            }
            Storage::Single(_) => {
                let mut points = self.as_points().into_owned();
                points.rows_mut().for_each(change);
                *self = points.into();
            }
        }
    }

    /// The same values with rows and columns exchanged, in sparse storage.
    pub fn transposed(&self) -> Self {
        let mut entries = Vec::with_capacity(self.stored());
        (0..self.count()).for_each(|i| self.entries(i, |j, x| entries.push((j, i, x))));
        Self::of_entries(self.dimension, self.count(), entries)
    }

    /// The same points with zeros added up to this dimension.
    pub fn widened(&self, dimension: usize) -> Self {
        Self { dimension, ..self.mapped(&all(self.count()), true, |_, x| x) }
    }

    /// Some of the columns, in the given order.
    pub fn with_columns(&self, columns: &[usize]) -> Self {
        match self.is_sparse() {
            true => self.transposed().select(columns).transposed(),
            false => Points::from_fn(self.count(), columns.len(), |i, k| self.get(i, columns[k])).into(),
        }
    }

    /// A B, where B has a row for each column of this matrix.
    pub fn times(&self, other: &Points) -> Points {
        if !self.is_sparse() {
            return self.as_points().inner_products(&other.transposed());
        }
        let mut product = Points::zeros(self.count(), other.dimension());
        product.rows_mut().enumerate().for_each(|(i, sum)| self.entries(i, |j, x| add_scaled(sum, x, other.row(j))));
        product
    }

    /// Aᵀ B, where B has a row for each point.
    pub fn transposed_times(&self, other: &Points) -> Points {
        let mut product = Points::zeros(self.dimension, other.dimension());
        other.rows().enumerate().for_each(|(i, row)| self.entries(i, |j, x| add_scaled(product.row_mut(j), x, row)));
        product
    }

    /// Adds the rows of another matrix of the same dimension. Single precision stays if it holds their values exactly.
    pub fn append(self, other: &Self) -> Self {
        let (dimension, later) = (self.dimension, other.as_points());
        match self.storage {
            Storage::Single(mut values) if later.values().iter().all(|&x| f64::from(x as f32) == x) => {
                values.extend(later.values().iter().map(|&x| x as f32));
                Self::single_with_gaps(values, dimension)
            }
            _ => self.into_points().followed_by(&later).into(),
        }
    }
}

/// At most `most` of the numbers below `count`, evenly spaced.
pub fn spread(count: usize, most: usize) -> Vec<usize> {
    let taken = count.min(most);
    (0..taken).map(|k| (k as u64 * count as u64 / taken as u64) as usize).collect()
}

/// At most `most` of some values, evenly spaced.
pub fn some_of<T: Copy>(values: &[T], most: usize) -> Vec<T> {
    picked(values, &spread(values.len(), most))
}

pub fn picked<T: Copy>(values: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&i| values[i]).collect()
}

pub fn all(count: usize) -> Vec<usize> {
    (0..count).collect()
}
