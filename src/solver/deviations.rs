//! min ‖c‖₁ + γ‖e‖₁ subject to y = Yc + e, by the simplex method (after Barrodale and Roberts).
//!
//! The path could solve this with a column of the identity for each error. But nearly every entry of an image has an
//! error, so its support would be as large as the dimension. Here the work depends on the number of neighbours alone.
//!
//! The objective is a sum of absolute values, which we call terms: one for each coefficient and one for each error. At a
//! vertex, as many terms are held at zero as there are coefficients in use. A pivot frees one of those terms, and follows
//! the edge for as long as the objective falls. The term that reaches zero there is held in its place.

use crate::Points;
use crate::base::linalg::{add_scaled, dot, first_largest, length, scale, subtract_each, wide};
use crate::base::sparse::{Sparse, sort_by_point};

/// A slope that is less steep than this is rounding error.
const FLAT: f64 = 1e-9;
/// Pixels are whole numbers, so many errors reach zero at once, and pivots could cycle. So the target is moved by this
/// share of its length. The answer is computed from the target as it is.
const NUDGE: f64 = 1e-11;

pub(crate) struct Deviations {
    /// The points times γ, so that every term has the price 1.
    points: Points,
    /// The same, with a row for each entry.
    entries: Points,
    price: f64,
    dimension: usize,
}

pub(crate) struct Solution {
    pub(crate) coefficients: Sparse,
    pub(crate) errors: Sparse,
    /// False if the bound on pivots ended the search.
    pub(crate) is_optimal: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Term {
    Error(usize),
    Coefficient(usize),
}

struct Vertex<'a> {
    data: &'a Deviations,
    target: usize,
    /// The points in use, and their coefficients.
    members: Vec<usize>,
    values: Vec<f64>,
    /// The terms that are held at zero. Each has the change of `values` that moves it by 1 and keeps the others.
    held: Vec<(Term, Vec<f64>)>,
    errors: Vec<f64>,
    /// The sign of each error, and 0 if it is held.
    signs: Vec<f64>,
    /// Yᵀ`signs`.
    pull: Vec<f64>,
}

impl Deviations {
    pub(crate) fn new(mut points: Points, price: f64, sums_to_one: bool) -> Self {
        let dimension = points.dimension();
        scale(points.values_mut(), price);
        if sums_to_one {
            // An error in this last entry costs more than any coefficient could gain, so there is none.
            let norm = |point: &[f64]| point.iter().map(|x| x.abs()).sum::<f64>();
            let height = 2.0 * (1.0 + points.rows().map(norm).fold(0.0, f64::max));
            let entry = |i: usize, k: usize| points.row(i).get(k).copied().unwrap_or(height);
            points = Points::from_fn(points.count(), points.dimension() + 1, entry);
        }
        Self { entries: points.transposed(), points, price, dimension }
    }

    pub(crate) fn solve(&self, target: usize) -> Solution {
        let mut vertex = Vertex::new(self, target);
        let pivots = 50 * (self.points.count() + self.points.dimension());
        let is_optimal = wide(
            #[inline(always)]
            || {
                (0..pivots).any(
                    #[inline(always)]
                    |_| vertex.pivot().is_none(),
                )
            },
        );
        let point = self.points.row(target);
        let mut values = vec![0.0; vertex.members.len()];
        for (term, edge) in &vertex.held {
            if let Term::Error(entry) = term {
                add_scaled(&mut values, point[*entry], edge);
            }
        }
        let mut errors = point.to_vec();
        subtract_each(&mut errors, &values, |k| self.points.row(vertex.members[k]));
        let rounding = 1e-9 * length(point);
        let is_used = |&(j, value): &(usize, f64)| value.abs() * length(self.points.row(j)) > rounding;
        let mut coefficients: Sparse = vertex.members.into_iter().zip(values).filter(is_used).collect();
        sort_by_point(&mut coefficients);
        let errors = errors.into_iter().take(self.dimension).enumerate().filter(|error| error.1.abs() > rounding);
        Solution {
            coefficients,
            errors: errors.map(|(entry, error)| (entry, error / self.price)).collect(),
            is_optimal,
        }
    }
}

impl<'a> Vertex<'a> {
    /// c = 0.
    fn new(data: &'a Deviations, target: usize) -> Self {
        let point = data.points.row(target);
        let nudge = |entry: usize| NUDGE * length(point) * (1.0 + (entry as f64 * 0.618_033_988_75).fract());
        let errors: Vec<f64> = point.iter().enumerate().map(|(entry, value)| value + nudge(entry)).collect();
        let signs: Vec<f64> = errors.iter().map(|error| error.signum()).collect();
        let pull = data.points.rows().map(|other| dot(other, &signs)).collect();
        Self { data, target, members: Vec::new(), values: Vec::new(), held: Vec::new(), errors, signs, pull }
    }

    /// Moves to a better vertex, if there is one.
    #[inline(always)]
    fn pivot(&mut self) -> Option<()> {
        let (freed, slope) = self.steepest()?;
        if let Term::Coefficient(j) = freed {
            self.admit(j);
        }
        let place = self.held.iter().position(|held| held.0 == freed)?;
        let mut direction = self.held[place].1.clone();
        scale(&mut direction, -slope.signum());
        let changes = self.changes(&direction);
        let (reached, distance) = self.lowest(&direction, &changes, slope.abs() - 1.0)?;

        add_scaled(&mut self.values, distance, &direction);
        add_scaled(&mut self.errors, distance, &changes);
        self.exchange(place, reached);
        let mut signs: Vec<f64> = self.errors.iter().map(|error| error.signum()).collect();
        for (term, _) in &self.held {
            if let Term::Error(entry) = *term {
                signs[entry] = 0.0;
                self.errors[entry] = 0.0;
            }
        }
        for (entry, (new, old)) in signs.iter().zip(&self.signs).enumerate().filter(|(_, (new, old))| new != old) {
            add_scaled(&mut self.pull, new - old, self.data.entries.row(entry));
        }
        self.signs = signs;
        Some(())
    }

