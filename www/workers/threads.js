/** The ways in which a browser can run the core. */

/** @import { Spawn } from "./protocol.js" */

import { shrinkable } from "../base/bytes.js";

/** In bytes. */
const LARGE = 4_000_000;

/**
 * Classic workers from a blob: the one kind that starts from a file and in a sandboxed iframe.
 * @param {string} source
 * @returns {Spawn}
 */
export function webWorkers(source) {
  const address = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  return (onReply) => {
    const worker = new Worker(address);
    worker.onmessage = (event) => onReply(event.data);
    worker.onmessageerror = () => onReply({ kind: "crashed", message: "a message was lost" });
    worker.onerror = (event) => {
      event.preventDefault();
      onReply({ kind: "crashed", message: event.message ?? "it did not start" });
    };
    /** @param {import("./protocol.js").Request} request */
    function post(request) {
      if (!("task" in request)) return worker.postMessage(request);
      /** @type {ArrayBuffer[]} */
      const transfer = [];
      /** A message would copy a large array twice, so one copy is made here and handed over. @param {unknown} value */
      function handed(value) {
        if (!ArrayBuffer.isView(value) || value.byteLength < LARGE) return value;
        const copy = shrinkable(value);
        transfer.push(copy.buffer);
        return copy;
      }
      const { source } = request;
      const own = source && "values" in source ? { ...source, values: handed(source.values) } : source;
      worker.postMessage({ ...request, source: own, input: request.input.map(handed) }, transfer);
    }
    return { post, stop: () => worker.terminate() };
  };
}

/** One worker for each core, up to four: each holds its own copy of the data. */
export const defaultWorkers = () => Math.min(4, Math.max(1, globalThis.navigator?.hardwareConcurrency ?? 2));
