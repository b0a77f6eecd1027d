/** The entry point of a worker of the module that reads every format, HDF5, TIFF, BMP and GIF too. */

import * as reader from "../generated/heavy.js";
import { serveAsWorker } from "./protocol.js";
import { startReader } from "./reader-tasks.js";

serveAsWorker(startReader(reader));
