//! The points as a search sees them: each once, in an order that depends on the points alone.

use crate::Points;
use crate::base::linalg::{ascending, dot, largest_magnitude, scale};
use crate::base::random::{Random, Stream};

pub(super) struct Data {
    /// As prepared, in the input's order.
    pub(super) points: Points,
    /// What they were divided by, with 1 for the longest.
    lengths: Vec<f64>,
    /// The input's index of each distinct point.
    pub(super) order: Vec<usize>,
    /// The place in that order of each of the input's points. Copies share one.
    pub(super) positions: Vec<usize>,
}

impl Data {
    pub(super) fn new(points: Points, divisors: &[f64]) -> Self {
        let longest = largest_magnitude(divisors).max(f64::MIN_POSITIVE);
        let lengths: Vec<f64> = divisors.iter().map(|divisor| divisor.min(f64::MAX) / longest.min(f64::MAX)).collect();
        // Sorting along a fixed direction brings copies together, and blinds every seed and tie to the order of the rows.
        let mut direction = vec![0.0; points.dimension()];
        Random::new(0, Stream::Order).fill_normal(&mut direction);
        let keys: Vec<f64> = points.rows().zip(&lengths).map(|(row, length)| dot(row, &direction) + length).collect();
        let (mut order, mut positions) = (Vec::<usize>::new(), vec![0; points.count()]);
        for i in ascending(&keys) {
            if order.last().is_none_or(|&last| lengths[last] != lengths[i] || points.row(last) != points.row(i)) {
                order.push(i);
            }
            positions[i] = order.len() - 1;
        }
        Self { points, lengths, order, positions }
    }

    /// The input's indices of at most `most` distinct points.
    pub(super) fn sample(&self, most: usize) -> Vec<usize> {
        spread(&self.order, most)
    }

    /// Some of the points, at their own lengths.
    pub(super) fn unscaled(&self, chosen: &[usize]) -> Points {
        let mut points = self.points.select(chosen);
        points.rows_mut().zip(chosen).for_each(|(point, &i)| scale(point, self.lengths[i]));
        points
    }

    /// From one value for each distinct point to one for each of the input's.
    pub(super) fn for_input<T: Clone>(&self, values: &[T]) -> Vec<T> {
        self.positions.iter().map(|&position| values[position].clone()).collect()
    }

    /// The input's points whose place passes a test.
    pub(super) fn points_where(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.positions.len()).filter(|&i| test(self.positions[i])).collect()
    }
}

/// At most `most` of the items, evenly spaced.
pub(super) fn spread(items: &[usize], most: usize) -> Vec<usize> {
    let count = items.len().min(most);
    (0..count).map(|k| items[(k as u64 * items.len() as u64 / count as u64) as usize]).collect()
}
