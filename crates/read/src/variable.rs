//! The variables (named arrays) of a file that may have several. Their numbers are decoded only if they are used.

use super::elements::{Element, cut_short};
use super::{Limits, listed, quoted};
use crate::base::error::{Error, Result};
use crate::base::matrix::Contents;
use crate::base::parameters::short;
use crate::{Matrix, Points};

/// More values than this are worth storing with care.
pub(super) const MANY: f64 = 3e6;

pub(super) enum Content<'a> {
    /// What decodes them. Unless they are sparse, they come in the file's order, in rows of any length.
    Numbers(Box<dyn Fn() -> Result<Matrix> + 'a>),
    Words(Vec<String>),
    /// A variable that cannot be used: what it is, and the error to give if it is chosen. Otherwise it is ignored.
    Unusable(&'static str, Error),
}

/// So many numbers as one column, in single precision if they are many and it holds them exactly.
pub(super) fn stored(count: f64, numbers: impl Iterator<Item = f64> + Clone) -> Result<Matrix> {
    match count > MANY && numbers.clone().all(|x| f64::from(x as f32) == x || x.is_nan()) {
        true => Ok(Matrix::single_with_gaps(numbers.map(|x| x as f32).collect(), 1)),
        false => Points::with_gaps(numbers.collect(), 1).map(Into::into),
    }
}

impl<'a> Content<'a> {
    /// `count` numbers, which can be used if they are within the limit.
    pub(super) fn later(count: f64, limits: Limits, decode: impl Fn() -> Result<Matrix> + 'a) -> Self {
        match limits.check_values(count) {
            _ if count == 0.0 => Self::unusable("empty", "Choose another."),
            Ok(()) => Self::Numbers(Box::new(decode)),
            Err(error) => Self::Unusable("too large", error),
        }
    }

    /// Numbers that have been decoded.
    pub(super) fn held(values: Result<Matrix>) -> Self {
        Self::Numbers(Box::new(move || values.clone()))
    }

    pub(super) fn unusable(what: &'static str, remedy: &str) -> Self {
        Self::Unusable(what, Error::new("bad-file", remedy))
    }
}

pub(super) struct Variable<'a> {
    /// A field of a struct or a member of a group has its path, with `.` or `/`.
    pub(super) name: String,
    pub(super) shape: Vec<usize>,
    pub(super) column_major: bool,
    pub(super) content: Content<'a>,
}

impl<'a> Variable<'a> {
    pub(super) fn words(name: String, words: Vec<String>) -> Self {
        Self { name, shape: vec![words.len()], column_major: false, content: Content::Words(words) }
    }

    /// Its numbers as they are stored.
    pub(super) fn values(&self) -> Result<Matrix> {
        if let Content::Numbers(decode) = &self.content { decode() } else { Err(self.refusal()) }
    }

    /// The same as a list. An empty variable has none.
    pub(super) fn doubles(&self) -> Result<Vec<f64>> {
        if self.shape.contains(&0) { Ok(Vec::new()) } else { Ok(self.values()?.into_points().values().to_vec()) }
    }

    /// The same variable without a tie to the bytes that it was found in. Its numbers now come from `decode`.
    pub(super) fn decoded_by<'b>(self, decode: impl Fn() -> Result<Matrix> + 'b) -> Variable<'b> {
        let content = match self.content {
            Content::Numbers(_) => Content::Numbers(Box::new(decode)),
            Content::Words(words) => Content::Words(words),
            Content::Unusable(what, error) => Content::Unusable(what, error),
        };
        Variable { name: self.name, shape: self.shape, column_major: self.column_major, content }
    }

    /// The one word or number that it holds, as the entry of a cell array may.
    pub(super) fn as_word(&self) -> Option<String> {
        match &self.content {
            Content::Words(words) if words.len() <= 1 => Some(words.concat()),
            Content::Numbers(_) if size_of(&self.shape) == 1.0 => self.labels().ok()?.pop(),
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
        matches!(self.content, Content::Numbers(_))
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
        match &self.content {
            Content::Words(words) => Ok(words.clone()),
            Content::Numbers(_) if self.is_vector() => Ok(self.doubles()?.into_iter().map(spelled).collect()),
            _ => self.one_hot().ok_or_else(|| self.refusal()),
        }
    }

    /// An array whose values lie row after row in these bytes.
    pub(super) fn of_bytes(
        name: &str,
        shape: Vec<usize>,
        element: Element,
        bytes: &'a [u8],
        limits: Limits,
    ) -> Result<Self> {
        let count = size_of(&shape);
        let bytes = bytes.get(..(count * element.size as f64) as usize).ok_or_else(cut_short)?;
        let content = Content::later(count, limits, move || stored(count, element.decode(bytes)));
        Ok(Self { name: name.into(), shape, column_major: false, content })
    }

    /// A matrix whose values lie row after row.
    pub(super) fn matrix(name: &str, shape: [usize; 2], values: impl Iterator<Item = f64> + Clone) -> Self {
        let content = Content::held(stored(size_of(&shape), values));
        Self { name: name.into(), shape: shape.into(), column_major: false, content }
    }

    pub(super) fn unreadable(name: String, error: Error) -> Self {
        Self { name, shape: Vec::new(), column_major: false, content: Content::Unusable("unreadable", error) }
    }

    /// Points along the axes `across`, with coordinates along the axes `within`, each slowest first.
    pub(super) fn gather(&self, across: &[usize], within: &[usize]) -> Result<Matrix> {
        let values = self.values()?;
        if let (true, &[axis]) = (values.is_sparse(), across) {
            return Ok(if axis == 0 { values } else { values.transposed() });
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
        let starts = offsets(across);
        let steps = offsets(within);
        let width = steps.len();
        let are_in_order = steps.iter().copied().eq(0..width) && starts.is_sorted();
        let values = values.reshaped(width);
        match values.contents() {
            Contents::Single(own) if !are_in_order => {
                Ok(Matrix::single_with_gaps(gathered(own, &starts, &steps), width))
            }
            Contents::Double(own) if !are_in_order => {
                Ok(Points::with_gaps(gathered(own, &starts, &steps), width)?.into())
            }
            _ => Ok(values),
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

pub(super) fn named<'a>(variables: &'a [Variable<'a>], name: &str) -> Result<&'a Variable<'a>> {
    let missing =
        || Error::new("bad-option", format!("There is no variable {}. Choose from {}.", quoted(name), menu(variables)));
    variables.iter().find(|variable| variable.name == name).ok_or_else(missing)
}
