/** The entry point of a worker. */

import { serve } from "./protocol.js";

const handle = serve((reply) => self.postMessage(reply));
self.addEventListener("message", (event) => handle(event.data));
