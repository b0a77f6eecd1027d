//! The variables (named arrays) of a file that may have several. Large ones are decoded only if they are used.

use super::elements::{Element, cut_short};
use super::{Limits, listed, quoted};
use crate::base::error::{Error, Result};
use crate::base::parameters::short;
use crate::{Matrix, Points};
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

    /// One with the same limits, of which nothing is spent.
    pub(super) fn anew(&self) -> Self {
        Self::new(self.limits, self.wanted)
    }

    /// Whether a variable of so many values is decoded now.
    pub(super) fn takes(&self, name: &str, count: f64) -> bool {
        // Octave's HDF5 files hold `S.X` at the path `S/value/X/value`.
        count <= self.left
            || self
                .wanted
                .iter()
                .any(|wanted| wanted == name || format!("{}/value", wanted.replace('.', "/value/")) == name)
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
            Content::Numbers(values) if values.len() == 1 => Some(spelled(values[0])),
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

    pub(super) fn is_vector(&self) -> bool {
        self.shape.iter().filter(|&&size| size > 1).count() <= 1
    }

    /// The length, if it could hold labels.
    pub(super) fn length(&self) -> Option<usize> {
        let usable = !matches!(self.content, Content::Unusable(..));
        (usable && self.is_vector()).then(|| self.shape.iter().product())
    }

    /// The name without the structs and groups around it.
    pub(super) fn own_name(&self) -> &str {
        self.name.rsplit(['.', '/']).next().unwrap_or_default()
    }

    pub(super) fn is_numbers(&self) -> bool {
        matches!(self.content, Content::Numbers(_) | Content::Singles(_) | Content::Sparse(_) | Content::Deferred)
    }

    /// The place of the 1 in each row, or else in each column, if all other values are 0 or −1.
    pub(super) fn one_hot(&self) -> Option<Vec<String>> {
        let classes = |across: usize| -> Option<Vec<String>> {
            let points = self.gather(&[across], &[1 - across]).ok()?;
            let class = |i: usize| {
                let row = points.dense(&[i]);
                let row = row.values();
                let is_hot = row.iter().filter(|&&x| x != 0.0 && x != -1.0).eq(&[1.0]);
                row.iter().position(|&x| is_hot && x == 1.0).map(|k| (k + 1).to_string())
            };
            (0..points.count()).map(class).collect()
        };
        (self.shape.len() == 2 && !self.is_vector()).then(|| classes(0).or_else(|| classes(1))).flatten()
    }

    /// Whether it gives a number to each pixel of a cube.
    pub(super) fn is_map_of(&self, cube: &Self) -> bool {
        cube.shape.len() == 3 && self.shape == cube.shape[..2] && self.is_numbers()
    }

    pub(super) fn description(&self) -> String {
        let shape = self.shape.iter().map(usize::to_string).collect::<Vec<_>>().join(" × ");
        if let Content::Unusable(what, _) = self.content { what.into() } else { shape }
    }

    pub(super) fn refusal(&self) -> Error {
        let (what, error) = match &self.content {
            Content::Deferred => return Error::new(DEFERRED, &self.name),
            Content::Unusable(what, error) => (*what, error.clone()),
            _ => (
                "not of the right shape or type",
                Error::new("bad-file", "Points need a matrix of numbers, and labels a vector."),
            ),
        };
        Error::new(error.code, format!("{} is {what}. {}", quoted(&self.name), error.message))
    }

    /// Its values as labels, which are empty where they are missing.
    pub(super) fn labels(&self) -> Result<Vec<String>> {
        match (&self.content, self.content.doubles()) {
            (Content::Words(words), _) => Ok(words.clone()),
            (_, Some(values)) if self.is_vector() => Ok(values.iter().map(|&value| spelled(value)).collect()),
            _ => self.one_hot().ok_or_else(|| self.refusal()),
        }
    }

    /// An array whose values lie row after row in these bytes.
    pub(super) fn of_bytes(
        name: &str,
        shape: Vec<usize>,
        element: Element,
        bytes: &[u8],
        budget: &mut Budget,
    ) -> Result<Self> {
        let count = size_of(&shape);
        let bytes = bytes.get(..(count * element.size as f64) as usize).ok_or_else(cut_short)?;
        let content = budget.content(name, count, || Ok(Content::of(count, element.decode(bytes))))?;
        Ok(Self { name: name.into(), shape, column_major: false, content })
    }

    /// A matrix whose values lie row after row.
    pub(super) fn matrix(name: &str, shape: [usize; 2], values: impl Iterator<Item = f64> + Clone) -> Self {
        Self {
            name: name.into(),
            shape: shape.into(),
            column_major: false,
            content: Content::of(size_of(&shape), values),
        }
    }

    pub(super) fn unreadable(name: String, error: Error) -> Self {
        Self { name, shape: Vec::new(), column_major: false, content: Content::Unusable("unreadable", error) }
    }

    /// Points along the axes `across`, with coordinates along the axes `within`, each slowest first.
    pub(super) fn gather(&self, across: &[usize], within: &[usize]) -> Result<Matrix> {
        if let (Content::Sparse(matrix), &[axis]) = (&self.content, across) {
            return Ok(if axis == 0 { matrix.clone() } else { matrix.transposed() });
        }
        if !matches!(self.content, Content::Numbers(_) | Content::Singles(_)) {
            return Err(self.refusal());
        }
        let stride = |axis: usize| {
            if self.column_major { &self.shape[..axis] } else { &self.shape[axis + 1..] }.iter().product::<usize>()
        };
        let offsets = |axes: &[usize]| {
            axes.iter().fold(vec![0], |offsets: Vec<usize>, &axis| {
                let step = stride(axis);
                offsets.iter().flat_map(|&offset| (0..self.shape[axis]).map(move |k| offset + k * step)).collect()
            })
        };
        let (starts, steps) = (offsets(across), offsets(within));
        match &self.content {
            Content::Numbers(values) => {
                Points::with_gaps(gathered(values, &starts, &steps), steps.len()).map(Into::into)
            }
            Content::Singles(values) => Ok(Matrix::single_with_gaps(gathered(values, &starts, &steps), steps.len())),
            _ => Err(self.refusal()),
        }
    }
}

fn gathered<T: Copy>(values: &[T], starts: &[usize], steps: &[usize]) -> Vec<T> {
    let mut gathered = Vec::with_capacity(starts.len() * steps.len());
    starts.iter().for_each(|start| gathered.extend(steps.iter().map(|step| values[start + step])));
    gathered
}

/// A number as a label or a name. One that is missing is empty.
pub(super) fn spelled(value: f64) -> String {
    match value.fract() == 0.0 && value.abs() < 1e16 {
        true => (value as i64).to_string(),
        false => {
            if value.is_finite() {
                short(value)
            } else {
                String::new()
            }
        }
    }
}

pub(super) fn size_of(shape: &[usize]) -> f64 {
    shape.iter().map(|&size| size as f64).product()
}

pub(super) fn menu(variables: &[Variable]) -> String {
    listed(variables.iter().map(|variable| variable.name.as_str()))
}

pub(super) fn named<'a>(variables: &'a [Variable], name: &str) -> Result<&'a Variable> {
    let missing =
        || Error::new("bad-option", format!("There is no variable {}. Choose from {}.", quoted(name), menu(variables)));
    variables.iter().find(|variable| variable.name == name).ok_or_else(missing)
}
