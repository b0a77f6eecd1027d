/** The worker's side of its conversation with the pool. */

/** @import { Analysed, Source } from "./types.js" */

import { detach, through } from "../base/bytes.js";

/**
 * @typedef {Awaited<ReturnType<typeof import("./tasks.js").startCore>>["tasks"]
 *   & Awaited<ReturnType<typeof import("./reader-tasks.js").startReader>>["tasks"]} Tasks those of either module
 */
/** @typedef {(wasm: BufferSource, report: (share: number) => void) => Promise<{ hold(source: Source | Analysed, free: (copied: unknown) => void): void, tasks: Record<string, Function> }>} Start */

/**
 * `repeated` is the place of an input that is kept for the next task, or −1. If it is left out, the kept one is meant.
 * @typedef {{ wasm: BufferSource } | { task: keyof Tasks, input: unknown[], source?: Source | Analysed, repeated: number }} Request
 */

/**
 * `failed` is a refusal of the input, after which the worker goes on, and `crashed` is its end. `isHeld` says
 * that it still has its data.
 * @typedef {{ kind: "ready" | "begun" } | { kind: "done", value: unknown } | { kind: "progress", share: number }
 *   | { kind: "failed" | "crashed", message: string, code?: string, isHeld?: boolean }} Reply
 */

/**
 * A wasm module with the means to run it.
 * @typedef {object} Binary
 * @property {string} encoded the wasm, gzipped and then written in base64
 * @property {string} source the script of its worker
 * @property {Spawn} [inline] runs it on the page's own thread, for hosts that forbid workers
 */
/** @typedef {{ post(request: Request): void, stop(): void, keepAlive?(busy: boolean): void }} Thread */
/** @typedef {(onReply: (reply: Reply) => void) => Thread} Spawn */

/** A long task tells its progress at most this often. */
const REPORT_MS = 100;

/**
 * @param {Start} start
 * @param {(reply: Reply) => void} reply
 * @param {(value: unknown) => void} [free] is given what the core has copied, and no longer needs
 * @returns {(request: Request) => Promise<void>} the handler of requests
 */
function serve(start, reply, free = () => {}) {
  /** @type {Awaited<ReturnType<Start>>} */
  let core;
  /** @type {unknown} */
  let kept;
  let isHeld = false;
  let reported = 0;
  /** @param {number} share */
  function report(share) {
    if (performance.now() < reported + REPORT_MS) return;
    reported = performance.now();
    reply({ kind: "progress", share });
  }
  return async (request) => {
    try {
      if ("wasm" in request) {
        core = await start(await through(request.wasm, new DecompressionStream("gzip")), report);
        reply({ kind: "ready" });
        return;
      }
      reply({ kind: "begun" });
      const input = request.input.map((own, k) => (k === request.repeated ? (own ?? kept) : own));
      if (kept !== input[request.repeated]) free(kept);
      kept = input[request.repeated];
      if (request.source) {
        isHeld = false;
        core.hold(request.source, free);
        isHeld = true;
      }
      reply({ kind: "done", value: await Reflect.apply(core.tasks[request.task], undefined, input) });
      for (const own of input) if (own !== kept) free(own);
    } catch (thrown) {
      const { message, code } = /** @type {Error & { code?: unknown }} */ (thrown);
      reply(typeof code === "string" ? { kind: "failed", message, code, isHeld } : { kind: "crashed", message });
    }
  };
}

/** @param {Start} start */
export function serveAsWorker(start) {
  /** @param {Reply} reply */
  function send(reply) {
    // A file's values can be hundreds of megabytes, so they are handed over and not copied.
    const values = Object(reply).value?.contents?.values;
    self.postMessage(reply, { transfer: values ? [values.buffer] : [] });
  }
  const handle = serve(start, send, detach);
  self.addEventListener("message", ({ data }) => handle(data));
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
