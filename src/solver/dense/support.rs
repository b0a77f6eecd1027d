//! The support of the dense search, with the signs of its coefficients. It is improved by adding points whose
//! correlation exceeds their threshold.
//!
//! This is Lawson and Hanson's active-set method. The coefficients move towards the minimum of the objective on the
//! support. None may change sign: a member whose coefficient reaches zero on the way is removed.

use super::super::answer::Stop;
use super::super::dictionary::{Dictionary, Whole};
use super::super::factor::Factor;
use super::super::lasso::Lasso;
use super::panel::{Panel, WIDTH};
use crate::Points;
use crate::base::linalg::{add_scaled, dot, first_largest, subtract_each, wide};

/// A candidate counts as linearly dependent on the members if its squared distance from their span is below this share
/// of its squared length. It then replaces a member instead of joining them.
const DEPENDENT: f64 = 1e-11;

pub(super) struct Support<'a> {
    pub(super) whole: &'a Whole,
    pub(super) lasso: &'a Lasso,
    factor: Factor,
    pub(super) members: Vec<usize>,
    /// Each member's weight times the sign of its coefficient: h in [`Factor`].
    pub(super) sides: Vec<f64>,
    /// Each member's coefficient, c_A.
    pub(super) values: Vec<f64>,
    /// The lower limit on λ in the present stage. Lowering it step by step lets the support grow gradually.
    pub(super) floor: f64,
    /// The lowest value that `floor` may take.
    pub(super) least: f64,
    /// Scratch space for a row of L, a solution or a direction.
    room: Vec<f64>,
}

impl<'a> Support<'a> {
    /// Starts from the points of the LASSO's guess, and minimises over them. `None` if they are linearly dependent.
    pub(super) fn new(whole: &'a Whole, lasso: &'a Lasso, least: f64, panel: &mut Panel) -> Option<Self> {
        let length = whole.lengths()[lasso.target];
        let (members, sides, values, room) = Default::default();
        let mut support = Self {
            whole,
            lasso,
            factor: Factor::new(length * length),
            members,
            sides,
            values,
            floor: least.max(lasso.start.lambda),
            least,
            room,
        };
        for entries in lasso.start.coefficients.chunks(WIDTH) {
            support.fill(panel, &entries.iter().map(|entry| entry.0).collect::<Vec<_>>());
            for (lane, &(j, value)) in entries.iter().enumerate() {
                support.add(panel, lane, support.weight(j).copysign(value), value)?;
            }
        }
        support.settle(None);
        Some(support)
    }

    pub(super) fn weight(&self, point: usize) -> f64 {
        let weights = &self.lasso.weights;
        weights.binary_search_by_key(&point, |entry| entry.0).map_or(1.0, |k| weights[k].1)
    }

    /// The final λ. When the LASSO stops at a residual, this is the λ at which the present support would reach it.
    pub(super) fn goal(&self) -> f64 {
        match self.lasso.stop {
            Stop::Penalty(lambda) => lambda,
            Stop::Residual(_) if self.members.is_empty() => 0.0,
            Stop::Residual(tau) => self.factor.penalty_for(tau),
        }
    }

    pub(super) fn lambda(&self) -> f64 {
        self.goal().max(self.floor)
    }

    /// Writes c_A(λ) = L⁻ᵀ(L⁻¹Y_Aᵀy − λL⁻¹h).
    pub(super) fn solve(&self, lambda: f64, values: &mut Vec<f64>) {
        values.clear();
        values.extend(self.factor.forward.iter().map(|[fit, slope]| fit - lambda * slope));
        self.factor.substitute_back(values);
    }

    /// Whether the members span the whole space. Then z = λY_A d, so correlations and thresholds shrink together, and
    /// no other point will enter at a lower λ.
    pub(super) fn spans(&self) -> bool {
        self.members.len() == self.whole.dimension() && self.lasso.ridge == 0.0
    }

    /// Whether least squares leaves only rounding error.
    pub(super) fn explains_exactly(&self) -> bool {
        self.factor.least_squares_energy() < self.least
    }

    /// The residual z = y − Yc, which is the solution of the dual problem.
    pub(super) fn dual(&self) -> Vec<f64> {
        self.combine(&self.whole.points)
    }

    /// Computes y − Yc with row j of `rows` in place of y_j. The points give z, and the Gram matrix gives Yᵀz.
    pub(super) fn combine(&self, rows: &Points) -> Vec<f64> {
        let (mut sum, mut factors) = (rows.row(self.lasso.target).to_vec(), self.values.clone());
        if self.spans() {
            // Use z = λY_A d here, since the subtraction y − Yc would lose every digit as λ nears 0.
            let lambda = self.lambda();
            sum.fill(0.0);
            factors = self.factor.forward.iter().map(|pair| -lambda * pair[1]).collect();
            self.factor.substitute_back(&mut factors);
        }
        wide(
            #[inline(always)]
            || subtract_each(&mut sum, &factors, |k| rows.row(self.members[k])),
        );
        sum
    }

