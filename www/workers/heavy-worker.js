/** The entry point of a worker of the module that reads every format, also those whose libraries are large. */

import * as reader from "../generated/heavy.js";
import { serveAsWorker } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

serveAsWorker(startReader(reader));
