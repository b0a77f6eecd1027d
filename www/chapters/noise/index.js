/** Figures 9 and 10 of the paper: the three rates against the noise. */

/** @import { App, Chapter, Compute, Figure } from "../../ui/types.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, figure, listed, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import {
  curves,
  factsOfRows,
  measured,
  methodKeys,
  RATE_LABELS,
  rateAxis,
  readOff,
  rowsWith,
  withInterval,
} from "../../charts/series.js";
import { experimentCommand } from "../../share/command.js";
import { comparisonControls, comparisonFlags, comparisonOf, UNPAIRED } from "../comparison.js";
import { clearRanges, createExperiment, isGain, isLoss, openInLab, studyOf } from "../experiment.js";
import { modelControls } from "../settings.js";
import text from "./text.md";

const FIGURES = [
  {
    metric: "ccr",
    heading: "Points clustered right (Fig. 9)",
    more: "clusters more points right",
    fewer: "clusters fewer right",
  },
  { metric: "dcr", heading: "Discoveries (Fig. 10a)", more: "makes more discoveries", fewer: "makes fewer" },
  {
    metric: "tdr",
    heading: "Share of true discoveries (Fig. 10b)",
    more: "has the larger share of true discoveries",
    fewer: "has the smaller share",
  },
];

const AFFINITIES = [0.02, 0.5, 0.86];

/** The settings that exercises ask about. */
const ASKED = { noisy: { affinity: 0.5, sigma: 0.4 }, close: { affinity: 0.86, sigma: 0.3 } };

/**
 * The values of σ at which a test holds, in words. Affinities that have the same ones are named together.
 * @param {Row[]} gains
 * @param {(row: Row) => boolean} test
 */
function places(gains, test) {
  const ranges = AFFINITIES.map((affinity) => clearRanges(rowsWith(gains, { affinity }), test, "–"));
  const having = (/** @type {string} */ own) => listed(AFFINITIES.filter((_, k) => ranges[k] === own).map(String));
  return [...new Set(ranges)].flatMap((own) => (own ? `σ = ${own} (ρ = ${having(own)})` : [])).join("; ");
}

/**
 * @param {Row[]} gains
 * @param {(typeof FIGURES)[number]} figure
 */
function verdict(gains, { more, fewer }) {
  if (gains.length === 0) return UNPAIRED;
  const [up, down] = [places(gains, isGain), places(gains, isLoss)];
  if (!up && !down) return "These draws show no clear difference between `reweighted` and `two-step`.";
  const [gain, loss] = [`**${more}** at ${up}`, `**${fewer}** at ${down}`];
  if (up && down)
    return `Compared with \`two-step\`, \`reweighted\` ${gain}. It ${loss}. Elsewhere the difference could be chance.`;
  return `Compared with \`two-step\`, \`reweighted\` ${up ? gain : loss}. Elsewhere the difference could be chance.`;
}

/** @param {Row} row */
const tip = (row) =>
  `${row.method}${row.epsilon ? `, ε = ${row.epsilon}` : ""}\nρ = ${row.affinity}, σ = ${row.sigma}\n${withInterval(row)}`;

/** @type {(app: App<State>, data: Compute<State, Tables>, figure: (typeof FIGURES)[number]) => Figure} */
function rate(app, data, figure) {
  const { metric, heading } = figure;
  return createChart(app, {
    name: metric,
    title: metric.toUpperCase(),
    size: { smallest: [20, 12], onPhone: 24 },
    leading: ["epsilon", "trials"],
    data,
    caption: ({ gains }) => verdict(rowsWith(gains.rows, { metric }), figure),
    facts: (tables) =>
      Object.assign(
        {},
        ...Object.entries(ASKED).map(([name, place]) =>
          factsOfRows(measured(tables.curves, { metric, ...place }), ({ method }) => `${method}.${metric}.${name}`),
        ),
      ),
    chart({ curves: table }, state, caption) {
      const rows = measured(table, { metric });
      const [means, draws] = [rows.map((row) => row.mean), Math.max(...table.rows.map((row) => row.trials))];
      const { affinity, sigma } = ASKED.noisy;
      const read = readOff(methodKeys(rows), rowsWith(rows, ASKED.noisy), `at ρ = ${affinity}, σ = ${sigma}`);
      return {
        heading: `${heading}, ${counted(draws, "draw")}`,
        table,
        rows,
        pick({ affinity, sigma, method }) {
          const epsilon =
            rowsWith(table.rows, { affinity, sigma }).find((row) => row.epsilon)?.epsilon ?? state.epsilon;
          openInLab(app, { affinity, sigma, epsilon, ...(method !== "reweighted" && { left: method }) });
        },
        legend: read.legend,
        summary: `${RATE_LABELS[metric]} against noise for three affinities, from ${percent(Math.min(...means))} to ${percent(Math.max(...means))}. ${caption}`,
        plot(Plot, width, height) {
          const stacked = width < 560 && height > 330;
          const tickFormat = (/** @type {number} */ affinity) => `${width < 560 ? "" : "affinity "}ρ = ${affinity}`;
          const facets = { label: null, domain: AFFINITIES, tickFormat, padding: stacked ? 0.14 : 0.08 };
          const place = { x: "sigma", [stacked ? "fy" : "fx"]: "affinity" };
          return {
            ...(stacked ? { fy: { ...facets, tickRotate: 90 }, marginRight: 26 } : { fx: facets, marginTop: 24 }),
            x: { label: "noise σ", domain: [0.03, 0.52], ticks: stacked || width >= 560 ? 5 : 2 },
            y: rateAxis(metric, rows, { ticks: 4 }),
            marks: [read.rings(Plot, place), curves(Plot, rows, methodKeys(rows), place, tip)],
          };
        },
      };
    },
  });
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: ({ trials, methods, best }) =>
    30 * trials * (methods.split(",").length + (methods.includes("auto") ? 20 : 0) + (best ? 11 : 0)),
  command: (state) => experimentCommand(state, ["trials"], comparisonFlags(state)),
  open(app) {
    const data = createExperiment(app, (state) => ({ study: studyOf(state, comparisonOf(state)) }));
    return {
      controls: [comparisonControls(app, "trials"), modelControls(app)],
      figures: FIGURES.map((figure) => rate(app, data, figure)),
    };
  },
};
