/**
 * A wasm module without what is seldom needed at first: the core's searches, and the readers of HDF5, TIFF and the like.
 *
 * Those functions become traps, and the optimiser then drops all that only they used. A worker that meets a trap is
 * replaced by one with the whole module, so this list decides what is loaded when, and never a result.
 */

import binaryen from "binaryen";

const LATER = [
  /subspace_lab::read::hdf5::|hdf5_pure|\b(tiff|gif|weezl|fax)::|image::codecs::(tiff|gif|bmp)/,
  /subspace_lab::(auto|export|explore|spectral::(tree|coarse)|base::linalg::tridiagonal|synthetic::heads|display::primer)\b/,
  /subspace_lab::(experiments::\w+::|wasm::core::(experiments::(units|sweep|tables|plane)|figures|explore))/,
  /^(units|sweep|tables|plane|heads|lighting|motion|crossing|sums|labelsCsv|matrixMarket|explorer_\w+|explorationCsv|portraits|job_restore|job_walk|job_sigma)\b/,
];

/**
 * Whether a function is left out. Rust's v0 mangling adds each crate's hash and all type arguments to a name, and the
 * legacy one does not, so only the leading path counts.
 * @param {string} name
 */
export function isForLater(name) {
  const path = /[\w:]+/.exec(name.replaceAll(/\[\w+\]/g, ""))?.[0] ?? "";
  return LATER.some((pattern) => pattern.test(path));
}

/** @param {Uint8Array} wasm with the names of its functions */
export function firstModule(wasm) {
  const module = binaryen.readBinary(wasm);
  for (let k = 0; k < module.getNumFunctions(); k++) {
    const entry = module.getFunctionByIndex(k);
    const { name, body } = binaryen.getFunctionInfo(entry);
    if (body && isForLater(name)) Reflect.get(binaryen, "Function").setBody(entry, module.unreachable());
  }
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}
