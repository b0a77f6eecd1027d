//! The nearest neighbours of unit points, where only their order matters.

use super::screen::visit_cosines;
use crate::Points;
use crate::base::linalg::single::Panels;
use crate::base::linalg::wide;
use crate::base::sparse::Sparse;

/// Each point's largest cosines with some `others`, or else with the other points, from the largest down. If they are
/// lines, the sign does not count. Otherwise only positive ones do. At most 96 may be `wanted`.
pub(crate) fn cosines_with(points: &Points, others: Option<&Points>, wanted: usize, are_lines: bool) -> Vec<Sparse> {
    let mut links = Vec::with_capacity(points.count());
    let mut keys = vec![0; others.unwrap_or(points).count()];
    let mut choose = |i: usize, keys: &mut [i32], cosine: &dyn Fn(usize) -> f64| {
        if others.is_none() {
            keys[i] = 0;
        }
        links.push(largest(keys, wanted).map(|j| (j, cosine(j))).collect());
    };
    // Sixteen bits tell neighbours apart in many dimensions, where none are very near.
    if points.dimension() > 32 {
        visit_cosines(points, others.unwrap_or(points), |i, own, unit| {
            keys.iter_mut().zip(own).for_each(|(key, &x)| *key = if are_lines { x.abs() } else { x });
            choose(i, &mut keys, &|j| f64::from(own[j]) * unit);
        });
    } else {
        // Positive numbers have the order of their bits.
        let mask = if are_lines { i32::MAX } else { -1 };
        Panels::new(others.unwrap_or(points)).visit(points, false, |i, own, unit| {
            keys.iter_mut().zip(own).for_each(|(key, x)| *key = x.to_bits() as i32 & mask);
            choose(i, &mut keys, &|j| f64::from(own[j]) * unit);
        });
    }
    links
}

/// The places of the largest positive keys, from the largest down.
fn largest(keys: &[i32], wanted: usize) -> impl Iterator<Item = usize> {
    const LANES: usize = 96;
    let mut found = Vec::with_capacity(2 * LANES);
    wide(
        #[inline(always)]
        || {
            // The largest of every 96th key give a bound that few keys reach, in whatever order they come.
            let mut tops = [1; LANES];
            keys.chunks(LANES).for_each(|own| tops.iter_mut().zip(own).for_each(|(top, &key)| *top = key.max(*top)));
            let bound = *tops.select_nth_unstable(LANES - wanted).1;
            for (own, first) in keys.chunks(32).zip((0..).step_by(32)) {
                let mut mask = own.iter().zip(0..).fold(0u32, |mask, (&key, k)| mask | u32::from(key >= bound) << k);
                while mask != 0 {
                    let j = first + mask.trailing_zeros() as usize;
                    found.push(u64::from(!keys[j] as u32) << 32 | j as u64);
                    mask &= mask - 1;
                }
            }
        },
    );
    found.sort_unstable();
    found.into_iter().take(wanted).map(|entry| entry as u32 as usize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::linalg::{ascending, dot, normalize};
    use crate::base::random::{Random, Stream};

    #[test]
    fn they_are_those_of_the_obvious_loop() {
        for (count, dimension, are_lines) in [(70, 3, false), (301, 5, true), (301, 45, false), (70, 200, true)] {
            let mut points = Points::zeros(count, dimension);
            Random::new(1, Stream::Noise).fill_normal(points.values_mut());
            points.rows_mut().for_each(normalize);
            for (i, found) in cosines_with(&points, None, 7, are_lines).iter().enumerate() {
                let cosines: Vec<f64> = points.rows().map(|other| dot(points.row(i), other)).collect();
                let keys: Vec<f64> = cosines.iter().map(|x| if are_lines { -x.abs() } else { -x }).collect();
                assert_eq!(found.len(), 7);
                for (&(j, cosine), &expected) in found.iter().zip(&ascending(&keys)[1..]) {
                    assert!((keys[j] - keys[expected]).abs() < 2e-4 && (cosine - cosines[j]).abs() < 1e-4);
                }
            }
        }
    }
}
