//! How the columns of a user's table become coordinates. It is fitted once and kept as data, so that a model can do the same
//! to new rows.

use crate::error::{Result, fail};
use crate::quote::{listed, plain_name};
use crate::words::words_of;
use crate::{Matrix, Points};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

/// A category gets a coordinate for each of its commonest values, up to this many.
const MOST_LEVELS: usize = 50;
const MOST_WORDS: usize = 5000;
/// The total to which each point's counts are scaled, as in Seurat. It is fixed, so that a point needs no others.
const TOTAL: f64 = 10_000.0;

/// Answers that have an order, from low to high. Those that mean the same are joined by a bar.
const SCALES: [&str; 9] = [
    "strongly disagree,disagree,somewhat disagree|slightly disagree,neutral|undecided|neither agree nor disagree,\
     somewhat agree|slightly agree,agree,strongly agree",
    "very dissatisfied,dissatisfied,neutral,satisfied,very satisfied",
    "very unlikely,unlikely,neutral,likely,very likely",
    "never,rarely|seldom,sometimes|occasionally,often|frequently|usually,always",
    "never,yearly,monthly,weekly,daily",
    "very low,low,medium|moderate|normal|average,high,very high",
    "very poor|very bad,poor|bad,fair|average|ok,good,very good,excellent",
    "none|normal,mild,moderate,severe,profound",
    "very small,small,medium,large,very large",
];

