/** The package's entry point in Node. */

import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { createApi } from "./api.js";

/** Gives a worker thread the parts of a web worker's scope that the script uses. */
const PRELUDE = `const { parentPort } = require("node:worker_threads");
globalThis.self = {
  performance,
  postMessage: (reply) => parentPort.postMessage(reply),
  addEventListener: (_, listener) => parentPort.on("message", (data) => listener({ data })),
};`;

/** @type {(source: string) => import("../workers/protocol.js").Spawn} */
const threads = (source) => (onReply) => {
  // The caller's own flags, such as --input-type=module, would change how the script is read.
  const worker = new Worker(PRELUDE + source, { eval: true, execArgv: [] });
  worker.on("message", onReply);
  worker.on("error", (error) => onReply({ kind: "crashed", message: error.message }));
  worker.on("exit", () => onReply({ kind: "crashed", message: "it exited" }));
  return {
    post: (request) => worker.postMessage(request),
    stop: () => void worker.terminate(),
    keepAlive: (busy) => (busy ? worker.ref() : worker.unref()),
  };
};

export const { cluster, fit, predict, analyse, openAnalysis, generate, read, weightedLasso, spectralCut, release } =
  createApi(threads, Math.min(8, availableParallelism()));
