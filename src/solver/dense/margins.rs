//! How fast λ falls, and how clearly a result must meet Lemma 2.1.

/// What a stage multiplies λ by.
pub(super) const STAGE: f64 = 0.75;
/// Other points must stay this far below their thresholds, relatively.
pub(super) const ROOM: f64 = 1e-7;
/// The members must meet theirs within this share of λ.
pub(super) const EXACT: f64 = 1e-9;
/// A term c_j y_j below this share of ‖y‖ may be a zero.
pub(super) const SLIGHT: f64 = 1e-8;
