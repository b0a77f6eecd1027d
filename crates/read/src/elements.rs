//! Binary numbers of any real type and byte order.

use crate::base::error::Error;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Unsigned,
    Signed,
    Float,
    /// The upper half of a single-precision number, known as bfloat16.
    Brain,
}

#[derive(Clone, Copy)]
pub(super) struct Element {
    pub(super) kind: Kind,
    /// In bytes.
    pub(super) size: usize,
    pub(super) big_endian: bool,
}

pub(super) fn cut_short() -> Error {
    Error::new(
        "bad-file",
        "The file holds less than its header claims. It is cut short or damaged; save or download it again.",
    )
}

/// The error for a file that a library cannot read. It may well be sound, so it is not called damaged.
pub(super) fn unsupported(what: &str, cause: impl std::fmt::Display, remedy: &str) -> Error {
    let cause: String = cause.to_string().chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect();
    Error::new("bad-file", format!("{what} uses a feature that we cannot read, or is incomplete ({cause}). {remedy}."))
}

impl Element {
    pub(super) fn new(kind: Kind, size: usize, big_endian: bool) -> Option<Self> {
        let known =
            matches!((kind, size), (Kind::Float, 2 | 4 | 8 | 16) | (Kind::Signed | Kind::Unsigned, 1 | 2 | 4 | 8));
        known.then_some(Self { kind, size, big_endian })
    }

    fn bits(self, bytes: &[u8]) -> impl Iterator<Item = u128> + Clone {
        let shift = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        let join = move |bytes: &[u8]| {
            if self.big_endian { bytes.iter().fold(0, shift) } else { bytes.iter().rev().fold(0, shift) }
        };
        bytes.chunks_exact(self.size).map(join)
    }

    pub(super) fn decode(self, bytes: &[u8]) -> impl Iterator<Item = f64> + Clone {
        // A 16-byte NumPy longdouble is either IEEE quadruple precision, or x87's 80-bit format padded with garbage. We
        // recognise x87 by its leading mantissa bit, which it stores explicitly.
        let low = self.bits(bytes).map(|bits| bits & ((1 << 80) - 1));
        let is_x87 = self.size == 16
            && low.clone().any(|bits| bits != 0)
            && low.clone().all(|bits| (bits >> 63 & 1 == 1) == (bits >> 64 & 0x7fff != 0));
        let spare = 64 - 8 * self.size.min(8);
        self.bits(bytes).map(move |bits| match (self.kind, self.size) {
            (Kind::Unsigned, _) => bits as u64 as f64,
            (Kind::Signed, _) => ((bits as i64) << spare >> spare) as f64,
            (Kind::Brain, _) => f64::from(f32::from_bits((bits as u32) << 16)),
            (_, 8) => f64::from_bits(bits as u64),
            (_, 4) => f64::from(f32::from_bits(bits as u32)),
            (_, 2) => float(bits, 5, 10, false),
            _ if is_x87 => float(bits, 15, 64, true),
            _ => float(bits, 15, 112, false),
        })
    }
}

/// A binary floating-point number with these widths of exponent and fraction.
fn float(bits: u128, exponent_bits: u32, fraction_bits: u32, stored_lead: bool) -> f64 {
    let top = (1 << exponent_bits) - 1;
    let exponent = (bits >> fraction_bits) as i32 & top;
    let lead = u128::from(exponent > 0 && !stored_lead) << fraction_bits;
    let power = exponent.max(1) - top / 2 - fraction_bits as i32 + i32::from(stored_lead);
    let size =
        if exponent == top { f64::NAN } else { libm::scalbn((bits & ((1 << fraction_bits) - 1) | lead) as f64, power) };
    if bits >> (exponent_bits + fraction_bits) & 1 == 1 { -size } else { size }
}
