/** The compiled core and the script of its worker, as text. The wasm is gzipped first: base 85 compresses badly. */

import encoded from "../generated/core.wasm.gz";
import source from "../generated/worker.txt";

/** @type {import("./protocol.js").Binary} */
export const binary = { encoded, source };
