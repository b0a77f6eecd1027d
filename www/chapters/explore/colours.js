/** How the map is coloured. */

/** @import { Subject } from "./types.js" */

import { figure, letters } from "../../base/format.js";
import { RAMP } from "../../views/map.js";

/** A column with more classes than this has no room for a key, so its classes are named on the map alone. */
const MOST_IN_KEY = 30;

/**
 * The values of the field `colour` that this data allows, with their labels.
 * @param {Subject} subject
 */
export function colourChoices({ truth, data: { columns, source, others = [] } }) {
  const beside = others.flatMap(({ name, kind }, k) => (kind === "texts" ? [] : [[`o${k + 1}`, name]]));
  const named = Array.from({ length: source.dimension }, (_, j) => [String(j + 1), columns?.[j] ?? `column ${j + 1}`]);
  return [
    ["cluster", "cluster"],
    ...(truth ? [["truth", "true class"]] : []),
    ["confidence", "confidence"],
    ...beside,
    ...named,
  ];
}

/**
 * @param {Subject} subject
 * @returns {{ colours: ArrayLike<number>, groups: ArrayLike<number>, name(group: number): string, key?: import("../../views/map-export.js").Key, isByCluster?: boolean }}
 *   the `groups` get their names on the map. A point with −1 has no colour, or no group.
 */
export function colouringOf({ state: { colour }, split, truth, values, data, names, words, className }) {
  const [{ dimension }, other] = [
    data.source,
    colour[0] === "o" ? data.others?.[Number(colour.slice(1)) - 1] : undefined,
  ];
  // As a signed number, the label of a point that has none is −1.
  const clusters = {
    groups: Int32Array.from(split.labels),
    name: (/** @type {number} */ id) => names[id] || `${letters(id)} ${words.get(id)}`.trim(),
  };
  /** @type {(title: string, colours: Int32Array, texts: string[], isTagged: boolean) => ReturnType<typeof colouringOf>} */
  const byClass = (title, colours, texts, isTagged) => ({
    ...(isTagged || texts.length > MOST_IN_KEY ? { groups: colours, name: (k) => texts[k] } : clusters),
    colours,
    key: texts.length > MOST_IN_KEY ? undefined : { title, isScale: false, texts },
  });
  if (colour === "truth" && truth) {
    const colours = Int32Array.from(truth);
    return byClass(
      "true class",
      colours,
      Array.from({ length: colours.reduce((a, b) => Math.max(a, b)) + 1 }, (_, k) => className(k)),
      true,
    );
  }
  if (other?.kind === "classes") {
    const texts = [...new Set(other.values)].filter(Boolean).sort(new Intl.Collator("en", { numeric: true }).compare);
    const places = new Map(texts.map((text, k) => [text, k]));
    return byClass(
      other.name,
      Int32Array.from(other.values, (text) => places.get(text) ?? -1),
      texts,
      false,
    );
  }
  const column = Number(colour) - 1;
  /** @type {[string, Float64Array] | false} */
  const scale =
    other?.kind === "numbers"
      ? [other.name, Float64Array.from(other.values, Number.parseFloat)]
      : column < dimension
        ? [
            data.columns?.[column] ?? `column ${column + 1}`,
            Float64Array.from(split.labels, (_, i) => values[i * dimension + column]),
          ]
        : colour === "confidence" && ["confidence", Float64Array.from(split.confidence)];
  if (!scale) return { ...clusters, colours: clusters.groups, isByCluster: true };
  const [title, measure] = scale;
  // The scale leaves out the extreme 2% at each end, or a few outliers would give all other points one colour.
  const sorted = measure.filter(Number.isFinite).sort();
  const inner = [0.02, 0.98].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const [low, high] = inner[0] < inner[1] ? inner : [sorted[0], sorted[sorted.length - 1]];
  const step = (/** @type {number} */ value) => Math.floor((RAMP.length * (value - low)) / (high - low)) || 0;
  return {
    ...clusters,
    colours: measure.map((value) => (Number.isNaN(value) ? -1 : Math.max(0, Math.min(RAMP.length - 1, step(value))))),
    key: { title, isScale: true, texts: [`${figure(low)} or less`, `${figure(high)} or more`] },
  };
}
