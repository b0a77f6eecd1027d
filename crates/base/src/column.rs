//! A column that says something about the points, and is not one of their coordinates.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A column of up to this many different numbers is taken as classes, as are marks from 1 to 5.
const FEW_NUMBERS: usize = 12;

/// What the values of a [`Column`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Values {
    /// Measurements.
    Numbers,
    /// A few values that repeat.
    Classes,
    /// Text that mostly differs from point to point.
    Texts,
}

/// A column that is not used for clustering, but can describe the clusters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    /// Its heading.
    pub name: String,
    /// What it holds.
    pub kind: Values,
    /// Each point's value, which is empty if it is missing.
    pub values: Vec<String>,
}

impl Column {
    /// Works out the kind from the values.
    pub fn new(name: impl Into<String>, values: Vec<String>) -> Self {
        let mut counts = BTreeMap::new();
        values.iter().filter(|value| !value.is_empty()).for_each(|value| *counts.entry(value).or_insert(0) += 1);
        let (are_numbers, repeat) =
            (counts.keys().all(|value| value.parse().is_ok_and(f64::is_finite)), are_classes(counts.values().copied()));
        let kind = match (are_numbers, repeat) {
            (true, _) if !repeat || counts.len() > FEW_NUMBERS => Values::Numbers,
            (_, true) => Values::Classes,
            _ => Values::Texts,
        };
        Self { name: name.into(), kind, values }
    }
}

/// Whether values that occur so many times each are classes, and not names. A name may repeat too, so most of the
/// values must repeat, or nearly every point must share its value.
pub fn are_classes(counts: impl Iterator<Item = usize>) -> bool {
    let (mut points, mut values, mut singles) = (0, 0, 0);
    for count in counts {
        (points, values, singles) = (points + count, values + 1, singles + usize::from(count == 1));
    }
    values < points && (2 * singles <= values || 20 * singles <= points)
}
