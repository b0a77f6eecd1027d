/** Limits on the data and the work that a browser tab accepts. */

/** @import { State } from "../state/state.js" */

import { failure } from "../base/errors.js";
import { counted } from "../base/format.js";

/** What a tab takes. Only `auto` in the chapter Explore takes it all, since it works on a sample and draws only a map. */
export const MOST = { points: 250_000, values: 40_000_000 };
/** What the other methods and chapters take. Every worker holds a few copies of the values, at eight bytes each. */
export const MOST_REGRESSED = { points: 30_000, values: 8_000_000 };
export const MOST_BYTES = 400e6;

/** Work is counted as in `workOf`. One processor core does about 1e9 of these units a second. */
const MOST_WORK = 3e13;
/** A link waits for a click if it asks for more work than this, for one clustering or for all of them. */
const LONG = { each: 2e9, all: 4e10 };

/** @typedef {{ count: number, dimension: number, isDense?: boolean, isSampled?: boolean }} Size
 *   `isDense`: points take many neighbours. `isSampled`: the clusters are found on a sample, and only a map is drawn */

/**
 * Refuses data that is past the limits.
 * @param {Size} size
 */
export function checkLimits({ count, dimension }, limits = MOST) {
  const isWithin = (/** @type {typeof MOST} */ { points, values }) => count <= points && count * dimension <= values;
  if (isWithin(limits)) return;
  const message =
    `${counted(count, "point")} of dimension ${dimension} are too many for a tab${limits === MOST ? "" : " with this chapter and method"}, ` +
    `which takes ${counted(limits.points, "point")} and ${counted(limits.values, "value")}. ` +
    `Use fewer, ${isWithin(MOST) ? "or the method auto in Explore, " : ""}or the command line.`;
  throw failure("too-large", message);
}

/**
 * A rough count of the operations in one clustering. The LASSO takes many steps where σ or λ is tiny.
 * @param {Size} size
 * @param {State} state
 */
function workOf({ count, dimension, isDense }, state) {
  const dense = isDense || Math.min(state.sigma, state.lambda) < 0.02;
  const steps = Math.min(count, dimension, dense ? Infinity : Math.max(10, 2 * state.dim, state.neighbours));
  // With more than 1,024 points, the core solves each LASSO on a small set of likely neighbours.
  const perPoint =
    count > 1024 ? 0.15 * count * dimension + 60 * steps ** 2 * Math.min(steps, 100) : count * (dimension + steps ** 2);
  return count * perPoint + (state.pca > 0 ? 10 * Math.min(count, dimension) ** 3 : 0);
}

/**
 * Whether the work is long. This throws if a tab would not finish it.
 * @param {Size} size
 * @param {State} state
 * @param {number} solutions how many times the chapter clusters the data
 */
export function isLong(size, state, solutions) {
  checkLimits(size, size.isSampled ? MOST : MOST_REGRESSED);
  const each = workOf(size, state);
  if (state.chapter.takes !== "any" && each * solutions > MOST_WORK) {
    throw failure(
      "too-large",
      "These settings would take hours in a tab. Use fewer draws or points, or the command line.",
    );
  }
  return each > LONG.each || each * solutions > LONG.all;
}
