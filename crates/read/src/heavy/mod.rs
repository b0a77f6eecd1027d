//! The containers of scientific data, each of which is opened by a large library.

mod anndata;
pub(crate) mod arrow;
mod cells;
pub(crate) mod hdf5;
pub(crate) mod netcdf;
mod octave;
pub(crate) mod parquet;
pub(crate) mod safetensors;
pub(crate) mod tiff;
mod tree;
