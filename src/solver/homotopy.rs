//! Solves the weighted LASSO, min λ Σ w_j |c_j| + ½‖y − Yc‖², by following its solution as λ falls (the homotopy method
//! of Osborne, Presnell and Turlach, also known as LARS with drops).
//!
//! The solution is linear in λ between knots. At each knot there is an event: one point enters or leaves the support.
//! Points outside the support are never given a value, so zeros are exact.
//!
//! If events tie, they are taken one at a time, lowest index first. That is Murty's least-index rule for linear
//! complementarity problems, so the path cannot cycle, and needs no random jitter.

use super::active_set::ActiveSet;
use super::answer::Stop;
use super::dictionary::Dictionary;
use super::lifted;
use crate::base::linalg::{first_largest, wide};
use crate::base::sparse::{Sparse, sort_by_point};

/// Correlations below this share of ‖y‖‖y_j‖ are rounding error, and start no event.
pub(crate) const ROUNDING: f64 = 1e-12;
/// A term c_j y_j shorter than this share of ‖y‖ is dropped. Its coefficient reaches zero just where the path stops.
const VANISHED: f64 = 1e-10;
/// Two values of λ whose relative difference is below this count as a tie.
const TIE: f64 = 1e-11;

/// The search for the next event tests this many points at once.
const BLOCK: usize = 32;

#[derive(Clone, Copy)]
enum Change {
    Enter,
    Leave { position: usize },
}

#[derive(Clone, Copy)]
struct Event {
    lambda: f64,
    point: usize,
    change: Change,
    tied: bool,
}

pub(super) struct Path<'a> {
    active: ActiveSet<'a>,
    target_length: f64,
    /// Each point's weight w_j, but infinite if it cannot enter now: if it is the target, a member, or in `parked`.
    barriers: Vec<f64>,
    /// Each member's weight times the sign of its coefficient.
    sides: Vec<f64>,
    /// Points that were due to enter but are linearly dependent on the members, with their weights. Until a member
    /// leaves, their correlations shrink in proportion to λ, so they never exceed their thresholds and can be ignored.
    parked: Vec<(usize, f64)>,
    /// For each member, u and d in c(λ) = u − λd, which holds until the next knot.
    segment: Vec<[f64; 2]>,
    steps_left: usize,
    /// The present λ.
    pub(super) lambda: f64,
    /// Whether a tie had to be broken by the order of the input.
    pub(super) tied: bool,
    /// Whether the bound on steps ended the path early.
    pub(super) exhausted: bool,
}

impl<'a> Path<'a> {
    /// The start of the path that explains the dictionary's point `target` by the others.
    /// Every weight that is not listed is 1.
    pub(super) fn new(dictionary: &'a dyn Dictionary, target: usize, weights: &[(usize, f64)]) -> Self {
        let mut barriers = vec![1.0; dictionary.size()];
        weights.iter().for_each(|&(j, weight)| barriers[dictionary.position(j)] = weight);
        let target = dictionary.position(target);
        barriers[target] = f64::INFINITY;
        let mut path = Self {
            active: ActiveSet::new(dictionary, target),
            target_length: dictionary.lengths()[target],
            barriers,
            sides: Vec::with_capacity(12),
            parked: Vec::new(),
            segment: Vec::with_capacity(12),
            // A generous limit: a path takes a few steps for each member, and one for each dependent point.
            steps_left: 200 + 50 * dictionary.size().min(dictionary.dimension()) + 2 * dictionary.size(),
            lambda: f64::INFINITY,
            tied: false,
            exhausted: false,
        };
        if dictionary.height().is_some() {
            path.open();
        }
        path
    }