    /// The held term that is best freed, and the slope of all other terms along its edge.
    #[inline(always)]
    fn steepest(&self) -> Option<(Term, f64)> {
        let gradient: Vec<f64> =
            self.members.iter().zip(&self.values).map(|(&j, c)| c.signum() - self.pull[j]).collect();
        let slopes: Vec<f64> = self.held.iter().map(|held| dot(&held.1, &gradient)).collect();
        let mut outside: Vec<f64> = self.pull.iter().map(|pull| -pull).collect();
        subtract_each(&mut outside, &slopes, |k| self.data.entries.row(self.entry(k)));
        self.members.iter().chain([&self.target]).for_each(|&j| outside[j] = 0.0);

        let steepest = |slopes: &[f64]| {
            let k = first_largest(slopes.iter().map(|slope| slope.abs()));
            slopes.get(k).filter(|slope| slope.abs() > 1.0 + FLAT).map(|_| k)
        };
        let error = steepest(&slopes).map(|k| (self.held[k].0, slopes[k]));
        let coefficient = steepest(&outside).map(|j| (Term::Coefficient(j), outside[j]));
        let (Some(k), Some(j)) = (steepest(&slopes), steepest(&outside)) else { return error.or(coefficient) };

        // The two kinds of slope compare fairly only for the same movement of the errors. That halves the pivots.
        let mut movement = self.changes(&self.edge_of(j));
        add_scaled(&mut movement, -1.0, self.data.points.row(j));
        let by_error = (slopes[k].abs() - 1.0) / length(&self.changes(&self.held[k].1));
        if by_error * length(&movement) > outside[j].abs() - 1.0 { error } else { coefficient }
    }

    /// How the errors change with the members' coefficients.
    #[inline(always)]
    fn changes(&self, direction: &[f64]) -> Vec<f64> {
        let mut changes = vec![0.0; self.errors.len()];
        subtract_each(&mut changes, direction, |k| self.data.points.row(self.members[k]));
        changes
    }

    /// Between pivots, every held term is an error.
    #[inline(always)]
    fn entry(&self, k: usize) -> usize {
        let (Term::Error(entry) | Term::Coefficient(entry)) = self.held[k].0;
        entry
    }

    /// How the members' coefficients change as that of point `j` grows by 1.
    #[inline(always)]
    fn edge_of(&self, j: usize) -> Vec<f64> {
        let entries: Vec<f64> = (0..self.held.len()).map(|k| self.data.points.row(j)[self.entry(k)]).collect();
        let mut edge = vec![0.0; self.members.len()];
        subtract_each(&mut edge, &entries, |k| &self.held[k].1);
        edge
    }

    /// Makes a point a member, with its coefficient held at zero.
    #[inline(always)]
    fn admit(&mut self, j: usize) {
        let mut edge = self.edge_of(j);
        edge.push(1.0);
        self.held.iter_mut().for_each(|held| held.1.push(0.0));
        self.held.push((Term::Coefficient(j), edge));
        self.members.push(j);
        self.values.push(0.0);
    }

    /// The term at whose zero the objective stops falling, and how far that is. Each term that passes zero adds twice its
    /// rate to the slope, so this is a weighted median.
    #[inline(always)]
    fn lowest(&self, direction: &[f64], changes: &[f64], mut fall: f64) -> Option<(Term, f64)> {
        let errors = self.errors.iter().zip(changes).enumerate().map(|(entry, pair)| (Term::Error(entry), pair));
        let coefficients = self.members.iter().map(|&j| Term::Coefficient(j)).zip(self.values.iter().zip(direction));
        let nearing = errors.chain(coefficients).filter(|(_, (value, rate))| *value * *rate < 0.0);
        let mut zeros: Vec<(f64, f64, Term)> =
            nearing.map(|(term, (value, rate))| (-value / rate, rate.abs(), term)).collect();
        let mut rest = &mut zeros[..];
        while !rest.is_empty() {
            let (before, middle, after) = rest.select_nth_unstable_by(rest.len() / 8, |a, b| a.0.total_cmp(&b.0));
            let gained = 2.0 * before.iter().map(|zero| zero.1).sum::<f64>();
            if gained >= fall {
                rest = before;
            } else if gained + 2.0 * middle.1 >= fall {
                return Some((middle.2, middle.0));
            } else {
                fall -= gained + 2.0 * middle.1;
                rest = after;
            }
        }
        None
    }

    /// Holds a term in place of another. If it is a coefficient, its point is no longer a member.
    #[inline(always)]
    fn exchange(&mut self, place: usize, term: Term) {
        let factor = |&j: &usize| match term {
            Term::Error(entry) => self.data.entries.row(entry)[j],
            Term::Coefficient(point) => f64::from(j == point),
        };
        let row: Vec<f64> = self.members.iter().map(factor).collect();
        let mut edge = self.held.swap_remove(place).1;
        let rate = dot(&row, &edge);
        scale(&mut edge, 1.0 / rate);
        for (_, other) in &mut self.held {
            let rate = dot(&row, other);
            add_scaled(other, -rate, &edge);
        }
        match self.members.iter().position(|&j| term == Term::Coefficient(j)) {
            None => self.held.push((term, edge)),
            Some(k) => {
                self.members.swap_remove(k);
                self.values.swap_remove(k);
                self.held.iter_mut().for_each(|held| _ = held.1.swap_remove(k));
            }
        }
    }
}
