//! Solves a point that has many exact copies once for all of them.
//!
//! Every copy ties with every other, which makes each regression as slow as it can be. But ties go to the earlier point.
//! So the last copy's regression uses only the first few copies, and is then also that of every copy after those.

use super::{Fit, Rule};
use crate::Points;
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

/// Fewer copies than this are solved one by one.
const MANY: usize = 32;

pub(super) struct Copies {
    /// For each point that has many copies, the last of them. The first two are left out, since they have other copies to
    /// tie with than the rest.
    last: HashMap<usize, usize>,
    solved: Mutex<Vec<(usize, Rule, Fit)>>,
}

impl Copies {
    pub(super) fn new(points: &Points) -> Self {
        let bits = |i: usize| points.row(i).iter().map(|x| x.to_bits());
        let mut order: Vec<usize> = (0..points.count()).collect();
        order.sort_by(|&a, &b| bits(a).cmp(bits(b)));
        let sets = order.chunk_by(|&a, &b| bits(a).eq(bits(b))).filter(|set| set.len() >= MANY);
        Self {
            last: sets.flat_map(|set| set[2..].iter().map(|&i| (i, set[set.len() - 1]))).collect(),
            solved: Mutex::default(),
        }
    }

    /// The regression of point `i`, if it is that of its last copy. `solve` does the regression of one point.
    pub(super) fn fit(&self, i: usize, rule: &Rule, solve: impl Fn(usize) -> Fit) -> Option<Fit> {
        let last = *self.last.get(&i)?;
        let mut solved = self.solved.lock().unwrap_or_else(PoisonError::into_inner);
        let known = solved.iter().position(|own| own.0 == last && own.1 == *rule);
        let place = known.unwrap_or_else(|| {
            solved.push((last, rule.clone(), solve(last)));
            solved.len() - 1
        });
        let fit = &solved[place].2;
        let mut used = fit.first_step.iter().chain(&fit.coefficients).map(|entry| entry.0);
        used.all(|j| j < i || self.last.get(&j) != Some(&last)).then(|| fit.clone())
    }
}
