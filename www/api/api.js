/** The public API, for any kind of worker. */

/** @import { Spawn } from "../core/pool.js" */
/** @import { Clustering, Model, Options, Running, Sample } from "./types.js" */

import { binary } from "../core/binary.js";
import { fromBase64 } from "../core/bytes.js";
import { Pool } from "../core/pool.js";
import { givenSource, numbered, solve } from "../core/solve.js";
import { checked, flatten, MODEL, OPTIONS } from "./check.js";

/**
 * @param {() => { spawn: Spawn, size: number, fallback?: Spawn }} platform asked on first use
 */
export function createApi(platform) {
  /** @type {Pool | undefined} */
  let shared;
  const pool = () => (shared ??= new Pool({ wasm: fromBase64(binary.encoded), ...platform() }));

  return {
    /**
     * @param {ArrayLike<ArrayLike<number>>} rows
     * @param {Options & Running} [given]
     * @returns {Promise<Clustering>}
     */
    async cluster(rows, given = {}) {
      const { labels, workers, signal, onProgress, ...options } = checked(given, OPTIONS);
      const source = givenSource({ ...flatten(rows), labels: labels ? numbered(labels) : null });
      pool().size = Math.max(pool().size, workers ?? 0);
      return (await solve(pool(), source, options, { signal, onProgress, lanes: workers })).result;
    },

    /**
     * @param {Model} [given]
     * @returns {Promise<Sample>}
     */
    async generate(given = {}) {
      const model = checked(given, MODEL);
      const source = { key: JSON.stringify(model), count: 0, dimension: 0, model };
      const { values, dimension, labels, warnings } = await pool().run("contents", [], { source });
      const truth = Array.from(labels ?? []);
      const points = truth.map((_, i) => Array.from(values.subarray(i * dimension, (i + 1) * dimension)));
      return { points, labels: truth, warnings };
    },

    release: () => shared?.release(),
  };
}
