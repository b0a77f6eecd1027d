/** The solving tasks on the page's own thread, for hosts that forbid workers. */

import { serveInline } from "./protocol.js";
import { startCore } from "./tasks.js";

export const mainThread = serveInline(startCore);
