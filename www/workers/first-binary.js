/** The part of the core that the lab's first view needs. */

import encoded from "../generated/first.wasm.gz";
import source from "../generated/first-worker.txt";

/** @type {import("./protocol.js").Binary | undefined} a single file has none */
export const binary = { encoded, source };
