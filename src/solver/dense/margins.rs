//! The constants of the dense search: how fast λ falls, and the tolerances with which a result must meet Lemma 2.1.

/// Each stage multiplies λ by this.
pub(super) const STAGE: f64 = 0.75;
/// Correlations outside the support must stay below their thresholds by this share.
pub(super) const ROOM: f64 = 1e-7;
/// Correlations in the support must equal their thresholds to within this share of λ.
pub(super) const EXACT: f64 = 1e-9;
/// A term c_j y_j shorter than this share of ‖y‖ might be an exact zero, so a result that has one is not trusted.
pub(super) const SLIGHT: f64 = 1e-8;
