//! NumPy's .npy format, versions 1 to 3, and its .npz archives.
//!
//! The header is a Python literal with three known keys. Picking those out is shorter than a general
//! parser, and safe against nesting.

use super::elements::{Element, Kind, cut_short};
use super::format::{Format, Opened};
use super::variable::{Content, Variable, size_of, stored};
use super::{Limits, Understood, sparse, zipped};
use crate::Matrix;
use crate::base::error::Result;
use std::rc::Rc;

/// What the one array of a file is called.
pub(super) const NAME: &str = "array";

pub(super) const ARRAY: Format = Format {
    name: "NumPy array",
    is: |input| input.bytes.starts_with(b"\x93NUMPY"),
    open: |input, _| Ok(Opened::Variables(vec![read(NAME, input.bytes, input.reading.limits)?], false)),
};

pub(super) const ARCHIVE: Format = Format {
    name: "NumPy archive",
    is: |input| {
        zipped::names(input.bytes)
            .is_ok_and(|names| !names.is_empty() && names.iter().all(|name| name.ends_with(".npy")))
    },
    open: |input, _| Ok(Opened::Variables(read_archive(input.bytes, input.reading.limits)?, false)),
};

fn read_archive(bytes: &[u8], limits: Limits) -> Result<Vec<Variable<'static>>> {
    let variable = |(name, bytes): (String, Vec<u8>)| {
        let name = name.trim_end_matches(".npy");
        let bytes = Rc::new(bytes);
        let own = Rc::clone(&bytes);
        let listed = read(name, &bytes, limits).unwrap_or_else(|error| Variable::unreadable(name.into(), error));
        listed.decoded_by(move || read(NAME, &own, limits)?.values())
    };
    let arrays: Vec<_> = zipped::unpack(bytes, limits, &mut Understood::default())?.into_iter().map(variable).collect();
    let is_sparse = ["format", "shape", "data"].iter().all(|&name| arrays.iter().any(|own| own.name == name));
    Ok(if is_sparse { vec![sparse::of_scipy(arrays, limits)?] } else { arrays })
}

/// The text after a key of the header.
fn after<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    Some(header.split_once(key)?.1.split_once(':')?.1.trim_start())
}

/// The type, whether the order is Fortran's, the shape, and the data.
fn parts(bytes: &[u8]) -> Option<(String, bool, Vec<usize>, &[u8])> {
    let (length, rest) =
        bytes.strip_prefix(b"\x93NUMPY")?.get(2..)?.split_at_checked(if bytes[6] == 1 { 2 } else { 4 })?;
    let (header, data) =
        rest.split_at_checked(length.iter().rev().fold(0, |sum, &byte| sum << 8 | usize::from(byte)))?;
    let header = String::from_utf8_lossy(header);
    let descr = after(&header, "descr")?;
    let descr = if descr.starts_with('[') { "|V" } else { descr.split(['\'', '"']).nth(1)? };
    let shape = after(&header, "shape")?.strip_prefix('(')?.split_once(')')?.0.split(',');
    let shape = shape.map(|size| size.trim().trim_end_matches('L')).filter(|size| !size.is_empty());
    let shape = shape.map(|size| size.parse().ok()).collect::<Option<_>>()?;
    Some((descr.into(), after(&header, "fortran_order")?.starts_with("True"), shape, data))
}

/// The type of an array of real numbers.
fn element_of(descr: &str) -> Option<Element> {
    let kind = match descr.chars().nth(1)? {
        'f' => Kind::Float,
        'i' => Kind::Signed,
        'u' | 'b' => Kind::Unsigned,
        _ => return None,
    };
    Element::new(kind, descr.get(2..)?.parse::<u16>().ok()?.into(), descr.starts_with('>'))
}

fn read<'a>(name: &str, bytes: &'a [u8], limits: Limits) -> Result<Variable<'a>> {
    let (descr, column_major, shape, data) = parts(bytes).ok_or_else(cut_short)?;
    let (big_endian, letter) = (descr.starts_with('>'), descr.chars().nth(1).unwrap_or('?'));
    let size: usize = descr.get(2..).and_then(|size| size.parse::<u16>().ok()).map_or(0, usize::from);
    let count = size_of(&shape);
    let held = |size: usize| data.get(..(count * size as f64) as usize).ok_or_else(cut_short);
    let content = match (element_of(&descr), letter) {
        (Some(element), _) => {
            let data = held(size)?;
            Content::later(count, limits, move || stored(count, element.decode(data)))
        }
        (_, 'S' | 'U') if size > 0 && shape.iter().filter(|&&size| size > 1).count() <= 1 => {
            let unit = Element { kind: Kind::Unsigned, size: if letter == 'U' { 4 } else { 1 }, big_endian };
            let word =
                |bytes| unit.decode(bytes).take_while(|&c| c > 0.0).filter_map(|c| char::from_u32(c as u32)).collect();
            limits.check_values(count)?;
            Content::Words(held(size * unit.size)?.chunks_exact(size * unit.size).map(word).collect())
        }
        (_, 'c') => Content::unusable("a complex array", "Save np.hstack([a.real, a.imag]) instead."),
        (_, 'O') => Content::unusable("an array of pickled objects", "Save np.asarray(a, dtype=float) instead."),
        (_, 'V') => {
            Content::unusable("a record array", "Save numpy.lib.recfunctions.structured_to_unstructured(a) instead.")
        }
        _ => Content::unusable("not an array of real numbers", "Save a.astype(float) instead."),
    };
    Ok(Variable { name: name.into(), shape, column_major, content })
}

/// An array of real numbers in C order, whose rows lie one after another.
pub(super) struct Rows {
    element: Element,
    /// The shape of one row.
    pub(super) shape: Vec<usize>,
    pub(super) count: usize,
    /// Where the first row starts in the file, and how long each is.
    pub(super) start: usize,
    pub(super) row_bytes: usize,
}

impl Rows {
    /// From the first bytes of a file. An array of one axis is a single row if it has this `dimension`.
    pub(super) fn of(head: &[u8], dimension: Option<usize>) -> Option<Self> {
        let (descr, column_major, shape, data) = parts(head)?;
        let element = element_of(&descr)?;
        let (count, shape) = match shape[..] {
            [length] if Some(length) == dimension => (1, vec![length]),
            [length] if dimension == Some(1) => (length, vec![1]),
            [count, _, ..] if !column_major && count > 0 => (count, shape[1..].to_vec()),
            _ => return None,
        };
        let row_bytes = shape
            .iter()
            .try_fold(element.size, |bytes, &length| bytes.checked_mul(length))
            .filter(|&bytes| bytes > 0)?;
        Some(Self { element, shape, count, start: head.len() - data.len(), row_bytes })
    }

    /// The points in the bytes of so many rows.
    pub(super) fn points(&self, bytes: &[u8], count: usize) -> Result<Matrix> {
        let bytes = bytes.get(..count * self.row_bytes).ok_or_else(cut_short)?;
        Ok(stored(f64::MAX, self.element.decode(bytes))?.reshaped(self.row_bytes / self.element.size))
    }
}
