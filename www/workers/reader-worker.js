/** The entry point of a worker that reads files. */

import { serveAsWorker } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

serveAsWorker(startReader);
