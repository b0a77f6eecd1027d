//! Chooses how each regression is solved: by the path on all points, on a working set, or by the dense search.

use super::answer::{Answer, Stop};
use super::dense;
use super::dictionary::{Dictionary, Whole};
use super::homotopy::Path;
use super::inquiry::{Inquiry, Method};
use super::lasso::Lasso;
use super::screen::{self, Screen};
use super::working_sets::{self, BATCH};
use crate::Points;
use crate::base::error::Result;
use crate::base::sparse::Sparse;

/// Up to this many points, the whole Gram matrix is stored (8 MB) and the path runs on all points. With more, each
/// point gets a working set.
const MOST_UNSCREENED: usize = 1024;
/// Where there are no working sets, it is stored for up to this many (72 MB).
const MOST_KEPT: usize = 3000;
/// When a support reaches this size, the solver switches from the path to [`dense`].
const DENSE: usize = 10;

/// Solves any point of one data set. Points are independent, so threads may share it.
pub(crate) struct Solver {
    whole: Whole,
    screen: Option<Screen>,
    /// The points were divided by this.
    unit: f64,
    /// The size of support at which the solver switches from the path to the dense search.
    most: usize,
}

impl Solver {
    pub(crate) fn new(points: Points, unit: f64) -> Self {
        Self::with_limits(points, unit, MOST_UNSCREENED, DENSE)
    }

    pub(crate) fn with_limits(points: Points, unit: f64, most_unscreened: usize, most: usize) -> Self {
        let screened = points.count() > most_unscreened && points.dimension() <= screen::MOST_DIMENSIONS;
        let whole = Whole::new(points, !screened);
        Self { screen: screened.then(|| Screen::new(&whole.points, whole.lengths())), whole, unit, most }
    }

    /// For the regression of a single point, which would not repay any work that serves them all.
    pub(crate) fn for_one(points: Points, unit: f64) -> Self {
        Self { whole: Whole::new(points, false), screen: None, unit, most: DENSE }
    }

    /// For regressions in which the coefficients of the first `summed` points add up to 1. They all follow the path.
    pub(crate) fn summing(points: Points, unit: f64, summed: usize, is_for_one: bool) -> Self {
        let keep = !is_for_one && points.count() <= MOST_KEPT;
        let mut whole = Whole::new(points, keep);
        whole.summed = Some(summed);
        Self { whole, screen: None, unit, most: usize::MAX }
    }

    /// How many points the constraint Σc = 1 is over. Without it, none.
    pub(crate) fn summed(&self) -> usize {
        self.whole.summed.unwrap_or(0)
    }

    /// The points, divided by [`Solver::unit`].
    pub(crate) fn points(&self) -> &Points {
        &self.whole.points
    }

    pub(crate) fn unit(&self) -> f64 {
        self.unit
    }

    /// Finds the eigenvectors that the dense methods need.
    pub(crate) fn decompose(&self) -> Result<()> {
        self.whole.spectrum().map(drop)
    }

    /// Whether points are much quicker together than one by one.
    pub(crate) fn is_batched(&self) -> bool {
        self.screen.is_some()
    }

    /// z = y_i − Yc, divided by [`Solver::unit`].
    pub(crate) fn residual(&self, i: usize, coefficients: &[(usize, f64)]) -> Vec<f64> {
        self.whole.residual(i, coefficients)
    }

    /// Runs a method on each of these points. A point's result does not depend on which others are solved with it.
    pub(crate) fn solve_each<T>(&self, targets: &[usize], method: Method<T>) -> Vec<T> {
        let Some(screen) = &self.screen else {
            return targets.iter().map(|&i| self.solve_one(i, Vec::new(), method)).collect();
        };
        targets.chunks(BATCH).flat_map(|targets| self.solve_batch(screen, targets, method)).collect()
    }

    /// One point, without a working set. `known` are taken as the answers to the method's first questions.
    pub(crate) fn solve_one<T>(&self, i: usize, known: Vec<Answer>, method: Method<T>) -> T {
        self.finish(Inquiry::new(&self.whole, self.unit, method, i, known))
    }

