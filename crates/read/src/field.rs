//! A column of a typed table, or one that stands beside a matrix with a value for each point.

use super::names::{Hint, hint};
use super::variable::{Content, Variable, spelled};
use crate::base::column::are_classes;
use std::collections::BTreeMap;

/// So few values may all differ and still be classes.
pub(super) const FEW: usize = 12;

pub(super) enum Cells {
    /// NaN is missing.
    Numbers(Vec<f64>),
    /// An empty text is missing.
    Texts(Vec<String>),
}

pub(super) struct Field {
    pub(super) name: String,
    /// What its name or its format says about it.
    pub(super) hint: Option<Hint>,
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
    pub(super) fn new(name: &str, cells: Cells) -> Self {
        // Many programs call a point's name its label.
        let are_names = matches!(&cells, Cells::Texts(texts) if texts.len() > FEW && !repeat(texts));
        Self { name: name.into(), hint: hint(name).filter(|&hint| hint > Hint::Group || !are_names), cells }
    }

    pub(super) fn of_texts(name: &str, texts: Vec<String>) -> Self {
        Self::new(name, Cells::Texts(texts))
    }

    /// A variable that has one value for each of so many points.
    pub(super) fn of_variable(name: &str, variable: &Variable, count: usize) -> Option<Self> {
        let cells = match &variable.content {
            _ if variable.length() != Some(count) => return None,
            Content::Words(words) => Cells::Texts(words.clone()),
            content => Cells::Numbers(content.doubles()?.into()),
        };
        Some(Self { name: name.into(), ..Self::new(variable.own_name(), cells) })
    }
}
