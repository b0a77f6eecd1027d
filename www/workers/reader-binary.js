/** The usual readers, compiled, and the script of their worker, as text, and their fallback. */

import encoded from "../generated/first-reader.wasm.gz";
import source from "../generated/reader-worker.txt";
import { serveInline } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

/** @type {import("./protocol.js").Binary} */
export const binary = { encoded, source };
export const mainThread = serveInline(startReader);
