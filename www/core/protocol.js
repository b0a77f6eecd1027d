/** The worker's side of its conversation with the pool. */

/** @import { Source } from "./types.js" */
/** @import { Tasks } from "./tasks.js" */

import { startCore } from "./tasks.js";

/** @typedef {{ wasm: BufferSource } | { task: keyof Tasks, input: unknown[], source?: Source }} Request */

/**
 * `failed` is a refusal of the input, after which the worker goes on; `crashed` is its end.
 * @typedef {{ kind: "ready" | "begun" } | { kind: "done", value: unknown }
 *   | { kind: "failed" | "crashed", message: string, code?: string }} Reply
 */

/**
 * @param {(reply: Reply) => void} reply
 * @returns {(request: Request) => Promise<void>} the handler of requests
 */
export function serve(reply) {
  /** @type {Awaited<ReturnType<typeof startCore>>} */
  let core;
  return async (request) => {
    try {
      if ("wasm" in request) {
        core = await startCore(request.wasm);
        reply({ kind: "ready" });
        return;
      }
      reply({ kind: "begun" });
      if (request.source) core.hold(request.source);
      reply({ kind: "done", value: Reflect.apply(core.tasks[request.task], undefined, request.input) });
    } catch (thrown) {
      const { message, code } = /** @type {Error & { code?: unknown }} */ (thrown);
      reply(typeof code === "string" ? { kind: "failed", message, code } : { kind: "crashed", message });
    }
  };
}
