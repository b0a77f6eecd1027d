/** The module that solves. */

import encoded from "../generated/core_bg.wasm";
import source from "../generated/core-worker.txt";
import { serveInline } from "./protocol.js";
import { startCore } from "./tasks.js";

/** @type {import("./protocol.js").Binary} */
export const binary = { encoded, source, inline: serveInline(startCore) };
