//! MATLAB's MAT-files of level 4 and level 5, which covers `save` up to `-v7`.

use super::elements::{Element, Kind, cut_short};
use super::format::{Format, Opened};
use super::variable::{Content, Variable, size_of, stored};
use super::{Limits, sparse};
use crate::base::error::{Result, fail};
use flate2::read::ZlibDecoder;
use std::cell::LazyCell;
use std::io::Read;
use std::rc::Rc;

pub(super) const FORMAT: Format = Format {
    name: "MATLAB file",
    is: |input| is_mat(input.bytes),
    open: |input, _| Ok(Opened::Variables(read(input.bytes, input.reading.limits)?, true)),
};

const MATRIX: usize = 14;
const COMPRESSED: usize = 15;
const SPARSE: usize = 5;
const LOGICAL: usize = 0x200;
const COMPLEX: usize = 0x800;
const DEEPEST: usize = 8;
/// The number of bytes at the start of a matrix that are enough to hold its name and shape.
const HEAD: usize = 1024;
/// Deflate cannot shrink data by more than this.
const MOST_COMPRESSION: usize = 1040;

fn word(bytes: &[u8], at: usize, big_endian: bool) -> Result<usize> {
    let bytes = *bytes.get(at..).and_then(<[u8]>::first_chunk).ok_or_else(cut_short)?;
    Ok(if big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) } as usize)
}

/// Whether a level 4 file is big-endian, or `None` if this is not one. The format has no signature, so we test in which
/// byte order the header's type code, complex flag and name length are plausible.
fn level_4_order(bytes: &[u8]) -> Option<bool> {
    [false, true].into_iter().find(|&big| {
        let field = |k: usize| word(bytes, 4 * k, big).unwrap_or(usize::MAX);
        field(0).wrapping_sub(1000 * usize::from(big)) < 53 && field(3) < 2 && (1..=64).contains(&field(4))
    })
}

fn is_mat(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ") && bytes.iter().take(128).any(|&byte| byte < 9) || level_4_order(bytes).is_some()
}

fn read(bytes: &[u8], limits: Limits) -> Result<Vec<Variable<'_>>> {
    if bytes.starts_with(b"MATLAB 7.3") {
        fail!(
            "bad-file",
            "This is a MATLAB v7.3 file without its HDF5 part. It is cut short; download it again, or save it with '-v7'."
        );
    }
    if let Some(big_endian) = level_4_order(bytes) {
        return read_level_4(bytes, big_endian, limits);
    }
    let big_endian = bytes.get(126..128).ok_or_else(cut_short)? == b"MI";
    let mut file = Elements { rest: &bytes[128..], big_endian };
    let mut variables = Vec::new();
    let mut unpacked = 0.0;
    while !file.rest.is_empty() {
        let (kind, body) = file.next()?;
        if kind == MATRIX {
            variables.extend(whole_matrix(body, big_endian, limits)?);
        } else if kind == COMPRESSED {
            let (head, size) = inflate(body, big_endian, HEAD)?;
            let whole = Rc::new(LazyCell::new(move || {
                limits.check_bytes(size as f64).and_then(|()| Ok(inflate(body, big_endian, usize::MAX)?.0))
            }));
            // The start of a large matrix has its name and its shape, and the rest waits until it is used.
            let listed = match (size > 1 << 20).then(|| whole_matrix(&head, big_endian, limits)) {
                Some(Ok(listed)) => listed,
                _ => {
                    unpacked += size as f64;
                    limits.check_bytes(unpacked)?;
                    inflated_matrix(&whole, big_endian, limits)?
                }
            };
            variables.extend(listed.into_iter().enumerate().map(|(k, variable)| {
                let whole = Rc::clone(&whole);
                variable.decoded_by(move || inflated_matrix(&whole, big_endian, limits)?[k].values())
            }));
        }
    }
    variables.retain(|variable| !variable.name.is_empty());
    Ok(variables)
}

fn whole_matrix(rest: &[u8], big_endian: bool, limits: Limits) -> Result<Vec<Variable<'_>>> {
    matrix(Elements { rest, big_endian }, &|name| name.into(), 0, limits)
}