    /// On lifted points, all those of the least weight tie at the start. The ones that enter are those of their best
    /// combination without negative coefficients, which we find by Lawson and Hanson's method.
    fn open(&mut self) {
        let lengths = self.active.dictionary.lengths();
        let starts: Vec<f64> = self.active.correlations.iter().zip(&self.barriers).map(|(p, w)| p / w).collect();
        let highest = starts[first_largest(starts.iter().copied())];
        let tied: Vec<usize> = (0..starts.len()).filter(|&j| starts[j] >= highest * (1.0 - TIE)).collect();
        let event = |point: usize, change: Change| Event { lambda: highest, point, change, tied: false };
        let mut values: Vec<f64> = Vec::new();
        for _ in 0..self.steps_left {
            let pull =
                |&j: &usize| if self.barriers[j].is_finite() { self.active.correlations[j] / lengths[j] } else { 0.0 };
            let best = tied[first_largest(tied.iter().map(pull))];
            if pull(&best) <= ROUNDING * self.target_length {
                break;
            }
            self.apply(event(best, Change::Enter));
            values.resize(self.sides.len(), 0.0);
            // The values move towards least squares. A member whose value reaches zero on the way leaves.
            loop {
                let share = |k: usize| values[k] / (values[k] - self.segment[k][0]);
                let falling = (0..values.len()).filter(|&k| self.segment[k][0] < 0.0);
                let leaving = falling.min_by(|&a, &b| share(a).total_cmp(&share(b)));
                let step = leaving.map_or(1.0, share);
                values.iter_mut().zip(&self.segment).for_each(|(value, [fit, _])| *value += step * (fit - *value));
                let Some(position) = leaving else { break };
                values.remove(position);
                self.apply(event(self.active.members[position], Change::Leave { position }));
            }
        }
        // At the very start every coefficient is zero, and their proportions are lost.
        self.lambda = highest * (1.0 - 1e-4);
    }

    /// Follows the path down to `stop`, and returns true. It gives up and returns false if the support reaches `most`
    /// points first, unless there has been a tie, which only the path can resolve.
    pub(super) fn descend(&mut self, stop: Stop, most: usize) -> bool {
        while self.sides.len() < most || self.tied {
            if !self.step(stop) {
                return true;
            }
        }
        false
    }

    /// Moves to the next knot, or returns false if `stop` comes first.
    pub(super) fn step(&mut self, stop: Stop) -> bool {
        let event = wide(
            #[inline(always)]
            || self.next_event(),
        );
        let knot = event.map_or(0.0, |event| event.lambda);
        let end = self.end_of_segment(stop, knot);
        let Some(event) = event.filter(|_| knot > end) else {
            self.lambda = end.min(self.lambda);
            return false;
        };
        self.lambda = knot;
        if self.steps_left == 0 {
            self.exhausted = true;
            return false;
        }
        self.steps_left -= 1;
        self.apply(event);
        true
    }

    /// The λ at which `stop` would be reached if there were no further knot.
    fn end_of_segment(&self, stop: Stop, knot: f64) -> f64 {
        if let Some(height) = self.active.dictionary.height() {
            return lifted::end_of_segment(&self.active.factor, height, stop, knot);
        }
        match stop {
            Stop::Penalty(lambda) => lambda,
            Stop::Residual(tau) if self.segment.is_empty() => {
                if self.target_length <= tau {
                    knot
                } else {
                    0.0
                }
            }
            Stop::Residual(tau) => self.active.factor.penalty_for(tau),
        }
    }

