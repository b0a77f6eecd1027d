/** All the readers, with those of HDF5, TIFF, BMP and GIF. */

import wasm from "../generated/reader.wasm.gz";

/** @type {string | undefined} a single file has none */
export const encoded = wasm;