fn inflated_matrix(bytes: &Result<Vec<u8>>, big_endian: bool, limits: Limits) -> Result<Vec<Variable<'_>>> {
    whole_matrix(bytes.as_ref().map_err(Clone::clone)?, big_endian, limits)
}

/// Decompresses about the first `most` bytes of a compressed element. It also returns the full size that the element's
/// tag claims.
fn inflate(body: &[u8], big_endian: bool, most: usize) -> Result<(Vec<u8>, usize)> {
    let (mut decoder, mut tag, mut content) = (ZlibDecoder::new(body), [0; 8], Vec::new());
    decoder.read_exact(&mut tag).map_err(|_| cut_short())?;
    let size = word(&tag, 4, big_endian)?;
    if size / MOST_COMPRESSION > body.len() {
        return Err(cut_short());
    }
    // Asking for a few bytes more than the element holds makes the decoder read and verify its checksum.
    decoder.take(size.min(most) as u64 + 8).read_to_end(&mut content).map_err(|_| cut_short())?;
    if content.len() < size.min(most) { Err(cut_short()) } else { Ok((content, size)) }
}

/// A run of tagged elements.
#[derive(Clone, Copy)]
struct Elements<'a> {
    rest: &'a [u8],
    big_endian: bool,
}

impl<'a> Elements<'a> {
    fn next(&mut self) -> Result<(usize, &'a [u8])> {
        let first = word(self.rest, 0, self.big_endian)?;
        // An element of up to four bytes has its size in the upper half of its type.
        let (kind, size, start) = if first >> 16 > 0 {
            (first & 0xffff, first >> 16, 4)
        } else {
            (first, word(self.rest, 4, self.big_endian)?, 8)
        };
        let body = self.rest[start..].get(..size).ok_or_else(cut_short)?;
        let end = if kind == COMPRESSED { start + size } else { (start + size).next_multiple_of(8) };
        self.rest = self.rest.get(end..).unwrap_or_default();
        Ok((kind, body))
    }

    /// The next element as numbers. MATLAB stores them in the smallest type that holds them.
    fn numbers(&mut self) -> Result<impl Iterator<Item = f64> + Clone + use<'a>> {
        let (kind, body) = self.next()?;
        let (kind, size) = match kind {
            1 | 3 | 5 => (Kind::Signed, 1 << (kind / 2)),
            2 | 4 | 6 => (Kind::Unsigned, 1 << (kind / 2 - 1)),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            17 | 18 => (Kind::Unsigned, 2 * (kind - 16)),
            _ => return Err(cut_short()),
        };
        Ok(Element { kind, size, big_endian: self.big_endian }.decode(body))
    }
}

fn complex() -> Content<'static> {
    Content::unusable("a complex array", "Save [real(A), imag(A)] instead.")
}

