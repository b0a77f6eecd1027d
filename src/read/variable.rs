//! The variables (named arrays) of a file that may have several. Large ones are decoded only if they are used.

use super::Limits;
use crate::Matrix;
use crate::base::error::{Error, Result};
use std::borrow::Cow;

/// An internal error code. It tells the caller to read the file again, and to decode the variable that the message
/// names.
pub(super) const DEFERRED: &str = "deferred";
/// Variables are decoded without being asked for until they hold this many values together.
pub(super) const UNASKED: f64 = 3e6;

pub(super) enum Content {
    Numbers(Vec<f64>),
    /// Many numbers that single precision holds exactly.
    Singles(Vec<f32>),
    /// A large matrix of which only the values that are not zero are held.
    Sparse(Matrix),
    Words(Vec<String>),
    /// Numbers that have not been decoded yet, because there are many and they may not be needed.
    Deferred,
    /// A variable that cannot be used: what it is, and the error to give if it is chosen. Otherwise it is ignored.
    Unusable(&'static str, Error),
}

impl Content {
    /// So many numbers, in single precision if they are many and it holds them exactly.
    pub(super) fn of(count: f64, numbers: impl Iterator<Item = f64> + Clone) -> Self {
        match count > UNASKED && numbers.clone().all(|x| f64::from(x as f32) == x || x.is_nan()) {
            true => Self::Singles(numbers.map(|x| x as f32).collect()),
            false => Self::Numbers(numbers.collect()),
        }
    }

    /// Its numbers in double precision, if it is a list of numbers.
    pub(super) fn doubles(&self) -> Option<Cow<'_, [f64]>> {
        match self {
            Self::Numbers(values) => Some(values.into()),
            Self::Singles(values) => Some(values.iter().map(|&x| f64::from(x)).collect()),
            _ => None,
        }
    }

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

    /// Decodes `count` numbers, if they are within the limit and either few or asked for.
    pub(super) fn numbers(
        &mut self,
        name: &str,
        count: f64,
        decode: impl FnOnce() -> Result<Vec<f64>>,
    ) -> Result<Content> {
        self.content(name, count, || decode().map(Content::Numbers))
    }

    /// The same for numbers in any storage.
    pub(super) fn content(
        &mut self,
        name: &str,
        count: f64,
        decode: impl FnOnce() -> Result<Content>,
    ) -> Result<Content> {
        match self.limits.check_values(count) {
            Ok(()) => self.unlimited(name, count, decode),
            Err(error) => Ok(Content::Unusable("too large", error)),
        }
    }

    /// The same for a sparse matrix of `count` cells, whose `decode` holds it to the limit.
    pub(super) fn unlimited(
        &mut self,
        name: &str,
        count: f64,
        decode: impl FnOnce() -> Result<Content>,
    ) -> Result<Content> {
        if count == 0.0 {
            return Ok(Content::unusable("empty", "Choose another."));
        }
        if !self.takes(name, count) {
            return Ok(Content::Deferred);
        }
        self.left = (self.left - count).max(0.0);
        match decode() {
            Err(error) if error.code == "too-large" => Ok(Content::Unusable("too large", error)),
            decoded => decoded,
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

    /// A cell array. If each entry is one word or number, it becomes one list of labels. Otherwise each entry is a
    /// variable.
    pub(super) fn of_cells(name: String, cells: Vec<Self>) -> Vec<Self> {
        match cells.iter().map(Self::as_word).collect() {
            Some(words) => vec![Self::words(name, words)],
            None => cells,
        }
    }

    /// Turns a column-major matrix of UTF-16 characters into one word for each row.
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
