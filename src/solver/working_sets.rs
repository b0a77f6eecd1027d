//! The exact result for many points without touching most of them in double precision.
//!
//! Each point is solved on a working set of its largest correlations. The result is that of the
//! whole data if no other point reaches a threshold of Lemma 2.1. That is checked for a batch of
//! points in one blocked pass; any point that does reach one joins the set, and the round repeats.

use super::dictionary::{Dictionary, Whole, Working};
use super::inquiry::{Condition, Inquiry};
use super::screen::{Query, Screen};
use super::target::{Kind, Question};
use crate::base::linalg::{dot, length};

/// Points whose searches share a pass.
pub(crate) const BATCH: usize = 96;
/// The size of a first working set.
const START: usize = 20;
/// A point this close to a threshold joins too, so that ties are decided as on the whole data.
const TIE: f64 = 1e-8;
/// Below this share of ‖y‖², a threshold is too near rounding error for a residual to certify it.
const FAINT: f64 = 1e-7;

/// Answers each inquiry's questions until its method is done, or a support reaches `most` points.
///
/// A set serves all of a point's questions. Every round grows a set or answers a question, and a set past
/// a third of the data gives way to the whole, which bounds the loop.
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
                // As in basis pursuit, where residual and λ are both zero.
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

/// Each point with its largest correlations, or with the points whose weight is not 1, which a set must hold.
fn first_sets<'a, T>(whole: &'a Whole, screen: &Screen, inquiries: &[&mut Inquiry<T>]) -> Vec<Working<'a>> {
    let weighted = |inquiry: &Inquiry<T>| -> Vec<usize> {
        inquiry.lasso().iter().flat_map(|lasso| &lasso.weights).map(|entry| entry.0).collect()
    };
    // Cosines within three standard deviations of chance are not worth ranking. Any that matter join later.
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
    // A set may grow by half, so a dense support is reached in few rounds.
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
        // A full list may hide others behind it, so it joins as it is.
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
