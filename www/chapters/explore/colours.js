/** How the map is coloured. */

/** @import { Theme } from "../../ui/theme.js" */
/** @import { Subject } from "./types.js" */

import { figure } from "../../base/format.js";

/** From low to high, by steps of viridis (van der Walt and Smith) that show on light and on dark paper. */
export const RAMP = ["#46327e", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#e5d41c"];

/** @typedef {{ steps: ArrayLike<number>, isScale: boolean, ends: string[], name(step: number): string }} Colouring */

/** @type {(colouring: Colouring, theme: Theme, step: number) => string} */
export const inkOf = ({ isScale }, theme, step) => (isScale ? RAMP[step] : theme.cluster(step));

/**
 * The values of the field `colour` that this data allows, with their labels.
 * @param {Subject} subject
 * @returns {[string, string][]}
 */
export function colourChoices({ truth, data: { columns, source } }) {
  /** @type {(_: unknown, j: number) => [string, string]} */
  const column = (_, j) => [String(j + 1), columns?.[j] ?? `column ${j + 1}`];
  return [
    ["cluster", "cluster"],
    ...(truth ? [/** @type {[string, string]} */ (["truth", "true class"])] : []),
    ["confidence", "confidence"],
    ...Array.from({ length: source.dimension }, column),
  ];
}

/**
 * @param {Subject} subject
 * @returns {Colouring}
 */
export function colouringOf({ state: { colour }, split, truth, values, data, clusterName, className }) {
  const [column, { dimension }] = [Number(colour) - 1, data.source];
  if (colour === "truth" && truth) return { steps: truth, isScale: false, ends: [], name: className };
  if (colour !== "confidence" && !(column < dimension))
    return { steps: split.labels, isScale: false, ends: [], name: clusterName };
  const measure = Float64Array.from(split.confidence, (own, i) => (column >= 0 ? values[i * dimension + column] : own));
  // A few wild values would leave all others one colour.
  const sorted = measure.toSorted();
  const inner = [0.02, 0.98].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const [low, high] = inner[0] < inner[1] ? inner : [sorted[0], sorted[sorted.length - 1]];
  const step = (/** @type {number} */ value) => Math.floor((RAMP.length * (value - low)) / (high - low)) || 0;
  return {
    steps: measure.map((value) => Math.max(0, Math.min(RAMP.length - 1, step(value)))),
    isScale: true,
    ends: [`${figure(low)} or less`, `${figure(high)} or more`],
    name: clusterName,
  };
}
