/** What the charts share: each method's look, and curves with bands and values on hover. */

/** @import { Row } from "../workers/types.js" */
/** @import { Theme } from "../ui/theme.js" */

import { figure, percent } from "../base/format.js";
import { theme } from "../ui/theme.js";

/** @typedef {typeof import("./plot.js")} Plot */
/** @typedef {{ label: string, colour: string, dash?: string, block?: boolean, sign?: string }} Key */

/** A method has the same colour and dash in every chapter. */
const METHODS = /** @type {Record<string, (theme: Theme) => [string, string?]>} */ ({
  "two-step": ({ muted }) => [muted, "6 3"],
  reweighted: ({ accent }) => [accent],
  ordered: ({ cluster }) => [cluster(1), "14 2"],
  l1: ({ cluster }) => [cluster(4), "2 3"],
  lasso: ({ cluster }) => [cluster(6), "10 3"],
  omp: ({ cluster }) => [cluster(5), "7 3 1.5 3"],
  auto: ({ cluster }) => [cluster(2), "12 2 2 2"],
  tsc: ({ cluster }) => [cluster(3), "1.5 2"],
});

/**
 * @param {string} method
 * @returns {Key}
 */
export function methodKey(method) {
  const [colour, dash] = METHODS[method](theme());
  return { label: method, colour, dash };
}

export const RATE_LABELS = /** @type {Record<string, string>} */ ({
  ccr: "clustered right, CCR",
  dcr: "pairs linked, DCR",
  tdr: "links true, TDR",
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
 * The marks of one curve with its 95% band.
 * @param {Plot} Plot
 * @param {Row[]} rows
 * @param {Key} key
 * @param {object} place the channel `x`, and facets if there are any
 */
export function curve(Plot, rows, { colour, dash }, place) {
  return [
    Plot.areaY(rows, { ...place, y1: "low", y2: "high", fill: colour, fillOpacity: 0.16, clip: true }),
    Plot.lineY(rows, {
      ...place,
      y: "mean",
      stroke: colour,
      strokeWidth: 2,
      strokeDasharray: dash,
      strokeLinecap: "butt",
    }),
    Plot.dot(rows, { ...place, y: "mean", fill: colour, r: 2 }),
  ];
}

/**
 * One curve for each method that the rows have.
 * @param {Plot} Plot
 * @param {Row[]} rows
 * @param {object} place
 */
export const methodCurves = (Plot, rows, place) =>
  methodKeys(rows).map((key) =>
    curve(
      Plot,
      rows.filter((row) => row.method === key.label),
      key,
      place,
    ),
  );

/** @param {Row[]} rows */
export const methodKeys = (rows) => [...new Set(rows.map((row) => row.method))].map(methodKey);

/**
 * The mark that shows the values of the row under the pointer.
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
