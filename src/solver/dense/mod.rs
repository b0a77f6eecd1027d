//! A quicker way to solve a LASSO whose support has dozens of points.
//!
//! The path needs one pass over the data for every point that enters or leaves. Here λ falls in large stages, and each
//! pass finds several candidates that may enter together. The search starts from the guess that comes with the LASSO,
//! or from where the path gave up.
//!
//! A result is accepted ("certified") only if it meets the optimality conditions (Lemma 2.1) with a clear margin. The
//! solution is then unique, so the path would have given the same one. Ties and near ties fail this test, and are left
//! to the path, which has a rule for them.

mod candidates;
mod least_squares;
mod margins;
mod panel;
mod support;

use super::answer::{Answer, Notes};
use super::dictionary::{Dictionary, Whole};
use super::lasso::{Lasso, MOST_RIDGED};
use super::screen::Screen;
use crate::base::linalg::{add_scaled, dot, length};
use crate::base::sparse::{Sparse, sort_by_point};
use margins::{EXACT, ROOM, SLIGHT, STAGE};
use panel::Panel;
use std::ops::ControlFlow::{self, Break, Continue};
use support::Support;

/// The least λ that is tried, as a share of ‖y‖².
const LEAST: f64 = 1e-14;
/// The number of LASSOs that share each pass over the data. Their Cholesky factors should fit in the cache together.
const TOGETHER: usize = 16;

/// For each LASSO its solution, or `None` if that cannot be certified.
pub(super) fn solve(whole: &Whole, screen: Option<&Screen>, lassos: &[&Lasso]) -> Vec<Option<Answer>> {
    let mut solutions: Vec<Option<Answer>> = lassos.iter().map(|_| None).collect();
    let (mut waiting, mut panel) = (0..lassos.len(), Panel::new(whole));
    let mut open: Vec<(usize, Support)> = Vec::new();
    // A limit on the rounds. It takes about a hundred stages to reach the least λ.
    let largest = |lasso: &Lasso| whole.size().min(if lasso.ridge > 0.0 { MOST_RIDGED } else { whole.dimension() });
    let mut rounds_left: Vec<usize> = lassos.iter().map(|lasso| 200 + 2 * largest(lasso)).collect();
    loop {
        let start = |slot: usize| {
            let length = whole.lengths()[lassos[slot].target];
            Some((slot, Support::new(whole, lassos[slot], LEAST * length * length, &mut panel)?))
        };
        open.extend(waiting.by_ref().filter_map(start).take(TOGETHER - open.len()));
        if open.is_empty() {
            return solutions;
        }
        let supports: Vec<&Support> = open.iter().map(|entry| &entry.1).collect();
        let mut found = candidates::find(screen, &supports).into_iter();
        open.retain_mut(|(slot, support)| {
            rounds_left[*slot] -= 1;
            match round(support, &mut panel, &found.next().unwrap_or_default()) {
                Continue(()) => rounds_left[*slot] > 0,
                Break(solution) => {
                    solutions[*slot] = solution;
                    false
                }
            }
        });
    }
}

/// One round: ends the search if it is solved or hopeless, or else lowers λ by a stage and tries to add the candidates,
/// which come best first.
fn round(support: &mut Support, panel: &mut Panel, candidates: &Sparse) -> ControlFlow<Option<Answer>> {
    // This shortcut needs a matrix inverse, which is worth its cost only once the support is large.
    if 3 * support.members.len() > support.whole.size()
        && support.lasso.ridge == 0.0
        && let Some(solution) = least_squares::solve(support.whole, support.lasso)
    {
        return Break(Some(solution));
    }
    if support.lasso.ridge > 0.0 && support.members.len() >= MOST_RIDGED {
        let coefficients = support.members.iter().copied().zip(support.values.iter().copied()).collect();
        return Break(Some(Answer::given(coefficients, Notes::default())));
    }
    let highest = candidates.first().map_or(0.0, |candidate| candidate.1);
    let (lambda, goal) = (support.lambda(), support.goal());
    let (optimal, passed) = (highest <= (1.0 - ROOM) * lambda, highest > (1.0 + EXACT) * lambda);
    if optimal
        && (lambda == goal || support.spans())
        && let Some(solution) = certify(support)
    {
        return Break(Some(solution));
    }
    let last = lambda == goal || lambda <= support.least;
    // An exact fit at λ = 0 with fewer points than dimensions has many dual solutions, so it cannot be certified.
    let degenerate = goal == 0.0 && !support.spans() && support.explains_exactly();
    if !passed && (last || degenerate) {
        return Break(None);
    }
    support.floor = if last { support.least } else { support.least.max(STAGE * lambda) };
    support
        .consider(panel, &candidates.iter().map(|candidate| candidate.0).collect::<Vec<_>>())
        .map_or(Break(None), Continue)
}

/// The solution at the final λ, if the members' correlations equal their thresholds and their coefficients have the
/// right signs. The correlations are computed from the points, so that rounding errors in the factor cannot hide a
/// fault.
fn certify(support: &Support) -> Option<Answer> {
    let (whole, target) = (support.whole, support.lasso.target);
    let (lambda, goal, scale) = (support.lambda(), support.goal(), whole.lengths()[target]);
    let (dual, mut values) = (support.dual(), Vec::new());
    support.solve(goal, &mut values);
    let holds = |((&j, side), value): ((&usize, &f64), &f64)| {
        (dot(whole.points.row(j), &dual) - support.lasso.ridge * value - lambda * side).abs() < EXACT * lambda
            && value * side.signum() * whole.lengths()[j] > SLIGHT * scale
    };
    support.members.iter().zip(&support.sides).zip(&values).all(holds).then_some(())?;
    let mut coefficients: Sparse = support.members.iter().copied().zip(values).collect();
    sort_by_point(&mut coefficients);
    if support.spans() {
        let mut gap = whole.residual(target, &coefficients);
        add_scaled(&mut gap, -goal / lambda, &dual);
        (length(&gap) < EXACT * scale).then_some(())?;
    }
    Some(Answer { coefficients, lambda: goal, notes: Notes::default() })
}
