/** Drives a method's recipe on a pool of workers. `src/rounds.rs` explains its rounds. */

/** @import { Clustering, Model, Options } from "../base/types.js" */
/** @import { Pool } from "./pool.js" */
/** @import { Advance, Order, Solution, Source } from "./types.js" */

import { detach, join } from "../base/bytes.js";
import { NO_LABEL } from "../base/sets.js";
import { inSlices } from "./slices.js";

/** With more points than this, all workers prepare the data at once. */
const SMALL = 200;
/** Every worker holds a copy of the values. Beyond this many, they go in single precision if that loses nothing. */
const MANY = 4_000_000;

/** Whether there are so many values that a tab has room for them in only one worker at a time. @param {Source} source */
const isVast = ({ count, dimension }) => count * dimension > 4 * MANY;

/** @typedef {{ signal?: AbortSignal, onProgress?: (share: number) => void, lanes?: number }} Running */

/**
 * Shares out each round that the task `step` offers, until it gives its value.
 * @template Value
 * @param {Pool} pool
 * @param {Source} source
 * @param {Order} order
 * @param {Running} running
 * @param {(earlier: Uint8Array, call: import("./pool.js").Call) => Promise<Advance | { value: Value }>} step
 * @returns {Promise<{ value: Value, seconds: Clustering["seconds"] }>}
 */
async function drive(pool, source, order, { signal, onProgress, lanes }, step) {
  lanes ??= isVast(source) ? 1 : pool.size;
  const begun = performance.now();
  const elapsed = () => (performance.now() - begun) / 1000;
  let told = 0;
  /** Workers tell their progress in any order, and it must not go back. @param {number} share */
  function tell(share) {
    told = Math.max(told, share);
    onProgress?.(told);
  }
  let packed = new Uint8Array();
  /** @param {Uint8Array[]} parts */
  function append(parts) {
    const before = packed;
    packed = join([before, ...parts], Uint8Array);
    // With several lanes, one may still be waiting for the earlier ones.
    if (lanes === 1) detach(before);
  }
  let regression;
  const call = () => ({ source, signal, repeated: packed });
  const advance = () => step(packed, { ...call(), onProgress: tell });
  let next = await Promise.race(Array.from({ length: source.count > SMALL ? lanes : 1 }, advance));
  while ("round" in next) {
    const { parts: count, start, progress } = next.round;
    append([next.done]);
    const parts = await inSlices({
      count,
      lanes,
      first: 1,
      work: (from, to) => pool.run("work", [order, packed, from, to], call()),
      onProgress: (_, done) => tell(start + ((progress - start) * done) / count),
    });
    append(parts);
    regression = elapsed();
    next = await advance();
  }
  if (isVast(source)) pool.release();
  tell(1);
  const total = elapsed();
  return { value: next.value, seconds: { regression: regression ?? total, total } };
}

/**
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {Running & { drawn?: Order["drawn"], leftOut?: number[] }} running `leftOut` has the rows of the file that are no points
 * @returns {Promise<Solution>} with `result` alone unless it is to be `drawn`
 */
export async function solve(pool, source, options, running) {
  const order = { options, drawn: running.drawn ?? false };
  const { value, seconds } = await drive(pool, source, order, running, (earlier, call) =>
    pool.run("solve", [order, earlier, Uint32Array.from(running.leftOut ?? [])], call),
  );
  value.result.seconds = seconds;
  return value;
}

/**
 * A result, and the bytes of the model that places new points in its clusters.
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {Running & { about?: import("./types.js").About }} running
 */
export async function fit(pool, source, options, running) {
  const order = { options, drawn: false };
  const { value, seconds } = await drive(pool, source, order, running, (earlier, call) =>
    pool.run("fit", [order, earlier, running.about ?? {}], call),
  );
  value.result.seconds = seconds;
  return value;
}

/**
 * The σ that `sigma: "auto"` would take.
 * @param {Pool} pool
 * @param {Source} source
 * @param {Options} options
 * @param {Running} running
 */
export async function chooseSigma(pool, source, options, running) {
  /** @type {Order} */
  const order = { options: { ...options, sigma: "auto" }, drawn: false };
  const chosen = await drive(pool, source, order, running, (earlier, call) =>
    pool.run("sigma", [order, earlier], call),
  );
  return chosen.value;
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