/// What was done to the values of a file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Encoding {
    /// The columns that give the coordinates, in their order. There are none if all are plain numbers.
    pub sources: Vec<Source>,
    pub log_counts: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Source {
    pub name: String,
    pub code: Code,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Code {
    Number,
    /// A coordinate for each of these values, which is 1 where the cell has it.
    Category(Vec<String>),
    /// One coordinate: the answer's place among these.
    Ordered(Vec<String>),
    /// A coordinate for each of these words, which counts it.
    Words(Vec<String>),
}

/// The cells of a column.
pub enum Cells<'a> {
    Numbers(Cow<'a, [f64]>),
    /// An empty text is missing.
    Texts(Cow<'a, [String]>),
}

/// The different items, from the commonest down, with how often each occurs.
fn commonest(items: impl Iterator<Item = String>) -> Vec<(String, usize)> {
    let mut counts = BTreeMap::new();
    items.filter(|item| !item.is_empty()).for_each(|item| *counts.entry(item).or_insert(0) += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|item| std::cmp::Reverse(item.1));
    counts
}

/// In a set of letters, "a" and "A" are two values.
fn key(text: &str) -> String {
    if text.chars().count() > 1 { plain_name(text) } else { text.into() }
}

fn rank(scale: &[String], text: &str) -> Option<usize> {
    let plain = text.to_lowercase().replace(['_', '-'], " ");
    scale.iter().position(|step| step.split('|').any(|answer| answer == plain.trim()))
}

impl Code {
    /// For cells that repeat.
    pub fn of_category(texts: &[String]) -> Self {
        let mut levels: Vec<String> = commonest(texts.iter().cloned()).into_iter().map(|level| level.0).collect();
        let mut keys = BTreeSet::new();
        levels.retain(|level| keys.insert(key(level)));
        let mut scales = SCALES.iter().map(|scale| scale.split(',').map(String::from).collect::<Vec<_>>());
        if let Some(scale) =
            scales.find(|scale| levels.len() > 2 && levels.iter().all(|level| rank(scale, level).is_some()))
        {
            return Self::Ordered(scale);
        }
        levels.truncate(MOST_LEVELS);
        levels.sort();
        // Of two values, one says it all.
        if levels.len() == 2 && texts.iter().all(|text| !text.is_empty()) {
            levels.remove(0);
        }
        Self::Category(levels)
    }

    /// The words that several texts have, up to this many.
    pub fn of_texts(texts: &[String], most: usize) -> Self {
        let mut counts = commonest(texts.iter().flat_map(|text| words_of(text).into_iter().collect::<BTreeSet<_>>()));
        let shared = counts.partition_point(|word| word.1 > 1);
        counts.truncate(shared.clamp(1, most.clamp(1, MOST_WORDS)));
        Self::Words(counts.into_iter().map(|word| word.0).collect())
    }
}

impl Source {
    /// The names of its coordinates.
    pub fn columns(&self) -> Vec<String> {
        match &self.code {
            Code::Number | Code::Ordered(_) => vec![self.name.clone()],
            Code::Category(levels) => levels.iter().map(|level| format!("{}: {level}", self.name)).collect(),
            Code::Words(words) => words.clone(),
        }
    }

    /// Calls `set` with the row, the coordinate and the value of each entry.
    fn encode(&self, cells: Cells, mut set: impl FnMut(usize, usize, f64)) {
        let texts: Cow<[String]> = match (cells, &self.code) {
            (Cells::Numbers(values), Code::Number) => {
                return values.iter().enumerate().for_each(|(i, &x)| set(i, 0, x));
            }
            (Cells::Numbers(values), _) => {
                values.iter().map(|x| if x.is_nan() { String::new() } else { x.to_string() }).collect()
            }
            (Cells::Texts(texts), _) => texts,
        };
        let places: BTreeMap<String, usize> = match &self.code {
            Code::Category(items) | Code::Words(items) => items.iter().map(|item| key(item)).zip(0..).collect(),
            _ => BTreeMap::new(),
        };
        for (i, text) in texts.iter().enumerate() {
            match &self.code {
                Code::Number => set(i, 0, text.parse().ok().filter(|x: &f64| x.is_finite()).unwrap_or(f64::NAN)),
                Code::Ordered(scale) => set(i, 0, rank(scale, text).map_or(f64::NAN, |rank| rank as f64 + 1.0)),
                Code::Category(_) => places.get(&key(text)).into_iter().for_each(|&j| set(i, j, 1.0)),
                Code::Words(_) => {
                    let counts = commonest(words_of(text).into_iter()).into_iter();
                    counts
                        .filter_map(|(word, count)| Some((*places.get(&key(&word))?, count)))
                        .for_each(|(j, count)| set(i, j, count as f64));
                }
            }
        }
    }
}

impl Encoding {
    pub fn columns(&self) -> Vec<String> {
        self.sources.iter().flat_map(Source::columns).collect()
    }

    /// The points for so many rows. A value or a word that the fit did not see counts for nothing.
    ///
    /// # Errors
    /// If a source has no cells.
    pub fn encode<'a>(&self, count: usize, cells_of: impl Fn(usize, &Source) -> Option<Cells<'a>>) -> Result<Matrix> {
        let width = self.columns().len().max(1);
        let is_sparse = self.sources.iter().all(|source| matches!(source.code, Code::Words(_)));
        let mut dense = Points::zeros(if is_sparse { 0 } else { count }, width);
        let mut entries = Vec::new();
        let mut missing = Vec::new();
        let mut first = 0;
        for (k, source) in self.sources.iter().enumerate() {
            match cells_of(k, source) {
                Some(cells) if is_sparse => source.encode(cells, |i, j, x| entries.push((i, first + j, x))),
                Some(cells) => source.encode(cells, |i, j, x| dense.row_mut(i)[first + j] = x),
                None => missing.push(source.name.as_str()),
            }
            first += source.columns().len();
        }
        if !missing.is_empty() {
            fail!(
                "column-mismatch",
                "The model needs the column(s) {}, which these points lack. Add or rename the columns.",
                listed(missing)
            );
        }
        Ok(if is_sparse { Matrix::of_entries(count, width, entries) } else { dense.into() })
    }
}

/// Scales each point's counts to one total, and takes log(1 + x). A point that has been through this stays as it is.
///
/// # Errors
/// If a value is negative.
pub fn log_counts(points: &mut Matrix) -> Result<()> {
    if !points.all(|x| x >= 0.0 || x.is_nan()) {
        fail!("bad-option", "Some values are negative, so they are not counts. Read them without logarithms.");
    }
    points.change_rows(|row| {
        let share = |size: fn(f64) -> f64| row.iter().filter(|x| !x.is_nan()).map(|&x| size(x) / TOTAL).sum::<f64>();
        let total = share(|x| x);
        if total > 0.0 && (share(libm::expm1) - 1.0).abs() > 1e-6 {
            row.iter_mut().for_each(|x| *x = libm::log1p(*x / total));
        }
    });
    Ok(())
}
