//! Dense arithmetic, eigenvectors and principal directions.

pub(crate) mod eigen;
pub(crate) mod iterative;
mod matrix;
pub(crate) mod principal;
pub(crate) mod tridiagonal;
mod vector;
mod wide;

pub(crate) use matrix::orthonormalize;
pub(crate) use vector::{
    add_scaled, ascending, binade, dot, dots, first_largest, largest_magnitude, length, normalize, quantile, scale,
    squared_distance, subtract_each, subtract_rows, to_unit_length,
};
pub(crate) use wide::wide;
