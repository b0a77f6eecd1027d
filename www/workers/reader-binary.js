/** The module that reads the common formats. */

import * as reader from "../generated/reader.js";
import encoded from "../generated/reader.wasm.gz";
import source from "../generated/reader-worker.txt";
import { serveInline } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

/** @type {import("./protocol.js").Binary} */
export const binary = { encoded, source, inline: serveInline(startReader(reader)) };
