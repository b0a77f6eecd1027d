/** The worker's side of its conversation with the pool. */

/** @import { Source } from "./types.js" */

import { through } from "../base/bytes.js";

/**
 * @typedef {Awaited<ReturnType<typeof import("./tasks.js").startCore>>["tasks"]
 *   & Awaited<ReturnType<typeof import("./reader-tasks.js").startReader>>["tasks"]} Tasks those of either module
 */
/** @typedef {(wasm: BufferSource) => Promise<{ hold(source: Source): void, tasks: Record<string, Function> }>} Start */

/** @typedef {{ wasm: BufferSource } | { task: keyof Tasks, input: unknown[], source?: Source }} Request */

/**
 * `failed` is a refusal of the input, after which the worker goes on; `crashed` is its end.
 * @typedef {{ kind: "ready" | "begun" } | { kind: "done", value: unknown }
 *   | { kind: "failed" | "crashed", message: string, code?: string }} Reply
 */

/** @typedef {{ encoded: string, source: string }} Binary the gzipped wasm as base 85, and the worker's script */
/** @typedef {{ post(request: Request): void, stop(): void, keepAlive?(busy: boolean): void }} Thread */
/** @typedef {(onReply: (reply: Reply) => void) => Thread} Spawn */

/**
 * @param {Start} start
 * @param {(reply: Reply) => void} reply
 * @returns {(request: Request) => Promise<void>} the handler of requests
 */
function serve(start, reply) {
  /** @type {Awaited<ReturnType<Start>>} */
  let core;
  return async (request) => {
    try {
      if ("wasm" in request) {
        core = await start(await through(request.wasm, new DecompressionStream("gzip")));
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

/** @param {Start} start */
export function serveAsWorker(start) {
  const handle = serve(start, (reply) => self.postMessage(reply));
  self.addEventListener("message", (event) => handle(event.data));
}

/**
 * Where workers are forbidden, the same tasks run on the page's own thread, one slice at a time.
 * @param {Start} start
 * @returns {Spawn}
 */
export const serveInline = (start) => (onReply) => {
  const handle = serve(start, onReply);
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  return {
    post(request) {
      // The timer lets the page draw and take input between slices.
      timer = setTimeout(() => handle(request));
    },
    stop: () => clearTimeout(timer),
  };
};
