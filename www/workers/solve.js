/** The pipeline, run on a pool of workers. */

/** @import { Model, Options } from "../base/types.js" */
/** @import { Pool } from "./pool.js" */
/** @import { Solution, Source } from "./types.js" */

import { join } from "../base/bytes.js";
import { inSlices } from "./slices.js";

/** The share of the progress bar that the regressions fill; the rest is spectral clustering. */
const REGRESSION_SHARE = 0.9;
/** Likewise for the candidates of a search; the rest is refinement. */
const SEARCH_SHARE = 0.6;
const SMALL = 200;

/**
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {{ signal?: AbortSignal, onProgress?: (share: number) => void, drawn?: boolean, lanes?: number }} running
 * @returns {Promise<Solution>} with `result` alone unless it is to be `drawn`
 */
export async function solve(pool, source, options, { signal, onProgress, drawn = false, lanes = pool.size }) {
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  // Each worker prepares the data itself, so with much of it they all start at once.
  const planning = Array.from({ length: source.count > SMALL ? lanes : 1 }, () =>
    pool.run("plan", [options], { source, signal }),
  );
  const [count, first] = await Promise.race(planning);
  const parts = await inSlices({
    count,
    lanes,
    first,
    work: (from, to) => pool.run("work", [options, from, to], { source, signal }),
    onProgress: (_, done) => onProgress?.(((first === 1 ? SEARCH_SHARE : REGRESSION_SHARE) * done) / count),
  });
  const regression = elapsed();
  const solution = await pool.run("finish", [options, join(parts, Float64Array), drawn], { source, signal });
  solution.result.seconds = { regression, total: elapsed() };
  onProgress?.(1);
  return solution;
}

/**
 * @param {Model & Required<Pick<Model, "ambient" | "density">>} model
 * @returns {Source}
 */
export function syntheticSource(model) {
  const dims = model.dims ?? Array(model.subspaces).fill(model.dim);
  const count = dims.reduce((sum, dim) => sum + Math.round(model.density * dim), 0);
  return { key: JSON.stringify(model), count, dimension: model.ambient, model };
}

let sources = 0;

/**
 * @param {{ values: Float64Array, dimension: number, labels: Uint32Array | null }} points
 * @returns {Source}
 */
export function givenSource({ values, dimension, labels }) {
  return { key: `given ${sources++}`, count: values.length / dimension, dimension, values, labels };
}

/**
 * Renames labels to 0, 1, 2, … by first appearance.
 * @param {ArrayLike<unknown>} labels
 */
export function numbered(labels) {
  const numbers = new Map();
  return Uint32Array.from(labels, (label) => {
    if (!numbers.has(label)) numbers.set(label, numbers.size);
    return numbers.get(label);
  });
}
