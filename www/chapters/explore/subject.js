/** Applies the reader's choices to a result: the level, the clusters' names and the selection. */

/** @import { State } from "./outline.js" */
/** @import { Found, Subject } from "./types.js" */

import { letters } from "../../base/format.js";

/** @type {(state: State) => Record<string, string>} by a cluster's letters */
export const givenNames = (state) => JSON.parse(state.names || "{}");

/**
 * @param {Found} found
 * @param {State} state
 * @returns {Subject}
 */
export function subjectOf(found, state) {
  const { exploration, truth, data } = found;
  const asked = exploration.levels.findIndex((split) => split.clusters.length === state.level);
  const level = asked < 0 ? exploration.answer : asked;
  const [split, names] = [exploration.levels[level], givenNames(state)];
  const [cluster, kind] = state.pick.split(":");
  const id = split.clusters.find(({ id }) => letters(id) === cluster)?.id;
  const isPicked = (/** @type {number} */ i) => split.labels[i] === id && (!kind || truth?.[i] === Number(kind) - 1);
  const members = id === undefined ? undefined : [...split.labels.keys()].filter(isPicked);
  return {
    ...found,
    state,
    level,
    split,
    point: Math.min(state.point, split.labels.length) - 1,
    picked: state.pick === "outliers" ? exploration.outliers : members,
    clusterName: (id) => names[letters(id)] || letters(id),
    className: (k) => data.classNames?.[k] ?? `subspace ${k + 1}`,
    pointName: (i) => data.names?.[i] ?? String(i + 1),
  };
}

/**
 * Makes a function that calls `make` only when one of the values has changed, and otherwise returns its last result.
 * Panning the map updates every figure, and this keeps that quick.
 * @returns {<Result>(values: unknown[], make: () => Result) => Result}
 */
export function onChange() {
  /** @type {{ values: unknown[], result: any } | undefined} */
  let last;
  return (values, make) => {
    if (!last || values.some((value, k) => value !== last?.values[k])) last = { values, result: make() };
    return last.result;
  };
}
