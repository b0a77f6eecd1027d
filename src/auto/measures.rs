//! Nobody has told us what the numbers measure, so distances are taken in several ways.

use super::columns::{Column, TABLE, WEIGHED};
use super::table;
use crate::base::linalg::length;
use crate::base::matrix::{all, some_of};
use crate::base::random::{Random, Stream};
use crate::prepare::{Cleaning, Scaling};
use crate::{Matrix, Points};
use serde::{Deserialize, Serialize};

/// In wide data no column counts for more than this many times the tenth widest, so that one unit cannot decide all.
const WIDEST: f64 = 3.0;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Measure {
    /// Each column in units of its own spread.
    Columns,
    /// The same after a logarithm of the skewed ones.
    Logs,
    /// Without the points' lengths, which are brightness, size or word count.
    Directions,
    /// The same after a square root, which evens out counts and intensities.
    Roots,
}

/// The three kinds of data, for each of which the rule has its own weights.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(super) enum Kind {
    /// Up to three measurements.
    Shapes,
    /// Columns that may each have a unit of their own.
    Table,
    /// Many columns of one kind, such as pixels, genes or words.
    Wide,
}

#[derive(Clone)]
pub(super) struct Measures {
    pub(super) kind: Kind,
    all: Vec<(Measure, Cleaning, Scaling)>,
    /// The scaling for subspaces. It keeps constant columns, such as the one that `affine` adds.
    pub(super) lines: Scaling,
    /// The columns of few values that are left out, as they have nothing to do with the others.
    pub(super) unrelated: Vec<usize>,
    /// Whether it is a table in which no column shows a sign of clusters.
    pub(super) is_idle: bool,
    /// In a table, the step to which each column is rounded.
    steps: Vec<f64>,
}

fn places(factors: Vec<f64>, length_power: f64) -> Scaling {
    Scaling { factors, roots: false, length_power, as_lines: false }
}

fn over(weight: f64, size: f64) -> f64 {
    if size > 1e-100 { weight / size } else { 0.0 }
}

impl Measures {
    pub(super) fn new(input: &Matrix, rows: &[usize], cleaning: &Cleaning, columns: &[Column]) -> Self {
        let measured = columns.iter().filter(|column| column.spread > 0.0 && !column.is_flag()).count();
        let is_narrow = measured <= TABLE[0] && columns.len() <= TABLE[2];
        let table = is_narrow.then(|| Self::of_table(input, &some_of(rows, WEIGHED), cleaning, columns));
        table.flatten().unwrap_or_else(|| Self::of_wide(input, cleaning, columns))
    }

    /// Nothing here depends on a column's unit.
    fn of_table(input: &Matrix, rows: &[usize], cleaning: &Cleaning, columns: &[Column]) -> Option<Self> {
        let values = cleaning.apply(input, rows).into_points().transposed();
        let variables = table::variables(&values, columns);
        if !(1..=TABLE[1]).contains(&variables.len()) {
            return None;
        }
        let (weights, is_idle) = table::relevance(&values, &variables);
        let is_measured = |j: &usize| weights[*j] > 0.0 && !columns[*j].is_flag();
        let measured: Vec<usize> = all(columns.len()).into_iter().filter(is_measured).collect();
        let standardised = |measure: Measure, cleaning: Cleaning| {
            let values = cleaning.apply(input, rows).into_points().transposed();
            let factors = weights.iter().zip(values.rows()).map(|(&weight, own)| over(weight, table::deviation(own)));
            (measure, cleaning, places(factors.collect(), 1.0))
        };
        let mut all = vec![standardised(Measure::Columns, cleaning.clone())];
        let logs: Vec<_> = measured.iter().filter_map(|&j| Some((j, table::knee(values.row(j))?))).collect();
        if !logs.is_empty() {
            all.push(standardised(Measure::Logs, Cleaning { logs, ..cleaning.clone() }));
        }
        let sizes: Vec<f64> = values.rows().map(length).collect();
        if measured.len() > 3 {
            let factor = |j: usize| if is_measured(&j) { over(weights[j], sizes[j]) } else { 0.0 };
            all.push((Measure::Directions, cleaning.clone(), places((0..sizes.len()).map(factor).collect(), 0.0)));
        }
        let unrelated: Vec<usize> =
            (0..sizes.len()).filter(|&j| weights[j] == 0.0 && columns[j].spread > 0.0).collect();
        let factors = (0..sizes.len()).map(|j| over(f64::from(!unrelated.contains(&j)), sizes[j])).collect();
        let used = weights.iter().filter(|&&weight| weight > 0.0).count();
        let kind = if used == measured.len() && used <= 3 { Kind::Shapes } else { Kind::Table };
        Some(Self {
            kind,
            all,
            lines: Scaling { factors, ..Scaling::lines(0) },
            unrelated,
            is_idle,
            steps: values.rows().map(table::rounding).collect(),
        })
    }

