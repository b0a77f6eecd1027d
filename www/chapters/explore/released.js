/** Finds the clusters on which the edits of version 0.1 were made. Its links hold only a digest of them. */

/** @import { Clustering, Options } from "../../base/types.js" */
/** @import { Source, Stand } from "../../workers/types.js" */
/** @import { Found } from "./types.js" */

import { through, toBase64Url } from "../../base/bytes.js";
import { Pool } from "../../workers/pool.js";
import { webWorkers } from "../../workers/threads.js";

/** @param {string} edits */
export const lackLabels = (edits) => /^\w{8}\//.test(edits);

/** @typedef {(task: string, input: unknown[], source: Source) => Promise<any>} Run a task, as that core takes it */

/**
 * Does some work with the core of version 0.1, if that can run here.
 * @type {<Value>(signal: AbortSignal, work: (run: Run) => Promise<Value>) => Promise<Value | undefined>}
 */
async function withCore(signal, work) {
  const { binary } = await import("../../workers/released-binary.js");
  if (!binary) return undefined;
  const pool = new Pool({ binary, workers: webWorkers, size: 1 });
  try {
    return await work((task, input, source) => pool.run(/** @type {any} */ (task), input, { source, signal }));
  } catch (error) {
    if (Object(error).code === "no-core") return undefined;
    throw error;
  } finally {
    pool.release();
  }
}

/** @type {(source: Source, options: Options, signal: AbortSignal) => Promise<Clustering | undefined>} */
export const releasedResult = (source, options, signal) =>
  withCore(signal, async (run) => (await run("solve", [{ ...options, coefficients: true }, false], source)).result);

/** As `pack_labels` in src/analysis/edit.rs. @param {number[]} labels */
async function packed(labels) {
  /** @type {(number: number) => number[]} */
  const varint = (number) => (number < 128 ? [number] : [128 + (number % 128), ...varint(number >> 7)]);
  const bytes = Uint8Array.from([labels.length, ...labels.map((label) => label + 1)].flatMap(varint));
  return toBase64Url(await through(bytes, new CompressionStream("deflate")));
}

/**
 * The same edits, in which those that add points say where version 0.1 placed them.
 * @type {(analyst: Pool, found: Found, stand: Stand, signal: AbortSignal) => Promise<string>}
 */
export async function withPlacings(analyst, found, stand, signal) {
  const { analysed: source, data, options, solution } = found;
  const lines = stand.edits.split("/");
  const additions = [...lines.keys()].filter((k) => lines[k].startsWith("add:"));
  if (additions.length === 0 || additions.length !== stand.added.length) return stand.edits;
  await withCore(signal, async (run) => {
    for (const [number, k] of additions.entries()) {
      const [, level, , , texts] = lines[k].split(":");
      const before = { ...stand, edits: lines.slice(0, k).join("/") };
      const { levels, answer } = (await analyst.run("outline", [before], { source })).outline;
      const atLevel = { ...before, level: levels[Number(level)]?.found ?? 0 };
      const { split, joined } = await analyst.run("review", [atLevel, undefined], { source });
      const earlier = joined?.values.slice(found.values.length) ?? new Float64Array();
      const about = [solution.result.verdict, data.columns, []];
      const { model } = await run("teach", [options, earlier, Uint32Array.from(split.labels), about], data.source);
      const added = stand.added[number];
      const { prediction } = await run("place", [model, added.about.columns ?? undefined, 1], added.source);
      const key = Number(level) === answer ? 0 : Number(level) + 1;
      lines[k] = ["add", level, key, "", texts, "", await packed(prediction.labels)].join(":");
    }
  }).catch(() => signal.throwIfAborted());
  return lines.join("/");
}
