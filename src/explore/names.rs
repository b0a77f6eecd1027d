//! What a file and its user call the points, the columns and the clusters.

use super::summary::letters;
use crate::base::column::{Column, Values};
use crate::base::labels::NO_LABEL;
use serde::Deserialize;

/// From this many columns on, a column that is known only by its number tells a reader nothing.
const MANY_COLUMNS: usize = 30;

/// Names for the tables. A point or column without one is numbered from 1, and a cluster gets its letters.
#[derive(Clone, Debug, Default, Deserialize)]
pub struct Names {
    /// The name of each point.
    pub points: Vec<String>,
    /// The name of each column.
    pub columns: Vec<String>,
    /// The name of each cluster, by id. An empty string means that it has none.
    pub clusters: Vec<String>,
    /// The file's columns that are not coordinates.
    #[serde(default)]
    pub others: Vec<Column>,
    /// The rows of the file that the reader left out, from 0.
    #[serde(default)]
    pub left_out: Vec<usize>,
    /// How many of the last points were added after the clustering.
    #[serde(default)]
    pub added: usize,
    /// Whether the columns are [anonymous](are_anonymous).
    #[serde(default)]
    pub anonymous: bool,
    /// For each coordinate, whether it stands for a category or a word. Those are described by their own columns.
    #[serde(default)]
    pub coded: Vec<bool>,
}

/// Whether there are many coordinates, and their names only count them, as e0, e1, … do in an embedding. Wavelengths are
/// numbers too, but they do not start at 0 or 1.
pub fn are_anonymous(columns: &[String], dimension: usize) -> bool {
    let number =
        |name: &String| name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..].parse::<usize>().ok();
    let counts_from = |first: usize| columns.iter().zip(first..).all(|(name, k)| number(name) == Some(k));
    dimension >= MANY_COLUMNS && (0..=2).any(counts_from)
}

impl Names {
    /// The place among `others` of the column that has the points' texts, unless their names are the texts. It is the one
    /// with the most words.
    pub fn text_column(&self) -> Option<usize> {
        let spaces = |texts: &[String]| texts.iter().map(|text| text.matches(' ').count()).sum::<usize>();
        let texts = (0..self.others.len()).rev().filter(|&k| self.others[k].kind == Values::Texts);
        let wordiest = texts.max_by_key(|&k| spaces(&self.others[k].values));
        // Dates and people's names have a space or so. A text has more.
        wordiest.filter(|&k| spaces(&self.others[k].values) > spaces(&self.points).max(self.others[k].values.len()))
    }

    pub fn texts(&self) -> &[String] {
        self.text_column().map_or(&self.points, |k| &self.others[k].values)
    }

    pub(super) fn point(&self, i: usize) -> String {
        self.points.get(i).cloned().unwrap_or_else(|| (i + 1).to_string())
    }

    pub(super) fn cluster(&self, id: usize) -> String {
        let given = self.clusters.get(id).filter(|name| !name.is_empty()).cloned();
        given.unwrap_or_else(|| if id == NO_LABEL { "set aside".into() } else { letters(id) })
    }

    pub(super) fn column(&self, j: usize) -> String {
        self.columns.get(j).cloned().unwrap_or_else(|| format!("column {}", j + 1))
    }
}
