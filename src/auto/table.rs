//! Gives each column of a table a fair weight, whatever its unit.

use super::columns::Column;
use crate::Points;
use crate::base::labels::{by_first_appearance, cluster_count};
use crate::base::linalg::{ascending, dot, first_largest, largest_magnitude};
use crate::base::matrix::picked;
use crate::prepare::Wild;
use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::Range;

/// A column with no more different values than this holds codes or ranks.
const FEW_VALUES: usize = 10;
/// A difference counts if it is this many standard errors from none.
const SIGNIFICANT: f64 = 4.0;
/// A column is skewed if its third standardised moment is above this.
const SKEWED: f64 = 1.0;
/// The weight of a measurement that shows no sign of clusters. Very small ones show none, so it is not 0.
const IDLE: f64 = 0.25;

/// Each variable's columns. Flags that stand side by side and exclude each other are the values of one category.
pub(super) fn variables(values: &Points, columns: &[Column]) -> Vec<Range<usize>> {
    let mut variables: Vec<Range<usize>> = Vec::new();
    let mut is_taken = vec![true; values.dimension()];
    for (j, column) in columns.iter().enumerate().filter(|own| own.1.spread > 0.0) {
        let is_set: Vec<bool> = values.row(j).iter().map(|&x| !column.is_flag() || x > column.low).collect();
        match variables.last_mut() {
            Some(run) if is_set.iter().zip(&is_taken).all(|(set, taken)| !(set & taken)) => {
                run.end = j + 1;
                is_taken.iter_mut().zip(is_set).for_each(|(taken, set)| *taken |= set);
            }
            _ => {
                variables.push(j..j + 1);
                is_taken = is_set;
            }
        }
    }
    variables
}

fn moments(values: &[f64]) -> [f64; 2] {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    let moment = |of: fn(f64) -> f64| values.iter().map(|x| of(x - mean)).sum::<f64>() / values.len() as f64;
    [moment(|x| x * x).sqrt(), moment(|x| x * x * x)]
}

fn sorted(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted
}

/// If an amount is skewed, and clearly less so after a logarithm: the size from which on it is logged.
pub(super) fn knee(values: &[f64]) -> Option<f64> {
    let skewness = |values: &[f64]| {
        let [deviation, third] = moments(values);
        third / deviation / deviation / deviation
    };
    let sorted = sorted(values);
    let positive = &sorted[sorted.partition_point(|&x| x <= 0.0)..];
    let knee = positive.get(positive.len() / 100)? / 2.0;
    let logs: Vec<f64> = values.iter().map(|x| libm::asinh(x / knee)).collect();
    (sorted[0] >= 0.0 && skewness(values) > SKEWED.max(1.5 * skewness(&logs).abs())).then_some(knee)
}

/// The standard deviation, unless two values prevail. Then a step from one to the other counts as one deviation,
/// however rare it is.
pub(super) fn deviation(values: &[f64]) -> f64 {
    let sorted = sorted(values);
    let mut runs: Vec<&[f64]> = sorted.chunk_by(|a, b| a == b).collect();
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    let [first, second, ..] = runs[..] else { return 0.0 };
    let share = (first.len() + second.len()) as f64 / values.len() as f64;
    moments(values)[0].max((first[0] - second[0]).abs() * share * share)
}

/// The step between a column's values if they are rounded, and else 0.
pub(super) fn rounding(values: &[f64]) -> f64 {
    let mut different = sorted(values);
    different.dedup();
    let step = different.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min);
    if (4..=values.len() / 2).contains(&different.len()) { step } else { 0.0 }
}

/// A column's zeros, if they stand for missing values: its other values keep well away from zero, and the rows that have
/// one are like the others in every other column.
pub(super) fn missing_zeros(values: &Points, column: usize) -> Option<Wild> {
    let (zeros, others): (Vec<usize>, Vec<usize>) =
        (0..values.dimension()).partition(|&i| values.row(column)[i] == 0.0);
    if zeros.is_empty() || 3 * zeros.len() > others.len() {
        return None;
    }
    let rest = sorted(&picked(values.row(column), &others));
    let is_apart = rest[0] > rest[rest.len() * 3 / 4] - rest[rest.len() / 4];
    let is_alike = |own: &[f64]| {
        let mean = |rows: &[usize]| picked(own, rows).iter().sum::<f64>() / rows.len() as f64;
        (mean(&zeros) - mean(&others)).abs() <= moments(own)[0] * SIGNIFICANT / (zeros.len() as f64).sqrt()
    };
    let is_missing = is_apart
        && rest.chunk_by(|a, b| a == b).count() > FEW_VALUES
        && values.rows().enumerate().all(|(j, own)| j == column || is_alike(own));
    is_missing.then(|| Wild { column, low: 0.0, high: 0.0, median: rest[rest.len() / 2] })
}

/// A variable, as far as its dependence on others goes.
struct Binned {
    bins: Vec<usize>,
    is_discrete: bool,
    has_valley: bool,
}

