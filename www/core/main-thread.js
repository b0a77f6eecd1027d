/** Where workers are forbidden, the same tasks run on the page's own thread, one slice at a time. */

import { serve } from "./protocol.js";

/** @type {import("./pool.js").Spawn} */
export function mainThread(onReply) {
  const handle = serve(onReply);
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  return {
    post(request) {
      // The timer lets the page draw and take input between slices.
      timer = setTimeout(() => handle(request));
    },
    stop: () => clearTimeout(timer),
  };
}