    /// The next event: the highest λ at which a point's correlation reaches its threshold, or a coefficient reaches
    /// zero.
    #[inline(always)]
    fn next_event(&self) -> Option<Event> {
        let lengths = self.active.dictionary.lengths();
        let rounding = ROUNDING * self.target_length;
        let mut best = None;
        let mut bar = 0.0;
        let (correlations, slopes) = (&self.active.correlations[..], &self.active.slopes[..]);
        // |p + λa| meets λw at λ = |p| / (w − a·sign p).
        let closing = |correlation: f64, slope: f64, weight: f64| weight - slope * 1f64.copysign(correlation);
        for start in (0..lengths.len()).step_by(BLOCK) {
            let block = start..lengths.len().min(start + BLOCK);
            // Most blocks hold no point that beats the best so far. This test rules them out without a branch for each
            // point.
            let constraints =
                correlations[block.clone()].iter().zip(&slopes[block.clone()]).zip(&self.barriers[block.clone()]);
            if !constraints.fold(false, |any, ((&p, &a), &w)| any | (p.abs() > bar * closing(p, a, w))) {
                continue;
            }
            for j in block {
                let (size, closing) = (correlations[j].abs(), closing(correlations[j], slopes[j], self.barriers[j]));
                if size > bar * closing && size > rounding * lengths[j] {
                    let lambda = if closing > 0.0 { size / closing } else { self.lambda };
                    bar = self.compete(&mut best, lambda, j, Change::Enter) * (1.0 - TIE);
                }
            }
        }
        for (position, (&[fit, slope], &side)) in self.segment.iter().zip(&self.sides).enumerate() {
            let j = self.active.members[position];
            if -fit * side.signum() * lengths[j] > rounding {
                let lambda = if slope * side < 0.0 { fit / slope } else { self.lambda };
                self.compete(&mut best, lambda, j, Change::Leave { position });
            }
        }
        best
    }

    /// Keeps in `best` whichever event comes first as λ falls, and returns its λ.
    fn compete(&self, best: &mut Option<Event>, lambda: f64, point: usize, change: Change) -> f64 {
        let mut event = Event { lambda: lambda.min(self.lambda), point, change, tied: false };
        if let Some(rival) = *best {
            if rival.lambda * (1.0 - TIE) > event.lambda {
                event = rival;
            } else if event.lambda * (1.0 - TIE) <= rival.lambda {
                event = Event { tied: true, ..if self.is_earlier(rival.point, point) { rival } else { event } };
            }
        }
        best.insert(event).lambda
    }

    /// Compares two positions by their points' order in the data, since a working set's own order is arbitrary.
    fn is_earlier(&self, first: usize, second: usize) -> bool {
        self.active.dictionary.point(first) < self.active.dictionary.point(second)
    }

    fn apply(&mut self, event: Event) {
        let j = event.point;
        self.tied |= event.tied;
        match event.change {
            Change::Enter => {
                let weight = std::mem::replace(&mut self.barriers[j], f64::INFINITY);
                let side = weight.copysign(self.active.correlations[j]);
                if self.active.add(j, side) {
                    self.sides.push(side);
                } else {
                    self.parked.push((j, weight));
                }
            }
            Change::Leave { position } => {
                self.active.remove(position);
                self.barriers[j] = self.sides.remove(position).abs();
                self.parked.drain(..).for_each(|(j, weight)| self.barriers[j] = weight);
            }
        }
        self.active.factor.solve(&mut self.segment);
    }

    /// The solution at the present λ, by ascending index.
    pub(super) fn coefficients(&self) -> Sparse {
        let lengths = self.active.dictionary.lengths();
        let members = self.active.members.iter().zip(&self.segment).zip(&self.sides);
        let mut coefficients: Sparse = members
            .filter_map(|((&j, &[fit, slope]), side)| {
                let value = fit - self.lambda * slope;
                (value * side.signum() * lengths[j] > VANISHED * self.target_length)
                    .then(|| (self.active.dictionary.point(j), value))
            })
            .collect();
        sort_by_point(&mut coefficients);
        coefficients
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::dictionary::Whole;
    use crate::{Model, generate};

    #[test]
    fn the_bound_on_steps_is_reported_and_leaves_the_solution_of_a_higher_lambda() {
        let dictionary = Whole::new(generate(&Model::default()).unwrap().points, true);
        let start = || Path::new(&dictionary, 0, &[]);
        let mut cut_short = Path { steps_left: 3, ..start() };
        cut_short.descend(Stop::Penalty(1e-4), usize::MAX);
        assert!(cut_short.exhausted && cut_short.lambda > 1e-4);
        let mut whole = start();
        whole.descend(Stop::Penalty(cut_short.lambda), usize::MAX);
        assert!(!whole.exhausted);
        assert_eq!(whole.coefficients(), cut_short.coefficients());
    }
}
