//! Vectors that are nearly all zeros.

/// Non-zero coefficients as (point, value), by ascending point.
pub type Sparse = Vec<(usize, f64)>;

pub fn sort_by_point(entries: &mut [(usize, f64)]) {
    entries.sort_unstable_by_key(|entry| entry.0);
}
