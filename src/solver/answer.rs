//! Where a regression stops, and what it gives.

use crate::base::sparse::Sparse;

/// Where to leave the path.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// At this λ.
    Penalty(f64),
    /// Where the residual falls to this length, or else at λ = 0.
    Residual(f64),
}

/// The unusual things that happened to one point, as a set of bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Notes(pub(crate) u8);

impl Notes {
    pub(crate) const WITHIN_TOLERANCE: u8 = 1;
    pub(crate) const UNREACHABLE: u8 = 2;
    pub(crate) const TIED: u8 = 4;
    pub(crate) const EXHAUSTED: u8 = 8;
    pub(crate) const SELF_EXPLAINED: u8 = 16;
    /// This and the next leave a point without a result, and become errors.
    pub(crate) const CROWDED: u8 = 32;
    pub(crate) const BAD_WEIGHT: u8 = 64;

    /// The union of two sets of notes.
    pub(crate) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn is_fatal(self) -> bool {
        self.0 >= Self::CROWDED
    }

    pub(crate) fn when(bit: u8, happened: bool) -> Self {
        Self(if happened { bit } else { 0 })
    }
}

/// The solution of one regression.
#[derive(Clone, Default)]
pub(crate) struct Answer {
    pub(crate) coefficients: Sparse,
    /// Where the path stopped, in the solver's units.
    pub(super) lambda: f64,
    pub(crate) notes: Notes,
}

impl Answer {
    /// Coefficients that were found earlier, or elsewhere.
    pub(crate) fn given(coefficients: Sparse, notes: Notes) -> Self {
        Self { coefficients, lambda: f64::INFINITY, notes }
    }
}
