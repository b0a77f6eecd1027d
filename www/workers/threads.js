/** The ways in which a browser can run the core. */

/** @import { Spawn } from "./protocol.js" */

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
      if (!("task" in request && request.source && "values" in request.source)) return worker.postMessage(request);
      // A message would copy the values twice, so one copy is made here and handed over.
      const values = request.source.values.slice();
      worker.postMessage({ ...request, source: { ...request.source, values } }, [values.buffer]);
    }
    return { post, stop: () => worker.terminate() };
  };
}

/** One worker for each core, up to four: each holds its own copy of the data. */
export const defaultWorkers = () => Math.min(4, Math.max(1, globalThis.navigator?.hardwareConcurrency ?? 2));
