//! `ordered`: our answer to the paper's open question (Section VI, item III), whether a point's weights can be improved
//! by what is known about the other points.
//!
//! Step one is that of `reweighted`. Step two then solves the points one after another. A point's weights come from its
//! prior: an estimate of how likely each other point is to be its neighbour. That is fused from the latest coefficients
//! of the points around it, which are those of step two for solved points and of step one for the rest.

use super::walk::{Links, Order, Walk};
use super::{Fit, Sparse, penalty, weight};
use crate::base::error::Result;
use crate::base::linalg::{dot, length};
use crate::base::running::Running;
use crate::solver::{Answer, Solver, Target};

/// One point's turn in step two, with the weights that it got.
#[derive(Clone, Debug)]
pub(crate) struct Visit {
    pub(crate) point: usize,
    /// Every weight that is not listed is 1.
    pub(crate) weights: Sparse,
}

/// A finished run.
pub(crate) struct Walked {
    pub(crate) fits: Vec<Fit>,
    /// In the order in which they were made.
    pub(crate) visits: Vec<Visit>,
}

/// Runs step two for all points, given their step one in `fits`.
pub(super) fn second_steps(
    solver: &Solver,
    mut fits: Vec<Fit>,
    sigma: f64,
    epsilon: f64,
    order: Order,
    running: &Running,
) -> Result<Walked> {
    let mut links = Links::new(fits.iter().map(|fit| &fit.coefficients));
    let mut walk = Walk::new(&links, order);
    let mut visits = Vec::new();
    while let Some(points) = walk.next(&links) {
        running.go_on()?;
        running.report(visits.len() as f64 / fits.len() as f64);
        // The weights (1.4), with the fused prior p in place of |c~|. A point whose only neighbour is its own copy is
        // fully explained already, so it keeps its own prior.
        let visit = |&point: &usize| {
            let own = &fits[point].coefficients;
            let prior = if is_copy(solver, point, own) { own.clone() } else { links.fused_prior(point) };
            Visit { point, weights: prior.into_iter().map(|(j, p)| (j, weight(p, epsilon))).collect() }
        };
        let turn: Vec<Visit> = points.iter().map(visit).collect();
        // Step two (1.5), with the point's own λ. With c~ = 0 there is none, and the point has no neighbour.
        let solved = solver.solve_each(&points, &|target: &mut Target| {
            let Fit { coefficients, notes, .. } = &fits[target.point()];
            let first = Answer::given(coefficients.clone(), *notes);
            let Some(lambda) = penalty(sigma, coefficients) else { return Ok(Fit::of(&first, None)) };
            let weights = turn.iter().filter(|visit| visit.point == target.point()).flat_map(|visit| &visit.weights);
            let second = target.lasso(lambda, weights.copied().collect(), coefficients)?;
            Ok(Fit::of(second, Some(lambda)).after(&first))
        });
        for (&point, fit) in points.iter().zip(solved) {
            links.replace(point, &fit.coefficients);
            fits[point] = fit;
        }
        visits.extend(turn);
    }
    Ok(Walked { fits, visits })
}

fn is_copy(solver: &Solver, point: usize, first_step: &Sparse) -> bool {
    let &[(only, _)] = &first_step[..] else { return false };
    let [a, b] = [point, only].map(|i| solver.points().row(i));
    dot(a, b).abs() >= (1.0 - 1e-12) * length(a) * length(b)
}
