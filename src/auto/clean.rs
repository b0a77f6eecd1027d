//! Finds the ordinary dirt of a table: wild values, zeros that mean missing, and outliers.

use super::columns::{Column, ROUNDING, TABLE, WEIGHED};
use super::constants::CONSTANTS;
use super::table::missing_zeros;
use crate::base::linalg::first_largest;
use crate::base::matrix::{some_of, spread};
use crate::prepare::{Cleaning, Wild};
use crate::regression::Outliers;
use crate::{Matrix, Points};

/// A value is wild if a wide gap sets it off from the rest of its column, and it has few different values near it. That
/// holds for a typing error and for a sentinel such as −9999, however often it occurs, but not for a distant cluster.
pub(super) fn wild_values(points: &Matrix, rows: &[usize], cleaning: &Cleaning, columns: &[Column]) -> Vec<Wild> {
    let (count, probes, mut wild) = (rows.len(), some_of(rows, 64), Vec::new());
    let company = CONSTANTS.least_cluster.min(count / 20).max(1);
    for (j, column) in columns.iter().enumerate() {
        let sorted_in = |rows: &[usize]| {
            let mut values: Vec<f64> = rows.iter().map(|&i| cleaning.value(j, points.get(i, j))).collect();
            values.sort_unstable_by(f64::total_cmp);
            values
        };
        // A few values show for most columns that nothing is far enough out, and then the rest need no sorting.
        let probe = sorted_in(&probes);
        let width = probe[probe.len() * 3 / 4] - probe[probe.len() / 4];
        if width <= ROUNDING * probe[probe.len() / 2].abs() || column.high - column.low < CONSTANTS.wild_gap * width {
            continue;
        }
        let sorted = sorted_in(rows);
        // The bulk grows from the middle half outwards, until a wide gap stops it on both sides.
        let (mut low, mut high) = (count / 4, count - 1 - count / 4);
        loop {
            let reach = CONSTANTS.wild_gap * (sorted[high] - sorted[low]).max(width);
            match (low > 0 && sorted[low] - sorted[low - 1] <= reach, sorted.get(high + 1)) {
                (true, _) => low -= 1,
                (_, Some(next)) if next - sorted[high] <= reach => high += 1,
                _ => break,
            }
        }
        let (range, mut different) = (sorted[high] - sorted[low], sorted.clone());
        different.dedup_by(|a, b| *a - *b <= ROUNDING * a.abs());
        let below = |bound: f64| different.partition_point(|&x| x <= bound);
        // So many different values are no accident. The bulk is then a heap of copies, and they are the data.
        if 20 * (different.len() - below(sorted[high]) + below(sorted[low]) - 1) > count.max(40) {
            continue;
        }
        let is_wild = |&&x: &&f64| below(x + range) - below(x - range) <= company;
        let around = |&x: &f64| Wild { column: j, low: x - range, high: x + range, median: sorted[count / 2] };
        wild.extend(sorted[..low].iter().chain(&sorted[high + 1..]).filter(is_wild).map(around));
    }
    if columns.len() <= TABLE[0] {
        let rough = Cleaning { wild: wild.clone(), ..cleaning.clone() };
        let values = rough.apply(points, &some_of(rows, WEIGHED)).into_points().transposed();
        wild.extend((0..columns.len()).filter_map(|j| missing_zeros(&values, j)));
        wild.sort_by(|a, b| a.column.cmp(&b.column).then(a.high.total_cmp(&b.high)));
    }
    wild.dedup();
    let cleaning = Cleaning { wild, ..cleaning.clone() };
    let touched = rows.iter().filter(|&&i| cleaning.wild_values(points, i) > 0).count();
    if touched as f64 > CONSTANTS.most_dirt * count as f64 { Vec::new() } else { cleaning.wild }
}

/// The outliers among points on subspaces, if they are a tenth of the points or more. So many would form clusters of their
/// own. Fewer do no harm, and are flagged at the end.
///
/// A group about the origin also points every way. So the other points must show that they lie on subspaces, by having
/// their like on the far side of the origin.
pub(super) fn strays(points: &Points) -> Vec<usize> {
    let outliers = Outliers::find(points.clone(), |_| &[]).points;
    let inliers: Vec<usize> = (0..points.count()).filter(|i| outliers.binary_search(i).is_err()).collect();
    if 10 * outliers.len() >= points.count() && mirrored(&points.select(&inliers)) >= CONSTANTS.mirrored_share {
        outliers
    } else {
        Vec::new()
    }
}

/// The share of the points that meet their closest line on the far side of the origin. They must have unit length.
pub(super) fn mirrored(points: &Points) -> f64 {
    let probes = spread(points.count(), 128);
    let is_far = |&(cosines, &i): &(&[f64], &usize)| {
        cosines[first_largest(cosines.iter().enumerate().map(|(j, cosine)| if j == i { -1.0 } else { cosine.abs() }))]
            < 0.0
    };
    let far = points.select(&probes).inner_products(points).rows().zip(&probes).filter(is_far).count();
    f64::from(points.dimension() >= 3) * far as f64 / probes.len() as f64
}