    /// Runs a point's method to its end, on all points. If the dense search cannot certify a result, the path solves
    /// it.
    fn finish<T>(&self, mut inquiry: Inquiry<T>) -> T {
        loop {
            inquiry.pursue(self.most);
            if let Ok(outcome) = inquiry.state {
                return outcome;
            }
            let answer = inquiry.lasso().and_then(|lasso| dense::solve(&self.whole, None, &[lasso]).swap_remove(0));
            let answer = answer.or_else(|| inquiry.attempt(&self.whole, usize::MAX, None));
            inquiry.accept(answer.expect("a path without a limit ends"));
        }
    }

    fn solve_batch<T>(&self, screen: &Screen, targets: &[usize], method: Method<T>) -> Vec<T> {
        let mut inquiries: Vec<Inquiry<T>> =
            targets.iter().map(|&i| Inquiry::new(&self.whole, self.unit, method, i, Vec::new())).collect();
        working_sets::solve(&self.whole, screen, inquiries.iter_mut().collect(), self.most);
        // The points still open have large supports, and use the dense search for all their remaining regressions. If
        // it cannot certify one, that point starts again on the path.
        let (mut open, mut doubtful): (Vec<&mut Inquiry<T>>, _) = (inquiries.iter_mut().collect(), Vec::new());
        while !open.is_empty() {
            open.retain(|inquiry| inquiry.lasso().is_some());
            let lassos: Vec<&Lasso> = open.iter().filter_map(|inquiry| inquiry.lasso()).collect();
            let answers = dense::solve(&self.whole, Some(screen), &lassos);
            for (inquiry, answer) in std::mem::take(&mut open).into_iter().zip(answers) {
                if let Some(answer) = answer {
                    inquiry.accept(answer);
                    open.push(inquiry);
                } else {
                    inquiry.restart();
                    doubtful.push(inquiry);
                }
            }
        }
        working_sets::solve(&self.whole, screen, doubtful, usize::MAX);
        inquiries.into_iter().map(|inquiry| self.finish(inquiry)).collect()
    }

    /// The LASSO path of point `i`: its coefficients at each λ in `stations`, which must be in falling order, and at
    /// every knot between them.
    pub(crate) fn path(&self, i: usize, stations: &[f64]) -> Vec<(f64, Sparse)> {
        let mut path = Path::new(&self.whole, i, &[]);
        let mut solutions = Vec::new();
        for &station in stations {
            while path.step(Stop::Penalty(station / self.unit / self.unit)) {
                if !solutions.is_empty() {
                    solutions.push((path.lambda * self.unit * self.unit, path.coefficients()));
                }
            }
            solutions.push((station, path.coefficients()));
        }
        solutions
    }
}

#[cfg(test)]
mod tests {
    use super::super::target::Target;
    use super::*;
    use crate::{Model, generate};

    /// The tests that compare results would still pass if the dense search always gave up. This one checks that it does
    /// not.
    #[test]
    fn dense_supports_are_certified_unless_they_tie() {
        let draw = |ambient, affinity| {
            generate(&Model { density: 40.0, ambient, affinity, sigma: 0.3, ..Model::default() }).unwrap().points
        };
        let certified = |points: &Points, method: Method<()>| {
            let whole = Whole::new(points.clone(), true);
            let solved = |&target: &usize| {
                let mut inquiry = Inquiry::new(&whole, 1.0, method, target, Vec::new());
                inquiry.pursue(1);
                inquiry.lasso().is_some_and(|lasso| dense::solve(&whole, None, &[lasso])[0].is_some())
            };
            (0..100).filter(solved).count()
        };
        let within = |tau: f64| move |point: &mut Target| point.least_l1_within(tau).map(drop);
        let (many, few) = (draw(25, 0.86), draw(200, 0.5).select(&(0..110).collect::<Vec<_>>()));
        for (points, tau) in [&many, &few].into_iter().flat_map(|points| [0.06, 0.002, 0.0].map(|tau| (points, tau))) {
            assert!(certified(points, &within(tau)) >= 98, "τ = {tau}");
            assert!(certified(points, &|point| point.lasso(tau / 4.0, Vec::new(), &[]).map(drop)) >= 98, "τ = {tau}");
        }
        assert_eq!(certified(&many.select(&(0..480).chain(100..480).collect::<Vec<_>>()), &within(0.06)), 0);
    }
}
