//! MATLAB's MAT-files of level 4 and level 5, which covers `save` up to `-v7`.

use super::Limits;
use super::elements::{Element, Kind, cut_short};
use super::variable::{Content, Variable};
use crate::base::error::{Result, fail};
use flate2::read::ZlibDecoder;
use std::io::Read;

pub(super) const FORMAT: &str = "MATLAB file";

const MATRIX: usize = 14;
const COMPRESSED: usize = 15;
const SPARSE: usize = 5;
const COMPLEX: usize = 0x800;
/// Deflate cannot shrink data by more than this.
const MOST_COMPRESSION: usize = 1040;

fn word(bytes: &[u8], at: usize, big_endian: bool) -> Result<usize> {
    let bytes = *bytes.get(at..).and_then(<[u8]>::first_chunk).ok_or_else(cut_short)?;
    Ok(if big_endian { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) } as usize)
}

/// The byte order of a level 4 matrix, whose header is a small type code, a size, a flag and a name.
fn level_4_order(bytes: &[u8]) -> Option<bool> {
    [false, true].into_iter().find(|&big| {
        let field = |k: usize| word(bytes, 4 * k, big).unwrap_or(usize::MAX);
        field(0).wrapping_sub(1000 * usize::from(big)) < 53 && field(3) < 2 && (1..=64).contains(&field(4))
    })
}

pub(super) fn is_mat(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ") && bytes.iter().take(128).any(|&byte| byte < 9) || level_4_order(bytes).is_some()
}

pub(super) fn read(bytes: &[u8], budget: &mut Limits) -> Result<Vec<Variable>> {
    if bytes.starts_with(b"MATLAB 7.3") {
        fail!("bad-file", "This is a MATLAB v7.3 file, which is HDF5. Save it again with save('data.mat', '-v7').");
    }
    if let Some(big_endian) = level_4_order(bytes) {
        return read_level_4(bytes, big_endian, budget);
    }
    let big_endian = bytes.get(126..128).ok_or_else(cut_short)? == b"MI";
    let mut file = Elements { rest: &bytes[128..], big_endian };
    let mut variables = Vec::new();
    while !file.rest.is_empty() {
        let (kind, body) = file.next()?;
        if kind == COMPRESSED {
            variables.push(matrix(Elements { rest: &inflate(body, big_endian, budget)?, big_endian }, budget)?);
        } else if kind == MATRIX {
            variables.push(matrix(Elements { rest: body, big_endian }, budget)?);
        }
    }
    variables.retain(|variable| !variable.name.is_empty());
    Ok(variables)
}

/// The body of the one element in a compressed one. Its tag tells its size before it is unpacked.
fn inflate(body: &[u8], big_endian: bool, budget: &mut Limits) -> Result<Vec<u8>> {
    let (mut decoder, mut tag, mut content) = (ZlibDecoder::new(body), [0; 8], Vec::new());
    decoder.read_exact(&mut tag).map_err(|_| cut_short())?;
    let size = word(&tag, 4, big_endian)?;
    if size / MOST_COMPRESSION > body.len() {
        return Err(cut_short());
    }
    budget.check_bytes(size as f64)?;
    budget.bytes -= size;
    // Asking for more than is there makes the decoder reach its checksum.
    decoder.take(size as u64 + 8).read_to_end(&mut content).map_err(|_| cut_short())?;
    if content.len() < size { Err(cut_short()) } else { Ok(content) }
}

/// A run of tagged elements.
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
    fn numbers(&mut self) -> Result<impl Iterator<Item = f64> + use<'a>> {
        let (kind, body) = self.next()?;
        let (kind, size) = match kind {
            1 | 3 | 5 => (Kind::Signed, 1 << (kind / 2)),
            2 | 4 | 6 => (Kind::Unsigned, 1 << (kind / 2 - 1)),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => return Err(cut_short()),
        };
        Ok(Element { kind, size, big_endian: self.big_endian }.decode(body))
    }
}

fn complex() -> Content {
    Content::unusable("a complex array", "Save [real(A), imag(A)] instead.")
}

fn matrix(mut parts: Elements, budget: &mut Limits) -> Result<Variable> {
    let flags = word(parts.next()?.1, 0, parts.big_endian)?;
    // An object of a class such as `table` or `string` has its name where others have their shape.
    let shape: Vec<usize> =
        if flags & 0xff == 17 { Vec::new() } else { parts.numbers()?.take(32).map(|x| x as usize).collect() };
    let name = String::from_utf8_lossy(parts.next()?.1).into_owned();
    let count: f64 = shape.iter().map(|&size| size as f64).product();
    let content = match flags & 0xff {
        _ if flags & COMPLEX != 0 => complex(),
        1 => Content::unusable("a cell array", "Save cell2mat of it instead."),
        2 => Content::unusable("a struct", "Save its fields with save('data.mat', '-struct', NAME)."),
        4 => Content::unusable("text", "Choose a numeric variable."),
        SPARSE if shape.len() == 2 => Content::within(budget, count, || sparse(&mut parts, shape[0], shape[1]))?,
        6..=15 => Content::within(budget, count, || {
            let values: Vec<f64> = parts.numbers()?.take(count as usize).collect();
            if values.len() as f64 == count { Ok(values) } else { Err(cut_short()) }
        })?,
        _ => Content::unusable("an object", "Save a numeric array instead, such as table2array of it."),
    };
    Ok(Variable { name, shape, column_major: true, content })
}

/// Compressed sparse columns, made dense.
fn sparse(parts: &mut Elements, height: usize, width: usize) -> Result<Vec<f64>> {
    let (rows, starts) = (parts.numbers()?, parts.numbers()?.collect::<Vec<_>>());
    if starts.len().checked_sub(1) != Some(width) {
        return Err(cut_short());
    }
    let mut entries = rows.zip(parts.numbers()?);
    let mut values = vec![0.0; height * width];
    for (column, range) in starts.windows(2).enumerate() {
        for _ in range[0] as usize..range[1] as usize {
            let (row, value) = entries.next().filter(|entry| (entry.0 as usize) < height).ok_or_else(cut_short)?;
            values[column * height + row as usize] = value;
        }
    }
    Ok(values)
}

fn read_level_4(mut rest: &[u8], big_endian: bool, budget: &mut Limits) -> Result<Vec<Variable>> {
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
        let content = match code % 10 {
            _ if imaginary => complex(),
            0 => Content::within(budget, count, || Ok(Element { kind, size, big_endian }.decode(data).collect()))?,
            _ => Content::unusable("text or a sparse matrix", "Save it again with '-v7'."),
        };
        let name = String::from_utf8_lossy(name).trim_end_matches('\0').into();
        variables.push(Variable { name, shape, column_major: true, content });
        rest = later;
    }
    Ok(variables)
}