    /// Adds those of the candidates (at most [`WIDTH`]) whose correlation exceeds their threshold, and minimises again.
    pub(super) fn consider(&mut self, panel: &mut Panel, candidates: &[usize]) -> Option<()> {
        if !candidates.is_empty() {
            self.take_from(panel, candidates)?;
        }
        self.settle(None);
        Some(())
    }

    fn fill(&self, panel: &mut Panel, candidates: &[usize]) {
        panel.fill(self.lasso.target, candidates, &self.members, &self.factor);
    }

    /// Adds candidates, the most correlated first. At least every second turn uses one up, so the loop ends.
    fn take_from(&mut self, panel: &mut Panel, candidates: &[usize]) -> Option<()> {
        self.fill(panel, candidates);
        let mut weights = [f64::INFINITY; WIDTH];
        weights.iter_mut().zip(candidates).for_each(|(weight, &j)| *weight = self.weight(j));
        let mut settled = false;
        loop {
            let (lambda, share) = (self.lambda(), if self.spans() { 0.0 } else { 1.0 });
            let correlation = |lane: usize| share * panel.correlations[lane] + lambda * panel.slopes[lane];
            let lane = first_largest((0..WIDTH).map(|lane| correlation(lane).abs() / weights[lane]));
            let passes = correlation(lane).abs() / weights[lane] > lambda;
            if !passes {
                return Some(());
            }
            let side = weights[lane].copysign(correlation(lane));
            if self.add(panel, lane, side, 0.0).is_some() {
                settled = false;
            } else if settled {
                self.exchange(panel, lane, side)?;
                settled = false;
            } else {
                self.settle(Some(panel));
                settled = true;
                continue;
            }
            weights[lane] = f64::INFINITY;
        }
    }

    /// Makes a candidate a member, unless it depends on the members.
    fn add(&mut self, panel: &mut Panel, lane: usize, side: f64, value: f64) -> Option<()> {
        let j = panel.points[lane];
        panel.row_of(lane, &mut self.room);
        let energy = self.whole.lengths()[j] * self.whole.lengths()[j] + self.lasso.ridge;
        let remainder = energy - dot(&self.room, &self.room);
        (remainder > DEPENDENT * energy && !self.spans()).then_some(())?;
        let pivot = remainder.sqrt();
        self.factor.push(&self.room, pivot, [panel.correlations[lane] / pivot, (side - panel.slopes[lane]) / pivot]);
        self.members.push(j);
        self.sides.push(side);
        self.values.push(value);
        panel.extend(j, &self.factor);
        Some(())
    }

    /// Adds a candidate that is a combination of the members, y_j = Y_A x. Its coefficient grows and theirs change so
    /// that the residual stays the same, until one of theirs reaches zero and that member leaves.
    fn exchange(&mut self, panel: &mut Panel, lane: usize, side: f64) -> Option<()> {
        panel.row_of(lane, &mut self.room);
        self.factor.substitute_back(&mut self.room);
        self.room.iter_mut().for_each(|x| *x *= -side.signum());
        let distance = self.advance(Some(panel))?;
        self.add(panel, lane, side, distance.copysign(side))
    }

    /// Moves the coefficients to the minimum of the objective on the support, dropping any that reach zero on the way.
    /// Every turn but the last drops a member, so the loop ends.
    fn settle(&mut self, mut panel: Option<&mut Panel>) {
        loop {
            let mut direction = std::mem::take(&mut self.room);
            self.solve(self.lambda(), &mut direction);
            self.room = direction;
            if self.room.iter().zip(&self.sides).all(|(value, side)| value * side >= 0.0) {
                return self.values.clone_from(&self.room);
            }
            self.room.iter_mut().zip(&self.values).for_each(|(x, value)| *x -= value);
            if self.advance(panel.as_deref_mut()).is_none() {
                return;
            }
        }
    }

    /// Moves along the direction in `room` until a coefficient is zero, drops that member, and returns the distance.
    fn advance(&mut self, panel: Option<&mut Panel>) -> Option<f64> {
        let (mut distance, mut leaving) = (f64::INFINITY, None);
        for (k, ((value, change), side)) in self.values.iter().zip(&self.room).zip(&self.sides).enumerate() {
            if change * side < 0.0 && value.abs() < distance * change.abs() {
                (distance, leaving) = ((value / change).abs(), Some(k));
            }
        }
        let position = leaving?;
        add_scaled(&mut self.values, distance, &self.room);
        self.members.remove(position);
        self.sides.remove(position);
        self.values.remove(position);
        match panel {
            Some(panel) => panel.remove(position, &mut self.factor),
            None => self.factor.remove(position, |_, _| {}),
        }
        Some(distance)
    }
}
