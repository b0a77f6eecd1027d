//! The formats whose libraries are large. The page loads them only when a file needs them.

mod anndata;
mod arrow;
mod cells;
mod columnar;
mod hdf5;
mod netcdf;
mod octave;
mod parquet;
mod safetensors;
mod tiff;
mod tree;

pub(super) use tiff::pages;

/// In the order in which `formats.rs` lists them.
pub(super) const OPENERS: [super::format::Open; 5] =
    [hdf5::open, netcdf::open, parquet::open, arrow::open, safetensors::open];
