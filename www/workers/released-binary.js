/** The core of the release 6c17f72. www/assets/README.md says why it is kept. */

import encoded from "../assets/6c17f72/core.wasm.gz";
import source from "../assets/6c17f72/worker.txt";

/** @type {import("./protocol.js").Binary | undefined} a single file has none */
export const binary = { encoded, source };
