//! Finds the ordinary dirt of a table: wild values, columns of flags, columns in unlike units, and near-copies.

use super::constants::CONSTANTS;
use super::space::{mean, spread};
use crate::Points;
use crate::base::linalg::{ascending, first_largest, quantile, squared_distance};
use crate::base::random::{Random, Stream};

/// Values that differ by less than this share of their size differ by rounding alone.
const ROUNDING: f64 = 1e-10;

#[derive(Clone, Copy)]
pub(super) struct Column {
    low: f64,
    high: f64,
    /// The geometric mean of the range and the standard deviation, or 0 for a constant. Dividing by the deviation alone
    /// would blow up a column that is nearly always zero.
    pub(super) spread: f64,
    /// The share of the values that are the lowest or the highest. It is 1 for a flag, which has just two values.
    pub(super) at_ends: f64,
}

pub(super) fn columns(points: &Points) -> Vec<Column> {
    let start = |&x: &f64| Column { low: x, high: x, spread: 0.0, at_ends: 0.0 };
    let (means, mut columns) = (mean(points), points.row(0).iter().map(start).collect::<Vec<_>>());
    for point in points.rows() {
        for ((column, &x), mean) in columns.iter_mut().zip(point).zip(&means) {
            (column.low, column.high) = (column.low.min(x), column.high.max(x));
            column.spread += (x - mean) * (x - mean);
        }
    }
    for point in points.rows() {
        for (column, &x) in columns.iter_mut().zip(point) {
            column.at_ends += f64::from((x - column.low).min(column.high - x) <= ROUNDING * x.abs());
        }
    }
    for column in &mut columns {
        let (range, count) = (column.high - column.low, points.count() as f64);
        let varies = range > ROUNDING * column.low.abs().max(column.high.abs()) && column.spread > 1e-200;
        column.spread = if varies { (range * (column.spread / count).sqrt()).sqrt() } else { 0.0 };
        column.at_ends /= count;
    }
    columns
}

/// The wild cells, as (row, column, the column's median). A value is wild if a wide gap sets it off from the rest of
/// its column, and it has few different values near it. That holds for a typing error and for a sentinel such as −9999,
/// however often it occurs, but not for a distant cluster.
pub(super) fn wild_cells(points: &Points, columns: &[Column]) -> Vec<(usize, usize, f64)> {
    let (count, mut cells) = (points.count(), Vec::new());
    let probes = points.select(&spread(count, 64)).transposed();
    let company = CONSTANTS.least_cluster.min(count / 20).max(1);
    for (j, (probe, column)) in probes.rows().zip(columns).enumerate() {
        // A few values show for most columns that nothing is far enough out, and then they need no sorting.
        let mut probe = probe.to_vec();
        probe.sort_unstable_by(f64::total_cmp);
        let width = probe[probe.len() * 3 / 4] - probe[probe.len() / 4];
        if width <= ROUNDING * probe[probe.len() / 2].abs() || column.high - column.low < CONSTANTS.wild_gap * width {
            continue;
        }
        let order = ascending(&points.rows().map(|point| point[j]).collect::<Vec<_>>());
        let sorted: Vec<f64> = order.iter().map(|&i| points.row(i)[j]).collect();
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
        let is_wild = |&place: &usize| below(sorted[place] + range) - below(sorted[place] - range) <= company;
        cells.extend((0..low).chain(high + 1..count).filter(is_wild).map(|place| (order[place], j, sorted[count / 2])));
    }
    cells.sort_by_key(|cell| cell.0);
    let rows = cells.chunk_by(|a, b| a.0 == b.0).count();
    if rows as f64 > CONSTANTS.most_dirt * count as f64 { Vec::new() } else { cells }
}

/// The flags beside measured columns. Each would slice every cluster in two, and one that agrees with the measurements
/// adds nothing to them. Where nearly all columns are flags, they are the data.
pub(super) fn flags(columns: &[Column]) -> Vec<usize> {
    let flags: Vec<usize> =
        (0..columns.len()).filter(|&j| columns[j].spread > 0.0 && columns[j].at_ends == 1.0).collect();
    let measured = columns.iter().filter(|column| column.at_ends < 0.5).count();
    if (measured as f64) < CONSTANTS.most_dirt * flags.len() as f64 { Vec::new() } else { flags }
}

/// Whether a few columns are so much wider than most that they alone would decide every distance.
pub(super) fn has_unlike_units(columns: &[Column]) -> bool {
    let mut spreads: Vec<f64> = columns.iter().map(|column| column.spread).filter(|&spread| spread > 0.0).collect();
    spreads.sort_unstable_by(|a, b| b.total_cmp(a));
    // Only the twenty widest count: in a wide table, such as principal components, the last columns are rightly narrow.
    spreads.truncate(20);
    !spreads.is_empty() && spreads[0] > CONSTANTS.unlike_units * quantile(spreads, 0.1)
}

/// For each point, the point that stands for it: itself, unless it is a near-copy.
///
/// We pick points farthest first (Gonzalez), and note how far each is from those before. If the points come in bursts,
/// that distance drops sharply once every burst has a pick. A handful of bursts are clusters, so the drop must come later.
pub(super) fn representatives(points: &Points) -> Vec<usize> {
    // A random projection keeps distances well enough for so sharp a drop.
    let mut directions = Points::zeros(24, points.dimension());
    Random::new(1, Stream::Order).fill_normal(directions.values_mut());
    let points = if points.dimension() > 24 { &points.inner_products(&directions) } else { points };
    let (mut nearest, mut distances) = (vec![0; points.count()], vec![f64::MAX; points.count()]);
    let mut radii = Vec::new();
    loop {
        let pick = first_largest(distances.iter().copied());
        radii.push(distances[pick].sqrt());
        let (picked, radius) = (radii.len() - 1, radii[radii.len() - 1]);
        if radius == 0.0 || picked >= 20 && radii[picked * 9 / 10] > CONSTANTS.copy_ratio * radius {
            return nearest;
        }
        for (i, point) in points.rows().enumerate() {
            let distance = squared_distance(point, points.row(pick));
            if distance < distances[i] {
                (nearest[i], distances[i]) = (pick, distance);
            }
        }
    }
}
