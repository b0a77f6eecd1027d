//! The .fvecs, .ivecs and .bvecs formats of nearest-neighbour benchmarks. Each vector follows its own length.

use super::elements::{Element, Kind};
use super::format::{Format, Frame, Input, Opened, own_name};
use super::variable::Variable;
use crate::base::error::fail;

pub(super) const FORMAT: Format = Format {
    name: "vectors (.fvecs)",
    is: |input| {
        layout(input.bytes).is_some() || own_name(input.name).ends_with("vecs") && input.bytes.get(3) == Some(&0)
    },
    open: |input, _| {
        let Some((dimension, size)) = layout(input.bytes) else {
            fail!("ragged-input", "Its vectors differ in length, or the last is cut short. Save or download it again.");
        };
        let rows = input.bytes.chunks_exact(4 + dimension * size);
        input.reading.limits.check_values(rows.len() as f64 * dimension as f64)?;
        let (shape, element) = ([rows.len(), dimension], Element { kind: kind(input, size), size, big_endian: false });
        let matrices = vec![Variable::matrix("vectors", shape, rows.flat_map(|row| element.decode(&row[4..])))];
        Ok(Opened::Frame(Frame { matrices, ..Frame::default() }))
    },
};

/// The dimension and the size of a value, if every vector starts with the same length.
fn layout(bytes: &[u8]) -> Option<(usize, usize)> {
    let first = bytes.first_chunk::<4>()?;
    let dimension =
        Some(u32::from_le_bytes(*first) as usize).filter(|dimension| (1..=1_000_000).contains(dimension))?;
    let fits = |&size: &usize| {
        bytes.chunks(4 + dimension * size).all(|row| row.len() == 4 + dimension * size && row.starts_with(first))
    };
    Some((dimension, [4, 1].into_iter().find(fits)?))
}

/// Whole numbers, read as floating point, would all be zero or too small to be normal.
fn kind(input: &Input, size: usize) -> Kind {
    match size {
        1 => Kind::Unsigned,
        _ if input.bytes.as_chunks().0.iter().any(|&word| f32::from_le_bytes(word).is_normal())
            && !own_name(input.name).ends_with(".ivecs") =>
        {
            Kind::Float
        }
        _ => Kind::Signed,
    }
}
