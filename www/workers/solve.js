/** The pipeline, run on a pool of workers. */

/** @import { Clustering, Model, Options } from "../base/types.js" */
/** @import { Pool } from "./pool.js" */
/** @import { Solution, Source } from "./types.js" */

import { join } from "../base/bytes.js";
import { NO_LABEL } from "../base/sets.js";
import { inSlices } from "./slices.js";

const SMALL = 200;
/** In values. */
const TINY = 10_000;
/** Every worker holds a copy of the values. Beyond this many, they go in single precision if that loses nothing. */
const MANY = 4_000_000;

/** @param {Options} options */
const isSearch = ({ method, sigma, epsilon }) => [method ?? "auto", sigma, epsilon].includes("auto");

/** Whether there are so many values that only two workers share the rounds, and one does the rest. @param {Source} source */
const isVast = ({ count, dimension }) => count * dimension > 4 * MANY;

/** @typedef {{ signal?: AbortSignal, onProgress?: (share: number) => void, lanes?: number }} Running */

/**
 * Does every round of independent parts: one for a fixed method, and several for a search.
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {Running} running
 */
async function work(pool, source, options, { signal, onProgress, lanes }) {
  lanes ??= isVast(source) ? Math.min(2, pool.size) : pool.size;
  const call = { source, signal };
  // Preparing many values is a notable part of the work.
  const prepared = source.count * source.dimension > MANY ? 0.1 : 0;
  let [packed, reached, told] = [new Uint8Array(), 0, 0];
  /** Workers tell their progress in any order, and it must not go back. @param {number} share */
  function tell(share) {
    told = Math.max(told, share);
    onProgress?.(told);
  }
  // Each worker prepares the data itself, so with much of it they all start at once.
  const planning = Array.from({ length: source.count > SMALL ? lanes : 1 }, () =>
    pool.run("plan", [options, packed], { ...call, onProgress: (share) => tell(prepared * share) }),
  );
  let round = await Promise.race(planning);
  while (round.length > 0) {
    const [count, first, end] = round;
    const progress = prepared + (1 - prepared) * end;
    const start = Math.max(prepared, reached);
    const advance = (/** @type {number} */ done) => tell(start + ((progress - start) * done) / count);
    // A round of one part has no other way to show its progress than what that part tells.
    const heard = count === 1 ? advance : undefined;
    const parts = await inSlices({
      count,
      lanes,
      first,
      work: (from, to) =>
        pool.run("work", [options, packed, from, to], { ...call, repeated: packed, onProgress: heard }),
      onProgress: (_, done) => advance(done),
    });
    [packed, reached] = [join([packed, ...parts], Uint8Array), progress];
    if (first > 1) break;
    round = await pool.run("plan", [options, packed], { ...call, repeated: packed });
  }
  if (isVast(source)) pool.release(source);
  return packed;
}

/**
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {Running & { drawn?: boolean }} running
 * @returns {Promise<Solution>} with `result` alone unless it is to be `drawn`
 */
export async function solve(pool, source, options, running) {
  const start = performance.now();
  const elapsed = () => (performance.now() - start) / 1000;
  const [call, drawn] = [{ source, signal: running.signal }, !!running.drawn];
  // At the paper's size, messages between the stages would take longer than the work.
  const isTiny = drawn && source.count <= SMALL && source.count * source.dimension <= TINY && !isSearch(options);
  const packed = isTiny ? undefined : await work(pool, source, options, running);
  const regression = elapsed();
  const solution = await (packed
    ? pool.run("finish", [options, packed, drawn], { ...call, onProgress: running.onProgress })
    : pool.run("solve", [options, drawn], call));
  solution.result.seconds = { regression, total: elapsed() };
  running.onProgress?.(1);
  return solution;
}

/**
 * A result, and the bytes of the model that places new points in its clusters.
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {Running & { columns?: string[] }} running
 */
export async function fit(pool, source, options, running) {
  const start = performance.now();
  const packed = await work(pool, source, options, running);
  const regression = (performance.now() - start) / 1000;
  const fitted = await pool.run("fit", [options, packed, running.columns], { source, signal: running.signal });
  fitted.result.seconds = { regression, total: (performance.now() - start) / 1000 };
  running.onProgress?.(1);
  return fitted;
}

/**
 * The σ that `sigma: "auto"` would take.
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {Running} running
 */
export async function chooseSigma(pool, source, options, running) {
  const open = { ...options, sigma: /** @type {const} */ ("auto") };
  return pool.run("sigma", [open, await work(pool, source, open, running)], { source, signal: running.signal });
}

/**
 * A stored result with the working to draw it by.
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {Clustering} stored
 * @param {AbortSignal} signal
 * @returns {Promise<Solution>}
 */
export async function restore(pool, source, options, stored, signal) {
  const solution = await pool.run("restore", [options, stored.labels, stored.coefficients ?? []], { source, signal });
  const { method, labels, clusters, metrics } = solution.result;
  return { ...solution, result: { ...solution.result, ...stored, method, labels, clusters, metrics } };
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

/**
 * @param {Parameters<typeof syntheticSource>[0]} model
 * @param {import("../base/types.js").Damage} damage
 * @param {boolean} [filled] whether its gaps are filled first, as `--missing fill` does
 * @returns {Source}
 */
export function damagedSource(model, damage, filled = false) {
  const { count, dimension } = syntheticSource(model);
  const own = { model, damage, filled };
  return { key: JSON.stringify(own), count: Math.round(count / (1 - (damage.outliers ?? 0))), dimension, ...own };
}

let sources = 0;

/**
 * @param {{ values: import("./types.js").Values, dimension: number, labels: Uint32Array | null }} points
 * @returns {Source & { values: import("./types.js").Values }}
 */
export function givenSource({ values, dimension, labels }) {
  let isSingle = values.length > MANY;
  for (let k = 0; isSingle && k < values.length; k++) isSingle = Math.fround(values[k]) === values[k];
  const Kind = isSingle ? Float32Array : Float64Array;
  const own = values instanceof Kind ? values : new Kind(values);
  return { key: `given ${sources++}`, count: values.length / dimension, dimension, values: own, labels };
}

/**
 * Renames labels to 0, 1, 2, … by first appearance. Null stands for one that is not known.
 * @param {ArrayLike<unknown>} labels
 */
export function numbered(labels) {
  const numbers = new Map();
  return Uint32Array.from(labels, (label) => {
    if (label === null) return NO_LABEL;
    if (!numbers.has(label)) numbers.set(label, numbers.size);
    return numbers.get(label);
  });
}

/** Labels as a plain list, with null for each that is not known. @param {Uint32Array} labels */
export const listOf = (labels) => Array.from(labels, (label) => (label === NO_LABEL ? null : label));
