/** Finds the clusters on which the edits of version 0.1 were made. Its links hold only a digest of them. */

/** @import { Clustering, Options } from "../../base/types.js" */
/** @import { Solution, Source } from "../../workers/types.js" */

import { Pool } from "../../workers/pool.js";
import { webWorkers } from "../../workers/threads.js";

/** @param {string} edits */
export const lackLabels = (edits) => /^\w{8}\//.test(edits);

/**
 * The result that version 0.1 gives, if its core can run here.
 * @type {(source: Source, options: Options, signal: AbortSignal) => Promise<Clustering | undefined>}
 */
export async function releasedResult(source, options, signal) {
  const { binary } = await import("../../workers/released-binary.js");
  if (!binary) return undefined;
  const pool = new Pool({ binary, workers: webWorkers, size: 1 });
  // In that core, this task takes the options and whether the result is drawn.
  const input = /** @type {any} */ ([{ ...options, coefficients: true }, false]);
  try {
    return /** @type {Solution} */ (/** @type {unknown} */ (await pool.run("solve", input, { source, signal }))).result;
  } catch (error) {
    if (Object(error).code === "no-core") return undefined;
    throw error;
  } finally {
    pool.release();
  }
}
