//! Rebuilds a point from its neighbours, to show how well they explain it.

use crate::base::linalg::{add_scaled, dot, scale, to_unit_length};
use crate::pipeline::Job;
use crate::regression::Trace;
use crate::{Matrix, Method};

impl Job {
    /// The weighted sum of a point's neighbours in `given`, the points as they were before preparation.
    /// `auto`'s weights may be similarities, so its sum is scaled to fit the point.
    pub(crate) fn blend(&self, given: &Matrix, point: usize, trace: &Trace) -> Vec<f64> {
        // The neighbours, and then the point.
        let rows: Vec<usize> = trace.coefficients.iter().map(|entry| entry.0).chain([point]).collect();
        let (point, mut projected) = (rows.len() - 1, self.projection.apply(given, &rows).into_points());
        let divisor = |row: &mut [f64]| if self.options.normalizes() { to_unit_length(row) } else { 1.0 };
        let (divisors, given) = (projected.rows_mut().map(divisor).collect::<Vec<_>>(), given.dense(&rows));
        let mut sum = vec![0.0; given.dimension()];
        for (k, &(_, value)) in trace.coefficients.iter().enumerate().filter(|entry| divisors[entry.0] > 0.0) {
            add_scaled(&mut sum, value * divisors[point] / divisors[k], given.row(k));
        }
        let factor = dot(&sum, given.row(point)) / dot(&sum, &sum);
        if self.options.chosen_method() == Method::Auto && factor.is_finite() {
            scale(&mut sum, factor);
        }
        sum
    }
}
