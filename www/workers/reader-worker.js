/** The entry point of a worker of the module that reads the common formats. */

import * as reader from "../generated/reader.js";
import { serveAsWorker } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

serveAsWorker(startReader(reader));
