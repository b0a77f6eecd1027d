/** The whole core. */

import encoded from "../generated/core.wasm.gz";
import source from "../generated/core-worker.txt";
import { serveInline } from "./protocol.js";
import { startCore } from "./tasks.js";

/** @type {import("./protocol.js").Binary} */
export const binary = { encoded, source, inline: serveInline(startCore) };
