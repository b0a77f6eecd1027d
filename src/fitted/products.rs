//! The kernel of placing points: their largest inner products with the exemplars.
//!
//! Each product is summed in the order of the coordinates. Saved models depend on those bits.

use crate::Points;
use crate::base::matrix::all;

/// A saved model places in double precision, for good. While it is being fitted, single is enough.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Precision {
    Single,
    Double,
}

/// This many points share each pass over the exemplars.
const BAND: usize = 64;

/// For each point the `count` others with which it has the largest products, or largest magnitudes of them, from the
/// largest down. Among equals the earlier comes first.
pub(super) fn largest_products(
    points: &Points,
    others: &Points,
    count: usize,
    magnitudes: bool,
) -> Vec<Vec<(usize, f64)>> {
    let (columns, mut found) = (others.transposed(), Vec::with_capacity(points.count()));
    for band in all(points.count()).chunks(BAND) {
        let mut products = points.select(band).times(&columns);
        products.values_mut().iter_mut().filter(|_| magnitudes).for_each(|x| *x = x.abs());
        found.extend(products.rows().map(|own| largest(own, count)));
    }
    found
}

fn largest(values: &[f64], count: usize) -> Vec<(usize, f64)> {
    // The largest of every sixteenth value gives a bound that most values miss, in whatever order they come.
    let mut tops = [f64::NEG_INFINITY; 16];
    for chunk in values.as_chunks::<16>().0 {
        for k in 0..16 {
            tops[k] = if chunk[k] > tops[k] { chunk[k] } else { tops[k] };
        }
    }
    tops.sort_unstable_by(|a, b| b.total_cmp(a));
    let (bound, mut best) = (tops.get(count - 1).copied().unwrap_or(f64::NEG_INFINITY), Vec::with_capacity(count + 1));
    for (j, &value) in values.iter().enumerate() {
        if value >= bound {
            best.insert(best.partition_point(|other: &(usize, f64)| other.1 >= value), (j, value));
            best.truncate(count);
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::{Random, Stream};

    #[test]
    fn it_agrees_with_the_obvious_loop() {
        let mut random = Random::new(1, Stream::Noise);
        for (count, others, dimension, magnitudes) in [(1, 3, 1, false), (37, 101, 7, true), (70, 40, 2, false)] {
            // Small whole numbers tie often.
            let mut draw = |count| Points::from_fn(count, dimension, |_, _| random.below(7) as f64 - 3.0);
            let (points, others) = (draw(count), draw(others));
            for (point, found) in points.rows().zip(largest_products(&points, &others, 10, magnitudes)) {
                let product = |other: &[f64]| point.iter().zip(other).map(|(x, y)| x * y).sum::<f64>();
                let products = others.rows().map(product).map(|x| if magnitudes { x.abs() } else { x + 0.0 });
                let mut expected: Vec<_> = products.enumerate().collect();
                expected.sort_by(|a, b| b.1.total_cmp(&a.1));
                assert_eq!(found, expected[..others.count().min(10)]);
            }
        }
    }
}
