/** The module that reads every format, also those whose libraries are large. */

import * as reader from "../generated/heavy.js";
import encoded from "../generated/heavy.wasm.gz";
import source from "../generated/heavy-worker.txt";
import { serveInline } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

/** @type {import("./protocol.js").Binary | undefined} a single file has none */
export const binary = { encoded, source, inline: serveInline(startReader(reader)) };
