//! Solves large data sets exactly, while computing few of the inner products in double precision.
//!
//! Each point is first regressed on a working set: the few points that are most correlated with it. That solution is
//! right for the whole data if no other point's correlation with the residual reaches its threshold (Lemma 2.1).
//! Screening checks this for a batch of points in one pass. Any point that fails the check joins the set, and the
//! regression is repeated.

use super::dictionary::{Dictionary, Whole, Working};
use super::inquiry::{Condition, Inquiry};
use super::screen::{Query, Screen};
use super::target::{Kind, Question};
use crate::base::linalg::{dot, length};

/// The number of points that share each screening pass.
pub(crate) const BATCH: usize = 96;
/// The size of a first working set.
const START: usize = 20;
/// A point within this share of its threshold joins the set too, so that ties are broken as on the whole data.
const TIE: f64 = 1e-8;
/// A threshold below this share of ‖y‖² is too near rounding error to be checked against a tiny residual.
const FAINT: f64 = 1e-7;

/// Answers each inquiry's questions until its method is done, or a support reaches `most` points.
///
/// A point keeps one working set for all its questions. The loop ends, because every round grows a set or answers a
/// question, and a point whose set exceeds a third of the data is solved on the whole data instead.
pub(super) fn solve<T>(whole: &Whole, screen: &Screen, mut inquiries: Vec<&mut Inquiry<T>>, most: usize) {
    inquiries.retain(|inquiry| inquiry.state.is_err());
    let sets = first_sets(whole, screen, &inquiries);
    let mut open: Vec<_> = inquiries.into_iter().zip(sets).collect();
    while !open.is_empty() {
        let (mut checks, mut answers) = (Vec::new(), Vec::new());
        let mut on_whole = vec![false; open.len()];
        for (k, (inquiry, working)) in open.iter_mut().enumerate() {
            let (mut conditions, scale) = (Vec::new(), whole.lengths()[inquiry.target]);
            answers.push(inquiry.attempt(working, most, Some(&mut conditions)));
            for condition in conditions.into_iter().filter(|_| scale > 0.0) {
                let vector = whole.residual(inquiry.target, &condition.coefficients);
                // If threshold and residual are both nearly zero, as at σ = 0, the check means nothing. Use all points.
                on_whole[k] |= condition.threshold < FAINT * scale * scale && length(&vector) < 1e-4 * scale;
                checks.push((k, vector, condition));
            }
        }
        checks.retain(|check| !on_whole[check.0]);
        let joining = check(whole, screen, &open.iter().map(|entry| &entry.1).collect::<Vec<_>>(), &checks);
        let mut outcomes = answers.into_iter().zip(joining).zip(on_whole);
        open.retain_mut(|(inquiry, working)| {
            let Some(((Some(answer), joining), on_whole)) = outcomes.next() else { return false };
            working.extend(&joining);
            if on_whole || 3 * working.size() > whole.size() {
                inquiry.restart();
                inquiry.pursue(most);
                return false;
            }
            if joining.is_empty() {
                inquiry.accept(answer);
            }
            inquiry.state.is_err()
        });
    }
}

/// Each target's first working set: the points whose weight is not 1, which a set must hold, or if there are none the
/// points most correlated with the target.
fn first_sets<'a, T>(whole: &'a Whole, screen: &Screen, inquiries: &[&mut Inquiry<T>]) -> Vec<Working<'a>> {
    let weighted = |inquiry: &Inquiry<T>| -> Vec<usize> {
        inquiry.lasso().iter().flat_map(|lasso| &lasso.weights).map(|entry| entry.0).collect()
    };
    // Skip cosines within three standard deviations of those between random directions. If such a point matters, the
    // check adds it later.
    let chance = (3.0 / (whole.dimension() as f64).sqrt()).min(0.5);
    let queries = inquiries.iter().filter(|inquiry| weighted(inquiry).is_empty()).map(|inquiry| {
        let nearest = if let Err(Question(Kind::Choice(choice))) = &inquiry.state { choice.nearest() } else { None };
        let (most, cosine) = nearest.map_or((START, chance), |count| (count + 8, 0.0));
        Query {
            vector: whole.points.row(inquiry.target),
            threshold: cosine * whole.lengths()[inquiry.target] * whole.shortest,
            most,
            known: std::slice::from_ref(&inquiry.target),
        }
    });
    let mut found = screen.search(&queries.collect::<Vec<_>>()).into_iter();
    let set = |inquiry: &&mut Inquiry<T>| {
        let (mut working, mut members) = (Working::new(whole), weighted(inquiry));
        if members.is_empty() {
            members = found.next().unwrap_or_default();
        }
        members.push(inquiry.target);
        working.extend(&members);
        working
    };
    inquiries.iter().map(set).collect()
}

/// For each set, the points that must join it: none if it is optimal.
fn check(
    whole: &Whole,
    screen: &Screen,
    sets: &[&Working],
    checks: &[(usize, Vec<f64>, Condition)],
) -> Vec<Vec<usize>> {
    let threshold = |condition: &Condition, length: f64| {
        (1.0 - TIE) * condition.threshold * if condition.per_length { length } else { 1.0 }
    };
    // A set may grow by half in each round, so that even a large support takes few rounds.
    let most = |k: usize| START.max(sets[k].size() / 2);
    let queries: Vec<Query> = checks
        .iter()
        .map(|(k, vector, condition)| Query {
            vector,
            threshold: threshold(condition, whole.shortest),
            most: most(*k),
            known: &sets[*k].sorted,
        })
        .collect();
    let mut joining = vec![Vec::new(); sets.len()];
    for ((k, vector, condition), candidates) in checks.iter().zip(screen.search(&queries)) {
        let reaches = |&j: &usize| dot(whole.points.row(j), vector).abs() >= threshold(condition, whole.lengths()[j]);
        // A full list may have cut off points that do reach the threshold, so it cannot prove the set optimal. It all
        // joins.
        if candidates.len() == most(*k) || candidates.iter().any(reaches) {
            joining[*k].extend(candidates);
        }
    }
    for points in &mut joining {
        points.sort_unstable();
        points.dedup();
    }
    joining
}
