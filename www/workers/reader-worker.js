/** The entry point of a worker of the module that reads files. */

import { serveAsWorker } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

serveAsWorker(startReader);
