/** The entry point of a worker of the first view's module. */

import * as core from "../generated/first.js";
import { startFirst } from "./first-tasks.js";
import { serveAsWorker } from "./protocol.js";

// Its classes are those of the whole core, less the methods that only the other tasks call.
serveAsWorker((wasm, report) => startFirst(/** @type {any} */ (core), wasm, report));
