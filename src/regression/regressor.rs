//! Runs any method's regression on the points of one data set.

use super::copies::Copies;
use super::{Fit, Given, Order, Rule, Sparse, Walked, lasso, ordered};
use crate::Points;
use crate::base::error::Result;
use crate::base::running::Running;
use crate::solver::{Answer, Solver};
use std::ops::Range;
use std::sync::OnceLock;

/// Solves any point of one data set. Points are independent, so threads may share it.
pub struct Regressor {
    pub(super) solver: Solver,
    copies: OnceLock<Copies>,
}

impl Regressor {
    /// The points were divided by `unit`. Every σ and λ is in the original units.
    pub(crate) fn new(points: Points, unit: f64) -> Self {
        Self::of(Solver::new(points, unit))
    }

    /// The coefficients of the first `summed` points add up to 1, if that is given.
    pub(crate) fn constrained(points: Points, unit: f64, summed: Option<usize>, is_for_one: bool) -> Self {
        match summed {
            Some(summed) => Self::of(Solver::summing(points, unit, summed, is_for_one)),
            None if is_for_one => Self::for_one(points, unit),
            None => Self::new(points, unit),
        }
    }

    /// The number of points, if their coefficients add up to 1.
    pub(crate) fn summed(&self) -> Option<usize> {
        Some(self.solver.summed()).filter(|&count| count > 0)
    }

    pub(super) fn of(solver: Solver) -> Self {
        Self { solver, copies: OnceLock::new() }
    }

    /// A regressor for finding only the nearest neighbours of unit-length points. For that, screening beats computing
    /// all inner products already at a few hundred points.
    pub(crate) fn for_nearest(points: Points) -> Self {
        Self::of(Solver::with_limits(points, 1.0, 300, usize::MAX))
    }

    /// For the regression of a single point.
    pub(crate) fn for_one(points: Points, unit: f64) -> Self {
        Self::of(Solver::for_one(points, unit))
    }

    /// The points as the solver sees them.
    pub(crate) fn points(&self) -> &Points {
        self.solver.points()
    }

    pub(crate) fn unit(&self) -> f64 {
        self.solver.unit()
    }

    /// Regresses point `i` on all others.
    pub fn fit(&self, i: usize, rule: &Rule) -> Fit {
        self.fit_range(i..i + 1, rule).swap_remove(0)
    }

    /// Regresses every point.
    pub fn fit_all(&self, rule: &Rule) -> Vec<Fit> {
        self.fit_range(0..self.points().count(), rule)
    }

    /// Regresses several points. The results are those of [`Regressor::fit`], but it is quicker. Of `ordered`, this is
    /// step one, since its step two takes the points in turn.
    pub fn fit_range(&self, points: Range<usize>, rule: &Rule) -> Vec<Fit> {
        let solve = |points: &[usize]| self.solver.solve_each(points, &|point| rule.fit(point));
        let copies = self.solver.is_batched().then(|| self.copies.get_or_init(|| Copies::new(self.points())));
        let known: Vec<_> =
            points.clone().map(|i| copies?.fit(i, rule, |last| solve(&[last]).swap_remove(0))).collect();
        let open: Vec<usize> = points.zip(&known).filter(|entry| entry.1.is_none()).map(|entry| entry.0).collect();
        let mut solved = solve(&open).into_iter();
        known.into_iter().filter_map(|fit| fit.or_else(|| solved.next())).collect()
    }

    /// Runs step two of `ordered` for all points, given their step one.
    pub(crate) fn ordered(&self, first: Vec<Fit>, given: &Given, order: Order, running: &Running) -> Result<Walked> {
        ordered::second_steps(&self.solver, first, given.sigma, given.epsilon, order, running)
    }

    /// The LASSO path of point `i`: its coefficients at each λ in `stations`, which must be in falling order, and at
    /// every λ between them where a neighbour enters or leaves.
    pub fn lasso_path(&self, i: usize, stations: &[f64]) -> Vec<(f64, Sparse)> {
        self.solver.path(i, stations)
    }

    /// Runs step two for all points, given their step one. So one step one can serve many values of ε.
    pub(crate) fn second_steps(&self, first: &[Fit], sigma: f64, epsilon: Option<f64>) -> Vec<Fit> {
        if self.solver.is_batched() {
            // With many points, step two needs the working sets of step one, which are not kept. Finding them again is
            // most of step one's cost, so we simply run both steps.
            return self.fit_all(&Rule::two_steps(sigma, epsilon));
        }
        first.iter().enumerate().map(|(i, fit)| self.second_step(i, fit.clone(), sigma, epsilon)).collect()
    }

    /// Runs step two for point `i`, given any coefficients as its step one.
    pub(crate) fn second_step(&self, i: usize, first: Fit, sigma: f64, epsilon: Option<f64>) -> Fit {
        let known = vec![Answer::given(first.first_step, first.notes)];
        self.solver.solve_one(i, known, &|point| Rule::two_steps(sigma, epsilon).fit(point))
    }

    /// The weighted LASSO. Every weight that is not listed is 1.
    pub(crate) fn lasso(&self, i: usize, lambda: f64, weights: &[(usize, f64)]) -> Fit {
        self.solver.solve_one(i, Vec::new(), &|point| lasso::fit(point, lambda, weights))
    }
}
