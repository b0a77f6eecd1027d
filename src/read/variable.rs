//! One array of a file that has several, and how much of them is decoded.

use super::Limits;
use crate::base::error::{Error, Result};

/// The code of the error that asks for a file to be read again, with the variable in its message wanted.
pub(super) const DEFERRED: &str = "deferred";
/// Variables are decoded unasked until they have this many values together.
const UNASKED: f64 = 3e6;

pub(super) enum Content {
    Numbers(Vec<f64>),
    Words(Vec<String>),
    /// Numbers that are too many to decode unless they are used.
    Deferred,
    /// What it is, and the error for choosing it. It does no harm beside the data.
    Unusable(&'static str, Error),
}

impl Content {
    pub(super) fn unusable(what: &'static str, remedy: &str) -> Self {
        Self::Unusable(what, Error::new("bad-file", remedy))
    }
}

pub(super) struct Budget<'a> {
    pub(super) limits: Limits,
    wanted: &'a [String],
    left: f64,
}

impl<'a> Budget<'a> {
    pub(super) fn new(limits: Limits, wanted: &'a [String]) -> Self {
        Self { limits, wanted, left: UNASKED }
    }

    /// Whether a variable of so many values is decoded now.
    pub(super) fn takes(&self, name: &str, count: f64) -> bool {
        count <= self.left || self.wanted.iter().any(|wanted| wanted == name)
    }

    /// Decodes `count` numbers, if they are within the limit and either few or wanted.
    pub(super) fn numbers(
        &mut self,
        name: &str,
        count: f64,
        decode: impl FnOnce() -> Result<Vec<f64>>,
    ) -> Result<Content> {
        if let Err(error) = self.limits.check_values(count) {
            return Ok(Content::Unusable("too large", error));
        }
        if count == 0.0 {
            return Ok(Content::unusable("empty", "Choose another."));
        }
        if !self.takes(name, count) {
            return Ok(Content::Deferred);
        }
        self.left = (self.left - count).max(0.0);
        match decode() {
            Err(error) if error.code == "too-large" => Ok(Content::Unusable("too large", error)),
            decoded => decoded.map(Content::Numbers),
        }
    }
}

pub(super) struct Variable {
    /// A field of a struct or a member of a group has its path, with `.` or `/`.
    pub(super) name: String,
    pub(super) shape: Vec<usize>,
    pub(super) column_major: bool,
    pub(super) content: Content,
}

impl Variable {
    pub(super) fn words(name: String, words: Vec<String>) -> Self {
        Self { name, shape: vec![words.len()], column_major: false, content: Content::Words(words) }
    }

    /// The one word or number that it holds, as the entry of a cell array may.
    pub(super) fn as_word(&self) -> Option<String> {
        match &self.content {
            Content::Words(words) if words.len() <= 1 => Some(words.concat()),
            Content::Numbers(values) if values.len() == 1 => Some(crate::base::parameters::short(values[0] + 0.0)),
            _ => None,
        }
    }

    /// A cell array: one list if its entries are words, and otherwise each on its own.
    pub(super) fn of_cells(name: String, cells: Vec<Self>) -> Vec<Self> {
        match cells.iter().map(Self::as_word).collect() {
            Some(words) => vec![Self::words(name, words)],
            None => cells,
        }
    }

    /// The rows of a matrix of UTF-16 characters that lies column after column.
    pub(super) fn of_characters(name: String, height: usize, codes: &[f64]) -> Self {
        let row = |i: usize| {
            let units: Vec<u16> = codes.iter().skip(i).step_by(height).map(|&code| code as u16).collect();
            String::from_utf16_lossy(&units).trim_end_matches([' ', '\0']).to_string()
        };
        Self::words(name, (0..height.min(codes.len())).map(row).collect())
    }
}

pub(super) fn size_of(shape: &[usize]) -> f64 {
    shape.iter().map(|&size| size as f64).product()
}
