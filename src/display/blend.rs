//! Rebuilds a point from its neighbours, to show how well they explain it.

use crate::base::linalg::{add_scaled, dot, scale};
use crate::pipeline::Job;
use crate::regression::Trace;
use crate::{Method, Points};

impl Job {
    /// The weighted sum of a point's neighbours in `given`, the points as they were before preparation.
    /// `auto`'s weights may be similarities, so its sum is scaled to fit the point.
    pub fn blend(&self, given: &Points, point: usize, trace: &Trace) -> Vec<f64> {
        let mut sum = vec![0.0; given.dimension()];
        for &(j, value) in &trace.coefficients {
            add_scaled(&mut sum, value * self.divisors()[point] / self.divisors()[j], given.row(j));
        }
        let factor = dot(&sum, given.row(point)) / dot(&sum, &sum);
        if self.method() == Method::Auto && factor.is_finite() {
            scale(&mut sum, factor);
        }
        sum
    }
}