    pub(super) fn of_wide(input: &Matrix, cleaning: &Cleaning, columns: &[Column]) -> Self {
        let mut spreads: Vec<f64> = columns.iter().map(|column| column.spread).filter(|&own| own > 0.0).collect();
        spreads.sort_unstable_by(|a, b| b.total_cmp(a));
        let widest = WIDEST * spreads.get(9).unwrap_or(&1.0);
        // A word that few texts have says more than one that all have: its inverse document frequency.
        let are_counts = cleaning.sparse && input.all(|x| x >= 0.0 && x.fract() == 0.0);
        let weight = |column: &Column| if are_counts { -libm::log(column.filled.clamp(1e-9, 0.9)) } else { 1.0 };
        let factors = |of: &dyn Fn(&Column) -> f64| columns.iter().map(of).collect::<Vec<f64>>();
        let capped = |column: &Column| over(column.spread.min(widest), column.spread);
        // With few coordinates the length is too large a part of the data to drop, so in D dimensions its power 2/D stays.
        let power = (2.0 / columns.len() as f64).min(1.0);
        let mut scalings = vec![
            (Measure::Directions, places(factors(&|column| weight(column) * capped(column)), power)),
            (Measure::Columns, places(factors(&|column| over(1.0, column.spread)), 1.0)),
        ];
        if cleaning.scattering.is_none() && columns.iter().all(|column| column.low >= 0.0 || column.spread == 0.0) {
            let squared = factors(&|column| weight(column) * weight(column) * capped(column));
            scalings.push((Measure::Roots, Scaling { roots: true, ..places(squared, power) }));
        }
        let all = scalings.into_iter().map(|(measure, scaling)| (measure, cleaning.clone(), scaling)).collect();
        let factors = factors(&|column| weight(column) * if column.spread > 0.0 { capped(column) } else { 1.0 });
        Self {
            kind: Kind::Wide,
            all,
            lines: Scaling { factors, ..Scaling::lines(0) },
            unrelated: Vec::new(),
            is_idle: false,
            steps: Vec::new(),
        }
    }

    pub(super) fn listed(&self) -> Vec<Measure> {
        self.all.iter().map(|own| own.0).collect()
    }

    /// How points are cleaned and scaled for a measure, or for the first if this data does not have it.
    pub(super) fn preparation(&self, measure: Measure) -> (&Cleaning, &Scaling) {
        let own = self.all.iter().find(|own| own.0 == measure).unwrap_or(&self.all[0]);
        (&own.1, &own.2)
    }

    /// The cleaned sample under a measure. Rounding leaves gaps that are no valleys, so each rounded value is moved at
    /// random within its step.
    pub(super) fn apply(&self, measure: Measure, sample: &Matrix) -> Matrix {
        let (cleaning, scaling) = self.preparation(measure);
        let rows = all(sample.count());
        if self.kind == Kind::Wide {
            return scaling.apply(sample, &rows);
        }
        let mut random = Random::new(2, Stream::Order);
        let mut moved =
            |i: usize, j: usize| cleaning.logged(j, sample.get(i, j) + self.steps[j] * (random.uniform() - 0.5));
        scaling.apply(&Points::from_fn(rows.len(), sample.dimension(), &mut moved).into(), &rows)
    }
}
