//! What each column of the input is like.

use crate::Matrix;
use crate::prepare::Cleaning;

/// A table has at most this many measurements, this many variables with its categories, and this many columns for those.
pub(super) const TABLE: [usize; 3] = [32, 100, 400];
/// The columns are weighed on this many rows.
pub(super) const WEIGHED: usize = 2000;
/// Values that differ by less than this share of their size differ by rounding alone.
pub(super) const ROUNDING: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) low: f64,
    pub(super) high: f64,
    /// The geometric mean of the range and the standard deviation, or 0 for a constant. Dividing by the deviation alone
    /// would blow up a column that is nearly always zero.
    pub(super) spread: f64,
    /// The share of the values that are the lowest or the highest. It is 1 for a flag, which has just two values.
    at_ends: f64,
    /// The share of the values that are not zero.
    pub(super) filled: f64,
}

impl Column {
    pub(super) fn is_flag(&self) -> bool {
        self.at_ends == 1.0
    }
}

/// Gives `add` the column of each cleaned value, the value, and how often it occurs. Sparse storage skips the zeros. So
/// they are always counted apart, and come last.
fn visit(points: &Matrix, rows: &[usize], cleaning: &Cleaning, mut add: impl FnMut(usize, f64, f64)) {
    let mut zeros = vec![rows.len() as f64; points.dimension()];
    for &i in rows {
        points.entries(
            i,
            #[inline(always)]
            |j, x| {
                let times = f64::from(x != 0.0);
                zeros[j] -= times;
                add(j, cleaning.value(j, x), times);
            },
        );
    }
    (0..zeros.len()).filter(|&j| zeros[j] > 0.0).for_each(|j| add(j, cleaning.value(j, 0.0), zeros[j]));
}

/// Describes each column over some rows, once they are cleaned.
pub(super) fn described(points: &Matrix, rows: &[usize], cleaning: &Cleaning) -> Vec<Column> {
    let (width, count) = (points.dimension(), rows.len() as f64);
    let mut columns = vec![Column { low: f64::MAX, high: f64::MIN, spread: 0.0, at_ends: 0.0, filled: 0.0 }; width];
    let mut means = vec![0.0; width];
    visit(points, rows, cleaning, |j, x, times| {
        (columns[j].low, columns[j].high) = (columns[j].low.min(x), columns[j].high.max(x));
        means[j] += x * times / count;
    });
    visit(points, rows, cleaning, |j, x, times| {
        let column = &mut columns[j];
        column.filled += times * f64::from(x != 0.0) / count;
        column.spread += times * (x - means[j]) * (x - means[j]);
        column.at_ends += times * f64::from((x - column.low).min(column.high - x) <= ROUNDING * x.abs());
    });
    for column in &mut columns {
        let range = column.high - column.low;
        let varies = range > ROUNDING * column.low.abs().max(column.high.abs()) && column.spread > 1e-200;
        column.spread = if varies { (range * (column.spread / count).sqrt()).sqrt() } else { 0.0 };
        column.at_ends /= count;
    }
    columns
}
