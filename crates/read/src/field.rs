//! A column of a typed table, or one that stands beside a matrix with a value for each point.

use super::names::{Hint, hint};
use super::variable::{Content, Variable, spelled};
use crate::base::column::are_classes;
use std::collections::BTreeMap;

/// So few values may all differ and still be classes.
pub(super) const FEW: usize = 12;

#[derive(Clone)]
pub enum Cells {
    /// NaN is missing.
    Numbers(Vec<f64>),
    /// An empty text is missing.
    Texts(Vec<String>),
}

/// What the cells of a column stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Number,
    /// With a currency or a percent sign.
    Amount,
    /// In days since 1970.
    Date,
    /// In seconds.
    Duration,
    Category,
    /// Sentences.
    Words,
    /// Any other text that mostly differs from row to row, such as a name or "A/5 21171".
    Code,
}

impl Kind {
    pub(super) fn name(self) -> &'static str {
        ["number", "amount", "date", "duration", "category", "text", "code"][self as usize]
    }
}

#[derive(Clone)]
pub struct Field {
    pub(super) name: String,
    /// What its name or its format says about it.
    pub(super) hint: Option<Hint>,
    /// What its format says that it holds.
    pub(super) kind: Option<Kind>,
    pub(super) cells: Cells,
}

impl Cells {
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Numbers(values) => values.len(),
            Self::Texts(texts) => texts.len(),
        }
    }

    pub(super) fn text(&self, i: usize) -> String {
        match self {
            Self::Numbers(values) => spelled(values[i]),
            Self::Texts(texts) => texts[i].clone(),
        }
    }

    /// Adds later cells.
    pub(super) fn extend(&mut self, later: Self) {
        match (&mut *self, later) {
            (Self::Numbers(values), Self::Numbers(later)) => values.extend(later),
            (Self::Texts(texts), later) => texts.extend(later.texts()),
            (cells, later) => *cells = Self::Texts([cells.texts(), later.texts()].concat()),
        }
    }

    pub(super) fn texts(&self) -> Vec<String> {
        (0..self.len()).map(|i| self.text(i)).collect()
    }
}

/// Whether these values repeat as classes do.
pub(super) fn repeat(texts: &[String]) -> bool {
    let mut counts = BTreeMap::new();
    texts.iter().filter(|text| !text.is_empty()).for_each(|text| *counts.entry(text).or_insert(0) += 1);
    are_classes(counts.into_values())
}

impl Field {
    pub fn new(name: &str, cells: Cells) -> Self {
        // Many programs call a point's name its label.
        let are_names = matches!(&cells, Cells::Texts(texts) if texts.len() > FEW && !repeat(texts));
        Self { name: name.into(), hint: hint(name).filter(|&hint| hint > Hint::Group || !are_names), kind: None, cells }
    }

    /// One that is a category whatever its cells look like.
    pub fn category(name: &str, cells: Cells) -> Self {
        Self { kind: Some(Kind::Category), ..Self::new(name, cells) }
    }

    pub(super) fn of_texts(name: &str, texts: Vec<String>) -> Self {
        Self::new(name, Cells::Texts(texts))
    }

    /// A variable that has one value for each of so many points.
    pub(super) fn of_variable(name: &str, variable: &Variable, count: usize) -> Option<Self> {
        let cells = match &variable.content {
            _ if variable.length() != Some(count) => return None,
            Content::Words(words) => Cells::Texts(words.clone()),
            _ => Cells::Numbers(variable.doubles().ok()?),
        };
        Some(Self { name: name.into(), ..Self::new(variable.own_name(), cells) })
    }
}
