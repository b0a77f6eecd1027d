/** The entry point of a worker that solves. */

import { serveAsWorker } from "./protocol.js";
import { startCore } from "./tasks.js";

serveAsWorker(startCore);
