/** As binary.js, with only what the lab's first view needs. */

import encoded from "../generated/first-core.wasm.gz";
import source from "../generated/worker.txt";

/** @type {import("./protocol.js").Binary | undefined} a single file has none */
export const binary = { encoded, source };
