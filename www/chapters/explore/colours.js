/** How the map is coloured. */

/** @import { Subject } from "./types.js" */

import { figure } from "../../base/format.js";
import { RAMP } from "../../views/map.js";

/**
 * The values of the field `colour` that this data allows, with their labels.
 * @param {Subject} subject
 */
export function colourChoices({ truth, data: { columns, source } }) {
  const named = Array.from({ length: source.dimension }, (_, j) => [String(j + 1), columns?.[j] ?? `column ${j + 1}`]);
  return [["cluster", "cluster"], ...(truth ? [["truth", "true class"]] : []), ["confidence", "confidence"], ...named];
}

/**
 * @param {Subject} subject
 * @returns {{ colours: ArrayLike<number>, isScale: boolean, ends: string[], name(group: number): string }} `ends` label
 *   the two ends of a scale
 */
export function colouringOf({ state: { colour }, split, truth, values, data, clusterName, className }) {
  const [column, { dimension }] = [Number(colour) - 1, data.source];
  if (colour === "truth" && truth) return { colours: truth, isScale: false, ends: [], name: className };
  if (colour !== "confidence" && !(column < dimension))
    return { colours: split.labels, isScale: false, ends: [], name: clusterName };
  const measure = Float64Array.from(split.confidence, (own, i) => (column >= 0 ? values[i * dimension + column] : own));
  // The scale leaves out the extreme 2% at each end, or a few outliers would give all other points one colour.
  const sorted = measure.filter(Number.isFinite).sort();
  const inner = [0.02, 0.98].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const [low, high] = inner[0] < inner[1] ? inner : [sorted[0], sorted[sorted.length - 1]];
  const step = (/** @type {number} */ value) => Math.floor((RAMP.length * (value - low)) / (high - low)) || 0;
  return {
    colours: measure.map((value) => (Number.isNaN(value) ? -1 : Math.max(0, Math.min(RAMP.length - 1, step(value))))),
    isScale: true,
    ends: [`${figure(low)} or less`, `${figure(high)} or more`],
    name: clusterName,
  };
}
