/** Puts together what the figures show, from a result, the work on it, and the reader's choices. */

/** @import { Outline, Review, Stand } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Found, Subject } from "./types.js" */

import { letters } from "../../base/format.js";
import { NO_LABEL, unpackSet } from "../../base/sets.js";
import { aboutOf } from "../../sources/record.js";
import { givenSource } from "../../workers/solve.js";

/** A state's work, as the analyst takes it. @type {(library: import("../../sources/library.js").Library, state: State) => Stand} */
export const standOf = (library, state) => ({
  edits: state.edits,
  level: state.level,
  added: library.addedIn(state).map((data) => ({ source: data.source, about: aboutOf(data) })),
});

/** A review, with the data that it is about. @type {(found: Found, review: Review) => Review & Pick<Found, "data" | "values" | "truth">} */
export function withAdded({ data, values, truth }, review) {
  if (!review.joined) return { ...review, data, values, truth };
  const { labels, about } = review.joined;
  const source = givenSource({ ...review.joined, dimension: data.source.dimension });
  const joined = {
    ...data,
    source,
    names: about.names ?? undefined,
    classNames: about.classNames ?? undefined,
    others: about.others,
    images: data.images && { ...data.images, values: source.values },
    tracks: data.tracks && source.values,
    pixels: undefined,
  };
  return { ...review, data: joined, values: source.values, truth: labels };
}

/** The points that the fields `pick` and `find` select, from the most typical down. @param {Omit<Subject, "picked">} subject */
function pickedIn({ state: { pick, find }, split, truth, order, outliers, novel, added, textOf, pointName }) {
  const among = (/** @type {(i: number) => boolean} */ test) => Array.from(order.filter(test));
  if (!pick) {
    const words = find.toLowerCase().split(/\s+/).filter(Boolean);
    const has = (/** @type {string} */ text) => words.every((word) => text.includes(word));
    return words.length > 0 ? among((i) => has(`${pointName(i)} ${textOf(i)}`.toLowerCase())) : undefined;
  }
  const listed = pick[0] === "~" ? unpackSet(pick.slice(1)) : { outliers, novel }[pick];
  if (listed) return among(Set.prototype.has.bind(new Set(listed)));
  if (pick === "aside") return among((i) => split.labels[i] === NO_LABEL);
  if (pick === "added") return among((i) => i >= order.length - added);
  const [cluster, kind] = pick.split(":");
  const id = split.clusters.find(({ id }) => letters(id) === cluster)?.id;
  return id === undefined
    ? undefined
    : among((i) => split.labels[i] === id && (!kind || truth?.[i] === Number(kind) - 1));
}

/** @type {(found: Found, outline: Outline, review: ReturnType<typeof withAdded>, stand: Stand, state: State) => Subject} */
export function subjectOf(found, outline, review, stand, state) {
  const { data, split, traits, textColumn } = review;
  const pointName = (/** @type {number} */ i) => data.names?.[i] ?? String(i + 1);
  /** @type {Omit<Subject, "picked">} */
  const subject = {
    ...found,
    ...outline,
    ...review,
    found,
    stand,
    state,
    pointName,
    words: new Map(split.clusters.map(({ id }, k) => [id, traits[k].words.join(" ")])),
    point: Math.min(state.point, split.labels.length) - 1,
    clusterName: (id) => (id === NO_LABEL ? "no cluster" : outline.names[id] || letters(id)),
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
