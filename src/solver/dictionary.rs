//! The points that may explain a target, seen only through their inner products.

use crate::Points;
use crate::base::linalg::{add_scaled, dots, length, wide};
use std::cell::RefCell;
use std::ops::Range;
use std::sync::OnceLock;

/// Points at positions 0, 1, 2, …, which stand for some or all points of the data.
pub(crate) trait Dictionary {
    /// ‖y_j‖ at each position.
    fn lengths(&self) -> &[f64];
    /// The ambient dimension, which bounds the size of a support.
    fn dimension(&self) -> usize;
    /// The data's point at a position.
    fn point(&self, position: usize) -> usize;
    /// The position of a point, which must be here.
    fn position(&self, point: usize) -> usize;
    /// Appends the inner products of every position with this one.
    fn append_column(&self, position: usize, output: &mut Vec<f64>);

    fn size(&self) -> usize {
        self.lengths().len()
    }
}

/// Every point.
pub(super) struct Whole {
    pub(super) points: Points,
    lengths: Vec<f64>,
    /// The least length of a point that is not zero.
    pub(super) shortest: f64,
    pub(super) gram: Option<Points>,
    /// Computed when a point first needs it.
    pub(super) inverse: OnceLock<Option<Points>>,
}

impl Whole {
    /// With `keep`, all inner products are computed once.
    pub(super) fn new(points: Points, keep: bool) -> Self {
        let lengths: Vec<f64> = points.rows().map(length).collect();
        let shortest = lengths.iter().copied().filter(|&length| length > 0.0).fold(f64::INFINITY, f64::min);
        Self { lengths, shortest, gram: keep.then(|| points.gram()), inverse: OnceLock::new(), points }
    }

    /// z = y_i − Yc, the solution of the dual problem (2.1).
    pub(super) fn residual(&self, i: usize, coefficients: &[(usize, f64)]) -> Vec<f64> {
        let mut residual = self.points.row(i).to_vec();
        wide(
            #[inline(always)]
            || {
                for &(j, value) in coefficients {
                    add_scaled(&mut residual, -value, self.points.row(j));
                }
            },
        );
        residual
    }

    /// Appends the inner products of a point with the points `other(0)` to `other(count - 1)`.
    fn append_products(&self, point: usize, count: usize, other: impl Fn(usize) -> usize, output: &mut Vec<f64>) {
        let start = output.len();
        output.resize(start + count, 0.0);
        wide(
            #[inline(always)]
            || dots(self.points.row(point), |k| self.points.row(other(k)), &mut output[start..]),
        );
    }
}

impl Dictionary for Whole {
    fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    fn dimension(&self) -> usize {
        self.points.dimension()
    }

    fn point(&self, position: usize) -> usize {
        position
    }

    fn position(&self, point: usize) -> usize {
        point
    }

    fn append_column(&self, position: usize, output: &mut Vec<f64>) {
        match &self.gram {
            Some(gram) => output.extend_from_slice(gram.row(position)),
            None => self.append_products(position, self.size(), |j| j, output),
        }
    }
}

/// A working set. It only grows, so the columns that it has computed serve both steps and every round.
pub(super) struct Working<'a> {
    whole: &'a Whole,
    members: Vec<usize>,
    /// The members in ascending order.
    pub(super) sorted: Vec<usize>,
    lengths: Vec<f64>,
    columns: RefCell<Columns>,
}

/// Columns of inner products in one allocation. One that must grow moves to the end.
#[derive(Default)]
struct Columns {
    values: Vec<f64>,
    /// The place of each position's column, as far as it is known.
    places: Vec<Range<usize>>,
}

impl<'a> Working<'a> {
    pub(super) fn new(whole: &'a Whole) -> Self {
        Self { whole, members: Vec::new(), sorted: Vec::new(), lengths: Vec::new(), columns: RefCell::default() }
    }

    /// None of the points may be a member.
    pub(super) fn extend(&mut self, points: &[usize]) {
        self.members.extend(points);
        self.sorted.extend(points);
        self.sorted.sort_unstable();
        self.lengths.extend(points.iter().map(|&j| self.whole.lengths[j]));
        let columns = self.columns.get_mut();
        columns.places.resize(self.members.len(), 0..0);
        columns.values.reserve(8 * self.members.len());
    }
}

impl Dictionary for Working<'_> {
    fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    fn dimension(&self) -> usize {
        self.whole.dimension()
    }

    fn point(&self, position: usize) -> usize {
        self.members[position]
    }

    fn position(&self, point: usize) -> usize {
        self.members.iter().take_while(|&&member| member != point).count()
    }

    fn append_column(&self, position: usize, output: &mut Vec<f64>) {
        let Columns { values, places } = &mut *self.columns.borrow_mut();
        let (place, start) = (&mut places[position], values.len());
        let missing = &self.members[place.len()..];
        if !missing.is_empty() {
            values.extend_from_within(place.clone());
            self.whole.append_products(self.members[position], missing.len(), |k| missing[k], values);
            *place = start..values.len();
        }
        output.extend_from_slice(&values[place.clone()]);
    }
}