impl Binned {
    fn new(values: &Points, columns: Range<usize>) -> Self {
        let count = values.dimension();
        if columns.len() > 1 {
            let level = |i: usize| first_largest(columns.clone().map(|j| values.row(j)[i]).chain([f64::MIN_POSITIVE]));
            return Self { bins: by_first_appearance((0..count).map(level)), is_discrete: true, has_valley: false };
        }
        let own = values.row(columns.start);
        let order = ascending(own);
        let runs: Vec<&[usize]> = order.chunk_by(|&a, &b| own[a] == own[b]).collect();
        let parts = (count / 12).isqrt().clamp(2, 6);
        let mut bins = vec![0; count];
        let mut below = 0;
        for (k, run) in runs.iter().enumerate() {
            let bin = if runs.len() <= parts { k } else { (below + run.len() / 2) * parts / count };
            run.iter().for_each(|&i| bins[i] = bin);
            below += run.len();
        }
        let is_discrete = runs.len() <= FEW_VALUES.min(count / 4);
        Self {
            bins: by_first_appearance(bins),
            is_discrete,
            has_valley: !is_discrete && has_valley(&picked(own, &order)),
        }
    }

    /// From 0 to 1, how much it tells about another. It is Pearson's contingency coefficient, squared, beyond what
    /// chance gives among so many `pairs`.
    fn dependence(&self, other: &Self, pairs: usize) -> f64 {
        let count = self.bins.len() as f64;
        let mut table = Points::zeros(cluster_count(&self.bins), cluster_count(&other.bins));
        self.bins.iter().zip(&other.bins).for_each(|(&a, &b)| table.row_mut(a)[b] += 1.0);
        let shares: Vec<f64> = table.mean().iter().map(|mean| mean * table.count() as f64 / count).collect();
        let of_row = |row: &[f64]| {
            let size: f64 = row.iter().sum();
            // The half keeps two rare values that meet by chance from counting.
            row.iter().zip(&shares).map(|(x, share)| (x - size * share).powi(2) / (size * share + 0.5)).sum::<f64>()
        };
        let freedom = ((table.count() - 1) * (table.dimension() - 1)) as f64;
        let chance = (freedom.sqrt() + libm::log(40.0 * pairs as f64).sqrt() * 1.1).powi(2);
        let excess = (table.rows().map(of_row).sum::<f64>() - chance).max(0.0);
        excess / (count + excess)
    }
}

/// Whether sorted values thin out somewhere, and are dense on both sides of that.
fn has_valley(sorted: &[f64]) -> bool {
    let window = sorted.len().isqrt() * 3 / 2;
    let step = sorted.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0).fold(f64::MAX, f64::min);
    let widths: Vec<f64> = sorted.windows(window + 1).map(|own| own[window] - own[0] + step).collect();
    let narrowest = |least: &mut f64, &width: &f64| {
        *least = least.min(width);
        Some(*least)
    };
    let before = widths.iter().scan(f64::MAX, narrowest);
    let after: Vec<f64> = widths.iter().rev().scan(f64::MAX, narrowest).collect();
    let depth = libm::exp(1.5 * SIGNIFICANT / (window as f64).sqrt());
    before.zip(after.iter().rev()).zip(&widths).any(|((before, &after), &width)| width > depth * before.max(after))
}

/// A weight from 0 to 1 for each column. Clusters show in a variable's valleys, or in its dependence on others. One that
/// has neither blurs them if it is a measurement, and slices them if it has few values. It also tells whether no
/// variable has either.
pub(super) fn relevance(values: &Points, variables: &[Range<usize>]) -> (Vec<f64>, bool) {
    let binned: Vec<Binned> = variables.iter().map(|own| Binned::new(values, own.clone())).collect();
    let mut dependences = Points::zeros(binned.len(), binned.len());
    for (a, b) in (0..binned.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        let dependence = binned[a].dependence(&binned[b], binned.len() * (binned.len() - 1) / 2);
        dependences.row_mut(a)[b] = dependence;
        dependences.row_mut(b)[a] = dependence;
    }
    let signals: Vec<f64> = dependences.rows().map(|row| dot(row, row).sqrt()).collect();
    let strongest = largest_magnitude(&signals).max(1e-9);
    // Among so few measurements, shapes may lie in all of them and show in none alone.
    let is_spatial = binned.len() <= 3 && binned.iter().all(|own| !own.has_valley);
    let weight = |(own, signal): (&Binned, &f64)| match (signal / strongest).sqrt().sqrt() {
        weight if own.is_discrete => weight,
        _ if own.has_valley || is_spatial || binned.len() <= 3 && *signal > 0.0 => 1.0,
        weight => weight.max(IDLE),
    };
    let weights: Vec<f64> = binned.iter().zip(&signals).map(weight).collect();
    let is_all_idle = largest_magnitude(&weights) == 0.0;
    let mut relevance = vec![0.0; values.count()];
    for (columns, weight) in variables.iter().zip(weights) {
        // Another value of a category changes two of its columns.
        let share = if columns.len() > 1 { FRAC_1_SQRT_2 } else { 1.0 };
        relevance[columns.clone()].fill(if is_all_idle { share } else { share * weight });
    }
    (relevance, largest_magnitude(&signals) == 0.0 && !binned.iter().any(|own| own.has_valley))
}
