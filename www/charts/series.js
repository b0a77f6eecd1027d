/** What the charts share: each method's colour, the axes of rates, curves with their 95% bands, and tooltips. */

/** @import { Row } from "../workers/types.js" */
/** @import { Theme } from "../ui/theme.js" */

import { figure, percent } from "../base/format.js";
import { theme } from "../ui/theme.js";

/** @typedef {typeof import("./plot.js")} Plot */

/**
 * An entry of a legend. Its sample is a line, or else a `block` or a `sign`. A curve's rows are those that match `where`.
 * @typedef {{ label: string, colour: string, dash?: string, block?: boolean, sign?: string, where?: Row }} Key
 */

/** A method has the same colour and dash in every chapter. One that is not listed here gets a spare colour. */
const METHODS = /** @type {Record<string, (theme: Theme) => [string, string?]>} */ ({
  "two-step": ({ muted }) => [muted, "6 3"],
  reweighted: ({ accent }) => [accent],
  ordered: ({ cluster }) => [cluster(1), "14 2"],
  l1: ({ cluster }) => [cluster(4), "2 3"],
  lasso: ({ cluster }) => [cluster(6), "10 3"],
  omp: ({ cluster }) => [cluster(5), "7 3 1.5 3"],
  auto: ({ cluster }) => [cluster(2), "12 2 2 2"],
  tsc: ({ cluster }) => [cluster(3), "1.5 2"],
  ensc: ({ cluster }) => [cluster(0), "9 2 2 2 2 2"],
  lsr: ({ cluster }) => [cluster(7), "4 4"],
  lrr: ({ cluster }) => [cluster(8), "4 1.5"],
  "k-subspaces": ({ cluster }) => [cluster(9), "10 6"],
  "k-means": ({ edge }) => [edge, "2 5"],
});

/**
 * @param {string} method
 * @returns {Key}
 */
export function methodKey(method) {
  const [colour, dash] = METHODS[method]?.(theme()) ?? [theme().cluster(7 + (method.length % 3)), `${method.length} 2`];
  return { label: method, colour, dash, where: { method } };
}

export const RATE_LABELS = /** @type {Record<string, string>} */ ({
  ccr: "clustered right, CCR",
  dcr: "pairs linked, DCR",
  tdr: "links true, TDR",
  connectivity: "connectivity",
});

/**
 * An axis of shares, shown as percentages.
 * @param {string} label
 * @param {object} [more]
 */
export const shareAxis = (label, more = {}) => ({
  label,
  grid: true,
  ticks: 5,
  tickFormat: (/** @type {number} */ share) => `${figure(100 * share)}%`,
  ...more,
});

/**
 * The axis of a rate, wide enough for every band. DCR starts at 0, and the others end at 1.
 * @param {string} metric
 * @param {Row[]} rows
 * @param {object} [more]
 */
export function rateAxis(metric, rows, more = {}) {
  const ends = rows.flatMap(({ low, high }) => [low, high]);
  const domain = metric === "dcr" ? [0, Math.max(0.01, ...ends)] : [Math.min(0.9, ...ends), 1];
  return shareAxis(RATE_LABELS[metric], { nice: true, domain, ...more });
}

/**
 * A mean with its interval, in words.
 * @param {Row} row
 * @param {(value: number) => string} [spell]
 */
export const withInterval = ({ mean, low, high, trials }, spell = percent) =>
  trials > 1 ? `${spell(mean)} (${spell(low)} to ${spell(high)})` : spell(mean);

/**
 * The rows that have all these values.
 * @param {Row[]} rows
 * @param {Row} [wanted]
 */
export const rowsWith = (rows, wanted = {}) =>
  rows.filter((row) => Object.entries(wanted).every(([column, value]) => row[column] === value));

/**
 * The same, without the rows that no trial has reached yet.
 * @param {import("../workers/types.js").Table} table
 * @param {Row} [wanted]
 */
export const measured = ({ rows }, wanted) => rowsWith(rows, wanted).filter((row) => row.trials > 0);

/** @param {Row[]} rows */
export const methodKeys = (rows) => [...new Set(rows.map((row) => row.method))].map(methodKey);

/**
 * The marks of one curve for each key, with its 95% band, and the tooltip for them all.
 * @param {Plot} Plot
 * @param {Row[]} rows
 * @param {Key[]} keys
 * @param {object} place Plot's channel `x`, and its facets if there are any
 * @param {(row: Row) => string} title of the tooltip
 */
export function curves(Plot, rows, keys, place, title) {
  const marks = keys.map(({ colour, dash, where }) => {
    const [own, line] = [rowsWith(rows, where), { strokeWidth: 2, strokeDasharray: dash, strokeLinecap: "butt" }];
    return [
      Plot.areaY(own, { ...place, y1: "low", y2: "high", fill: colour, fillOpacity: 0.16, clip: true }),
      Plot.lineY(own, { ...place, y: "mean", stroke: colour, ...line }),
      Plot.dot(own, { ...place, y: "mean", fill: colour, r: 2 }),
    ];
  });
  return [marks, hover(Plot, rows, place, title)];
}

/**
 * Rings some rows on their curves, and adds their values to the legend, so that an exercise can be answered by reading.
 * @param {Key[]} keys
 * @param {Row[]} rows one for each key
 * @param {string} place where they are, in words
 */
export function readOff(keys, rows, place) {
  const valued = keys.map((key) => ({
    ...key,
    label: [key.label, ...rowsWith(rows, key.where).map((row) => withInterval(row))].join(" "),
  }));
  return {
    legend: rows.length > 0 ? [{ label: `${place}:`, colour: "transparent", sign: "○" }, ...valued] : keys,
    /** @type {(Plot: Plot, channels: object) => import("@observablehq/plot").Markish} */
    rings: (Plot, channels) => Plot.dot(rows, { ...channels, y: "mean", r: 4.5, stroke: theme().ink, strokeWidth: 1 }),
  };
}

/**
 * The facts of some rows: each one's mean under its name, and the ends of its interval as `name.low` and `name.high`.
 * @type {(rows: Row[], nameOf: (row: Row) => string) => Record<string, number>}
 */
export const factsOfRows = (rows, nameOf) =>
  Object.fromEntries(
    rows.flatMap((row) =>
      ["mean", "low", "high"].map((end) => [`${nameOf(row)}.${end}`.replace(".mean", ""), row[end]]),
    ),
  );

/** The style of bars in their methods' colours. */
export const METHOD_BARS = { fill: (/** @type {Row} */ row) => methodKey(row.method).colour, fillOpacity: 0.75 };

/**
 * The legend of such bars.
 * @param {Row[]} rows
 * @param {string[]} labels one for each method
 */
export const barKeys = (rows, labels) =>
  methodKeys(rows).map(({ colour }, k) => ({ colour, block: true, label: labels[k] }));

/**
 * A tooltip for the row under the pointer.
 * @param {Plot} Plot
 * @param {Row[]} rows
 * @param {object} place
 * @param {(row: Row) => string} title
 */
export function hover(Plot, rows, place, title) {
  const { paper, line } = theme();
  return Plot.tip(
    rows,
    Plot.pointer({ y: "mean", ...place, title, fill: paper, stroke: line, fontSize: 12, lineWidth: 30 }),
  );
}
