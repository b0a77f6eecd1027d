/** The module that reads files. */

import encoded from "../generated/reader_bg.wasm";
import source from "../generated/reader-worker.txt";
import { serveInline } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

/** @type {import("./protocol.js").Binary} */
export const binary = { encoded, source, inline: serveInline(startReader) };