/// Reads one variable, or each part of a struct or cell array. `named` turns its own name into the full one, such as
/// `S.X`.
fn matrix<'a>(
    mut parts: Elements<'a>,
    named: &dyn Fn(&str) -> String,
    depth: usize,
    limits: Limits,
) -> Result<Vec<Variable<'a>>> {
    if parts.rest.is_empty() {
        return Ok(vec![Variable::words(named(""), Vec::new())]);
    }
    let (flags, big_endian) = (word(parts.next()?.1, 0, parts.big_endian)?, parts.big_endian);
    // An object of a class such as `table` or `string` has its name where others have their shape.
    let shape: Vec<usize> =
        if flags & 0xff == 17 { Vec::new() } else { parts.numbers()?.take(32).map(|x| x as usize).collect() };
    let (name, count) = (named(&String::from_utf8_lossy(parts.next()?.1)), size_of(&shape));
    // Octave gives a sparse logical matrix the class of a dense byte matrix. We recognise it by its extra parts.
    let has_parts = || {
        let mut after = parts;
        after.next().is_ok() && !after.rest.is_empty()
    };
    let content = match if flags & LOGICAL != 0 && has_parts() { SPARSE } else { flags & 0xff } {
        _ if flags & COMPLEX != 0 => complex(),
        1 if depth < DEEPEST => {
            let mut cells = Vec::new();
            for k in 1..=count as usize {
                cells.extend(matrix(
                    Elements { rest: parts.next()?.1, big_endian },
                    &|_| format!("{name}{{{k}}}"),
                    depth + 1,
                    limits,
                )?);
            }
            return Ok(Variable::of_cells(name, cells));
        }
        2 if depth < DEEPEST && count == 1.0 => {
            let (width, mut fields) = (parts.numbers()?.next().ok_or_else(cut_short)? as usize, Vec::new());
            for field in parts.next()?.1.chunks(width.max(1)) {
                let named = |_: &str| format!("{name}.{}", String::from_utf8_lossy(field).trim_end_matches('\0'));
                fields.extend(matrix(Elements { rest: parts.next()?.1, big_endian }, &named, depth + 1, limits)?);
            }
            return Ok(fields);
        }
        1 | 2 => Content::unusable("an array of structs", "Save one field of it as a matrix, such as vertcat(S.x)."),
        4 => {
            let codes: Vec<f64> = match { parts }.next()? {
                (16, text) => String::from_utf8_lossy(text).encode_utf16().map(f64::from).collect(),
                _ => parts.numbers()?.collect(),
            };
            return Ok(vec![Variable::of_characters(name, *shape.first().unwrap_or(&1), &codes)]);
        }
        SPARSE if shape.len() == 2 => {
            let entries = move || {
                let mut parts = parts;
                let (rows, starts): (Vec<f64>, Vec<f64>) = (parts.numbers()?.collect(), parts.numbers()?.collect());
                // MATLAB mislabels the type of a logical matrix's values, which are all 1.
                let values = if flags & LOGICAL != 0 { vec![1.0; rows.len()] } else { parts.numbers()?.collect() };
                sparse::expand(&starts, &rows, &values, false)
            };
            return Ok(vec![sparse::variable(name, [shape[0], shape[1]], limits, entries)]);
        }
        6..=15 => Content::later(count, limits, move || {
            let values = { parts }.numbers()?.take(count as usize);
            if values.size_hint().0 as f64 == count { stored(count, values) } else { Err(cut_short()) }
        }),
        _ => Content::unusable("an object", "Save a numeric array instead, such as table2array of it."),
    };
    Ok(vec![Variable { name, shape, column_major: true, content }])
}

fn read_level_4(mut rest: &[u8], big_endian: bool, limits: Limits) -> Result<Vec<Variable<'_>>> {
    let mut variables = Vec::new();
    while !rest.is_empty() {
        let field = |k: usize| word(rest, 4 * k, big_endian);
        let (code, shape, imaginary) = (field(0)? % 100, vec![field(1)?, field(2)?], field(3)? != 0);
        let types = [
            (Kind::Float, 8),
            (Kind::Float, 4),
            (Kind::Signed, 4),
            (Kind::Signed, 2),
            (Kind::Unsigned, 2),
            (Kind::Unsigned, 1),
        ];
        let &(kind, size) = types.get(code / 10).ok_or_else(cut_short)?;
        let count = shape[0] as f64 * shape[1] as f64;
        let length = field(4)?;
        let (name, body) = rest[20..].split_at_checked(length).ok_or_else(cut_short)?;
        let (data, later) =
            body.split_at_checked((count * (size << usize::from(imaginary)) as f64) as usize).ok_or_else(cut_short)?;
        let name: String = String::from_utf8_lossy(name).trim_end_matches('\0').into();
        let values = Element { kind, size, big_endian }.decode(data);
        let plain = |content| Variable { name: name.clone(), shape: shape.clone(), column_major: true, content };
        variables.push(match (code % 10, &shape[..]) {
            _ if imaginary => plain(complex()),
            (0, _) => plain(Content::later(count, limits, move || stored(count, values.clone()))),
            (1, _) => Variable::of_characters(name, shape[0], &values.collect::<Vec<_>>()),
            // A sparse matrix is a list of rows, columns and values, which ends with its shape.
            (_, &[lines, 3]) if lines > 0 => {
                let values: Vec<f64> = values.collect();
                let shape = [values[lines - 1] as usize, values[2 * lines - 1] as usize];
                let entry = move |k: usize| [values[k] - 1.0, values[lines + k] - 1.0, values[2 * lines + k]];
                sparse::variable(name, shape, limits, move || Ok((0..lines - 1).map(&entry).collect()))
            }
            _ => plain(complex()),
        });
        rest = later;
    }
    Ok(variables)
}
