/** Puts together what the figures show, from a result, the work on it, and the reader's choices. */

/** @import { Names, Review } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Found, Subject, Work } from "./types.js" */

import { letters } from "../../base/format.js";
import { NO_LABEL, unpackSet } from "../../base/sets.js";
import { levelOf, namesAt } from "./naming.js";

/** What the core needs for its tables. @type {(work: Work, clusters?: string[]) => Names} */
export const namesOf = ({ data, added }, clusters = []) => ({
  points: data.names ?? [],
  columns: data.columns ?? [],
  clusters,
  others: data.others ?? [],
  left_out: data.leftOut ?? [],
  added,
});

/** The given names as a list by id. It is empty if there are none. @param {Subject} subject */
export function nameList({ names }) {
  /** @type {string[]} */
  const list = [];
  for (const [id, name] of names) if (name) list[id] = name;
  return Array.from(list, (name) => name ?? "");
}

/** The points that the fields `pick` and `find` select, from the most typical down. @param {Omit<Subject, "picked">} subject */
function pickedIn({ state: { pick, find }, split, truth, order, outliers, work, textOf, pointName }) {
  const among = (/** @type {(i: number) => boolean} */ test) => Array.from(order.filter(test));
  if (!pick) {
    const words = find.toLowerCase().split(/\s+/).filter(Boolean);
    const has = (/** @type {string} */ text) => words.every((word) => text.includes(word));
    return words.length > 0 ? among((i) => has(`${pointName(i)} ${textOf(i)}`.toLowerCase())) : undefined;
  }
  const listed = pick[0] === "~" ? unpackSet(pick.slice(1)) : { outliers, novel: work.novel }[pick];
  if (listed) return among(Set.prototype.has.bind(new Set(listed)));
  if (pick === "aside") return among((i) => split.labels[i] === NO_LABEL);
  if (pick === "added") return among((i) => i >= order.length - work.added);
  const [cluster, kind] = pick.split(":");
  const id = split.clusters.find(({ id }) => letters(id) === cluster)?.id;
  return id === undefined
    ? undefined
    : among((i) => split.labels[i] === id && (!kind || truth?.[i] === Number(kind) - 1));
}

/** @type {(found: Found, work: Work, review: Review, state: State) => Subject} */
export function subjectOf(found, work, review, state) {
  const [{ data, values, truth }, { split, traits, textColumn }] = [work, review];
  const level = levelOf(found.exploration, state.level);
  const { names, kin } = namesAt(work, level, split);
  const pointName = (/** @type {number} */ i) => data.names?.[i] ?? String(i + 1);
  /** @type {Omit<Subject, "picked">} */
  const subject = {
    ...found,
    ...review,
    ...{ found, work, data, values, truth, state, level, names, kin, pointName },
    words: new Map(split.clusters.map(({ id }, k) => [id, traits[k].words.join(" ")])),
    point: Math.min(state.point, split.labels.length) - 1,
    clusterName: (id) => (id === NO_LABEL ? "no cluster" : names.get(id) || letters(id)),
    className: (k) => (k === NO_LABEL ? "not known" : (data.classNames?.[k] ?? `subspace ${k + 1}`)),
    textOf: (i) => data.others?.[textColumn ?? -1]?.values[i] || pointName(i),
  };
  return { ...subject, picked: pickedIn(subject) };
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
