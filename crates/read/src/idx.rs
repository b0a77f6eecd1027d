//! The IDX format of MNIST: two zero bytes, the type, the number of axes, their sizes, and then the values, all big-endian.

use super::elements::{Element, Kind, cut_short};
use super::format::{Format, Opened};
use super::variable::Variable;

pub(super) const FORMAT: Format = Format {
    name: "IDX",
    is: |input| element(input.bytes).is_some(),
    open: |input, _| {
        let (element, axes) = element(input.bytes).ok_or_else(cut_short)?;
        let (sizes, values) = input.bytes[4..].split_at_checked(4 * axes).ok_or_else(cut_short)?;
        let shape = sizes.as_chunks().0.iter().map(|&size| u32::from_be_bytes(size) as usize).collect();
        Ok(Opened::Variables(vec![Variable::of_bytes("array", shape, element, values, input.reading.limits)?], false))
    },
};

/// The type of the values, and the number of axes.
fn element(bytes: &[u8]) -> Option<(Element, usize)> {
    let &[0, 0, code, axes @ 1..=4, ..] = bytes else { return None };
    let (kind, size) = match code {
        8 => (Kind::Unsigned, 1),
        9 => (Kind::Signed, 1),
        11 => (Kind::Signed, 2),
        12 => (Kind::Signed, 4),
        13 => (Kind::Float, 4),
        14 => (Kind::Float, 8),
        _ => return None,
    };
    Some((Element { kind, size, big_endian: true }, axes.into()))
}
