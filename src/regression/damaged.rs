//! Regressions of points whose entries are missing or corrupted. Both remedies change only the dictionary, so they serve
//! any method.

use super::{Fit, Method, Notes, Regressor, Rule, Trace};
use crate::base::error::{Result, fail};
use crate::base::linalg::normalize;
use crate::solver::Deviations;
use crate::{Matrix, Points};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// The identity has as many points as there are dimensions, and takes the square of this in memory.
const MOST_REPAIRED: usize = if cfg!(target_arch = "wasm32") { 2500 } else { 10_000 };

/// What is done about damage. With neither gaps nor a price, that is nothing.
pub(crate) struct Remedies {
    /// The data with NaN for each entry that is missing. The regressor has zeros there.
    gaps: Option<Arc<Matrix>>,
    normalize: bool,
    /// γ, the price of an error in an entry, where a coefficient has the price 1.
    repair: Option<f64>,
    repairing: OnceLock<Regressor>,
    deviations: OnceLock<Deviations>,
}

impl Remedies {
    pub(crate) fn new(gaps: Option<Arc<Matrix>>, normalize: bool, repair: Option<f64>) -> Self {
        Self { gaps, normalize, repair, repairing: OnceLock::new(), deviations: OnceLock::new() }
    }

    /// Refuses data that cannot be repaired.
    pub(crate) fn admit(&self, plain: &Regressor) -> Result<()> {
        let dimension = plain.points().dimension();
        if self.repair.is_some() && dimension > MOST_REPAIRED {
            fail!("too-large", "repair takes at most {MOST_REPAIRED} columns, and there are {dimension}. Give fewer.");
        }
        if self.repair.is_some() && !(1e-30..1e30).contains(&plain.unit()) {
            fail!("scale-range", "These values are too far from 1 to be repaired. Scale the points to unit length.");
        }
        Ok(())
    }

    /// The part of a method that each of these points does alone.
    pub(crate) fn fit(&self, plain: &Regressor, points: Range<usize>, rule: &Rule) -> Vec<Fit> {
        let count = plain.points().count();
        if self.gaps.is_none() {
            if let Some(price) = self.price_if_exact(plain, rule) {
                let deviations = || Deviations::new(plain.points().clone(), price, plain.summed().is_some());
                return points
                    .map(|i| exact_fit(self.deviations.get_or_init(deviations), i, plain.unit(), |k| k))
                    .collect();
            }
            let mut fits = self.whole(plain).fit_range(points, rule);
            fits.iter_mut().for_each(|fit| self.split(fit, count, |k| k));
            return fits;
        }
        points.map(|i| self.fit_one(plain, i, rule)).collect()
    }

    /// The same for one point, with no work that would serve the others.
    pub(crate) fn fit_one(&self, plain: &Regressor, i: usize, rule: &Rule) -> Fit {
        let (points, columns) = self.seen_by(plain, i);
        if let Some(price) = self.price_if_exact(plain, rule) {
            return exact_fit(&Deviations::new(points, price, plain.summed().is_some()), i, plain.unit(), |k| {
                columns[k]
            });
        }
        let mut fit = self.with_identity(points, plain, true).fit(i, rule);
        self.split(&mut fit, plain.points().count(), |k| columns[k]);
        fit
    }

    pub(crate) fn trace(&self, plain: &Regressor, i: usize, rule: &Rule) -> Trace {
        let count = plain.points().count();
        let mut trace = if self.price_if_exact(plain, rule).is_some() {
            plain.working(i, self.fit_one(plain, i, rule), &[])
        } else if self.gaps.is_some() {
            self.with_identity(self.seen_by(plain, i).0, plain, true).trace(i, rule)
        } else {
            self.whole(plain).trace(i, rule)
        };
        [&mut trace.first_step, &mut trace.coefficients]
            .into_iter()
            .for_each(|own| own.retain(|entry| entry.0 < count));
        [&mut trace.weights, &mut trace.correlations].into_iter().for_each(|own| own.truncate(count));
        trace
    }

    /// γ in the solver's units, if the errors must account for the whole residual.
    fn price_if_exact(&self, plain: &Regressor, rule: &Rule) -> Option<f64> {
        self.repair.filter(|_| rule.method == Method::Ssc).map(|price| price * plain.unit())
    }

    fn whole<'a>(&'a self, plain: &'a Regressor) -> &'a Regressor {
        let repairing = || self.with_identity(plain.points().clone(), plain, false);
        if self.repair.is_some() { self.repairing.get_or_init(repairing) } else { plain }
    }

    /// A point is regressed on its observed coordinates alone, where the other points have zeros for their own gaps (Yang,
    /// Robinson and Vidal; Tsakiris and Vidal). This also gives those columns.
    fn seen_by(&self, plain: &Regressor, i: usize) -> (Points, Vec<usize>) {
        let all = plain.points();
        // The constant that `affine` adds is never missing.
        let is_seen = |&j: &usize| self.gaps.iter().all(|gaps| j >= gaps.dimension() || !gaps.get(i, j).is_nan());
        let mut columns: Vec<usize> = (0..all.dimension()).filter(is_seen).collect();
        columns.extend(columns.is_empty().then_some(0));
        let mut points = Points::from_fn(all.count(), columns.len(), |j, k| all.row(j)[columns[k]]);
        points.rows_mut().filter(|_| self.normalize).for_each(normalize);
        (points, columns)
    }

    /// y = Yc + e is a regression on the points and the columns of the identity (Elhamifar and Vidal). Dividing those by γ
    /// makes the ℓ1 norm ‖c‖₁ + γ‖e‖₁.
    fn with_identity(&self, mut points: Points, plain: &Regressor, is_for_one: bool) -> Regressor {
        if let Some(price) = self.repair {
            let size = points.dimension();
            points =
                points.followed_by(&Points::from_fn(size, size, |i, j| f64::from(i == j) / (price * plain.unit())));
        }
        Regressor::constrained(points, plain.unit(), plain.summed(), is_for_one)
    }

    /// Moves the coefficients of the identity to the fit's errors.
    fn split(&self, fit: &mut Fit, count: usize, column: impl Fn(usize) -> usize) {
        let Some(price) = self.repair.filter(|_| !fit.notes.is_fatal()) else { return };
        let errors = fit.coefficients.split_off(fit.coefficients.partition_point(|entry| entry.0 < count));
        fit.errors = errors.into_iter().map(|(j, value)| (column(j - count), value / price)).collect();
        fit.first_step.retain(|entry| entry.0 < count);
    }
}

fn exact_fit(deviations: &Deviations, i: usize, unit: f64, column: impl Fn(usize) -> usize) -> Fit {
    let solution = deviations.solve(i);
    Fit {
        coefficients: solution.coefficients,
        errors: solution.errors.into_iter().map(|(k, error)| (column(k), error * unit)).collect(),
        notes: Notes::when(Notes::EXHAUSTED, !solution.is_optimal),
        ..Fit::default()
    }
}
