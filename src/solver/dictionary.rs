//! The dictionary: the points on which a target may be regressed. The solver needs only their inner products.

use super::spectrum::Spectrum;
use crate::Points;
use crate::base::error::Result;
use crate::base::linalg::{add_scaled, dots, length, wide};
use std::cell::RefCell;
use std::ops::Range;
use std::sync::OnceLock;

/// Some or all points of the data, numbered by their own positions 0, 1, 2, ….
pub(crate) trait Dictionary {
    /// ‖y_j‖ at each position.
    fn lengths(&self) -> &[f64];
    /// The ambient dimension, which bounds the size of a support.
    fn dimension(&self) -> usize;
    /// The index in the data of the point at this position.
    fn point(&self, position: usize) -> usize;
    /// The position of the point with this index in the data. It must be in the dictionary.
    fn position(&self, point: usize) -> usize;
    /// Appends one column of the Gram matrix: the inner products of the point at this position with all points here.
    fn append_column(&self, position: usize, output: &mut Vec<f64>);

    fn size(&self) -> usize {
        self.lengths().len()
    }

    /// K, if the points are [`Lifted`](super::lifted::Lifted).
    fn height(&self) -> Option<f64> {
        None
    }
}

/// The dictionary of all points.
pub(super) struct Whole {
    pub(super) points: Points,
    lengths: Vec<f64>,
    /// The least length of a point that is not zero.
    pub(super) shortest: f64,
    pub(super) gram: Option<Points>,
    /// If the coefficients must sum to 1: how many points, from the first, the sum is over.
    pub(super) summed: Option<usize>,
    /// The inverse of the Gram matrix, if it can be trusted. It is computed when first needed.
    pub(super) inverse: OnceLock<Option<Points>>,
    spectrum: OnceLock<Result<Spectrum>>,
}

impl Whole {
    /// With `keep`, the Gram matrix is computed once and stored.
    pub(super) fn new(points: Points, keep: bool) -> Self {
        let lengths: Vec<f64> = points.rows().map(length).collect();
        let shortest = lengths.iter().copied().filter(|&length| length > 0.0).fold(f64::INFINITY, f64::min);
        let (inverse, spectrum) = Default::default();
        Self { lengths, shortest, gram: keep.then(|| points.gram()), summed: None, inverse, spectrum, points }
    }

    /// It is computed when first needed. With Σc = 1 it is that of the centred points.
    pub(super) fn spectrum(&self) -> Result<&Spectrum> {
        let spectrum = || match self.summed {
            Some(_) => Spectrum::new(&self.points.clone().centred()),
            None => Spectrum::new(&self.points),
        };
        self.spectrum.get_or_init(spectrum).as_ref().map_err(Clone::clone)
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

/// A working set: the few points that are likely to be one target's neighbours. It only grows, so the inner products
/// that it has cached stay valid through both steps of a method.
pub(super) struct Working<'a> {
    whole: &'a Whole,
    members: Vec<usize>,
    /// The members in ascending order.
    pub(super) sorted: Vec<usize>,
    lengths: Vec<f64>,
    columns: RefCell<Columns>,
}

/// The cached columns of the Gram matrix, all in one allocation. A column that must grow is copied to the end.
#[derive(Default)]
struct Columns {
    values: Vec<f64>,
    /// Where each position's column lies in `values`. It lacks the entries of members that joined after its last use.
    places: Vec<Range<usize>>,
}

impl<'a> Working<'a> {
    pub(super) fn new(whole: &'a Whole) -> Self {
        Self { whole, members: Vec::new(), sorted: Vec::new(), lengths: Vec::new(), columns: RefCell::default() }
    }

    /// Adds points, none of which may be a member already.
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

/// A dictionary whose Gram matrix has μ added to its diagonal, as if each point had a coordinate √μ of its own. The LASSO
/// on it is the elastic net (Zou and Hastie).
pub(super) struct Ridged<'a> {
    plain: &'a dyn Dictionary,
    ridge: f64,
    lengths: Vec<f64>,
    most: usize,
}

impl<'a> Ridged<'a> {
    /// No support grows beyond `most` points.
    pub(super) fn new(plain: &'a dyn Dictionary, ridge: f64, most: usize) -> Self {
        let lengths = plain.lengths().iter().map(|length| (length * length + ridge).sqrt()).collect();
        Self { plain, ridge, lengths, most }
    }
}

impl Dictionary for Ridged<'_> {
    fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    fn dimension(&self) -> usize {
        self.most
    }

    fn point(&self, position: usize) -> usize {
        self.plain.point(position)
    }

    fn position(&self, point: usize) -> usize {
        self.plain.position(point)
    }

    fn height(&self) -> Option<f64> {
        self.plain.height()
    }

    fn append_column(&self, position: usize, output: &mut Vec<f64>) {
        let start = output.len();
        self.plain.append_column(position, output);
        output[start + position] += self.ridge;
    }
}
