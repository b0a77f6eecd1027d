/** The three experiments of this chapter: from sparse to dense, the reader's rule against the paper's, and who wins where. */

/** @import { App } from "../../ui/types.js" */
/** @import { Row } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, figure, fixed, listed, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { curves, hover, measured, RATE_LABELS, rowsWith, shareAxis, withInterval } from "../../charts/series.js";
import { control } from "../../ui/controls.js";
import { theme } from "../../ui/theme.js";
import { clearRanges, createExperiment, isGain, isLoss, studyOf } from "../experiment.js";
import { ruleBox } from "../rule.js";

/** A difference between two rules is small, so it gets this many times the draws. */
export const PAIRED = 3;

/** In a chart narrower than this, the names of the situations are slanted. */
const NARROW = 420;

/** The methods in the order of the text. `l1` and `ordered` are variants of others, and are left out of the contest. */
export const RIVALS = "k-means k-subspaces tsc omp lasso ssc two-step reweighted ensc lsr lrr auto".split(" ");

/** @param {App<State>} app */
export function trade(app) {
  // On the page, the figure beside this one has the slider.
  const dial = control(app, "ratio");
  dial.classList.add("in-frame");
  return createChart(app, {
    name: "trade",
    title: "true links against connectivity",
    size: { smallest: [16, 15], tallest: 20 },
    controls: [dial],
    data: createExperiment(app, (state) => ({
      study: { ...studyOf(state, { lambda: state.lambda }), name: "density" },
    })),
    marker: ({ ratio }) => [ratio, `α = ${ratio}`],
    chart({ curves: table }, { trials }) {
      const { ink, accent, edge } = theme();
      const legend = [
        { label: RATE_LABELS.tdr, colour: ink, where: { metric: "tdr" } },
        { label: RATE_LABELS.connectivity, colour: accent, dash: "6 3", where: { metric: "connectivity" } },
        { label: RATE_LABELS.ccr, colour: edge, dash: "2 3", where: { metric: "ccr" } },
      ];
      const rows = measured(table).filter(({ metric }) => metric !== "dcr");
      const ends = (/** @type {string} */ metric) => [0, -1].map((k) => figure(rowsWith(rows, { metric }).at(k)?.mean));
      const tip = (/** @type {Row} */ row) =>
        `α = ${row.l1_ratio}\n${RATE_LABELS[row.metric]}\n${withInterval(row, figure)}`;
      return {
        heading: `Means of ${counted(trials, "draw")}`,
        table,
        rows,
        pick: ({ l1_ratio: ratio }) => app.store.set({ ratio }),
        legend,
        summary: `As α grows from 0 to 1, TDR goes from ${ends("tdr").join(" to ")}, and connectivity from ${ends("connectivity").join(" to ")}.`,
        plot: (Plot) => ({
          marginLeft: 34,
          x: { label: "α, from dense to sparse", domain: [0, 1], ticks: 5 },
          y: { label: null, grid: true, domain: [0, 1], ticks: 5 },
          marks: curves(Plot, rows, legend, { x: "l1_ratio" }, tip),
        }),
      };
    },
  });
}

/** @type {(rows: Row[], state: State) => string} */
function verdict(rows, { weights, rounds }) {
  if (!weights && rounds === 1) return "This is the paper's own rule, so there is no difference yet.";
  const [up, down] = [isGain, isLoss].map((test) => clearRanges(rows, test, " to "));
  const said = [up && `**more points right** at σ = ${up}`, down && `**fewer points right** at σ = ${down}`].filter(
    Boolean,
  );
  if (said.length === 0) return "These draws show **no clear difference** between your rule and the paper's.";
  return `Your rule clusters ${said.join(", and ")}. Where the band holds 0, the difference could be chance.`;
}

/** @param {App<State>} app */
export function gain(app) {
  const data = createExperiment(app, (state) => {
    const { weights, rounds, epsilon, trials } = state;
    const settings = { weights: weights || undefined, rounds, epsilon, trials: PAIRED * trials };
    return { study: { ...studyOf(state, settings, { sigma: 0 }), name: "rule" } };
  });
  // On the page, the figure beside this one has the box.
  const box = ruleBox(app, false);
  box.classList.add("in-frame");
  return createChart(app, {
    name: "gain",
    title: "your rule against the paper's",
    size: { smallest: [16, 13], tallest: 15 },
    controls: [box, "rounds"],
    data,
    caption: ({ gains }, state) => verdict(measured(gains, { metric: "ccr" }), state),
    facts({ gains }) {
      const rows = measured(gains, { metric: "ccr" });
      return { "rule.gains": rows.filter(isGain).length, "rule.losses": rows.filter(isLoss).length };
    },
    chart({ gains: table }, { trials }, summary) {
      const [rows, { accent, muted }] = [measured(table, { metric: "ccr" }), theme()];
      const key = { label: "your CCR minus the paper's, with its 95% interval", colour: accent };
      const reach = Math.max(0.02, ...rows.flatMap(({ low, high }) => [-low, high]));
      const tip = (/** @type {Row} */ row) => `σ = ${row.sigma}\n${withInterval(row, (x) => `${fixed(100 * x, 1)}%`)}`;
      return {
        heading: `On the same ${counted(PAIRED * trials, "draw")}`,
        table,
        rows,
        legend: [key],
        summary,
        plot: (Plot) => ({
          x: { label: "noise σ", domain: [0.09, 0.46], ticks: 4 },
          y: shareAxis("difference", { domain: [-reach, reach], nice: true }),
          marks: [Plot.ruleY([0], { stroke: muted }), curves(Plot, rows, [key], { x: "sigma" }, tip)],
        }),
      };
    },
  });
}

/** @param {Row[]} rows */
function standing(rows) {
  const own = rowsWith(rows, { method: "reweighted" });
  const [level, behind] = [false, true].map((isWorse) =>
    listed(own.filter((row) => (row.standing === "worse") === isWorse).map(({ situation }) => `“${situation}”`)),
  );
  const said = [level && `is **not clearly behind the best** in ${level}`, behind && `**loses** in ${behind}`];
  return `The paper's method, \`reweighted\`, ${said.filter(Boolean).join(", and ")}.`;
}

/** @param {App<State>} app */
export function wins(app) {
  const data = createExperiment(app, ({ seed, trials }) => ({
    study: { name: "methods", settings: { model: { seed }, trials, methods: RIVALS } },
  }));
  return createChart(app, {
    name: "wins",
    title: "where each method wins",
    size: { smallest: [20, 22] },
    controls: ["trials"],
    data,
    caption: ({ wins }) => standing(measured(wins)),
    chart({ wins: table }, { trials }, summary) {
      const [rows, { accent, wash, ink, paper }] = [measured(table), theme()];
      const place = { x: "situation", y: "method" };
      const tip = (/** @type {Row} */ row) =>
        `${row.method}${row.setting === null ? "" : ` at ${row.setting}`}, ${row.situation}\n${withInterval(row)}`;
      const isTop = (/** @type {Row} */ row) => row.standing !== "worse";
      const text = (/** @type {Row} */ row) => `${fixed(100 * row.mean, 0)}${row.standing === "best" ? " *" : ""}`;
      return {
        heading: `Points clustered right (%), ${counted(trials, "draw")}`,
        table,
        rows,
        legend: [
          { label: "the best (*), or within chance of it", colour: accent, block: true },
          { label: "clearly behind, draw by draw", colour: wash, block: true },
        ],
        summary: `${summary} ${rowsWith(rows, { standing: "best" })
          .map((row) => `In ${row.situation}, ${row.method} is best with ${percent(row.mean)}.`)
          .join(" ")}`,
        plot: (Plot, width) => ({
          marginTop: width < NARROW ? 38 : 20,
          marginLeft: 74,
          marginBottom: 2,
          marginRight: width < NARROW ? 14 : 2,
          x: {
            label: null,
            axis: "top",
            domain: [...new Set(table.rows.map((row) => row.situation))],
            tickSize: 0,
            tickRotate: width < NARROW ? -35 : 0,
          },
          y: { label: null, domain: RIVALS, tickSize: 0 },
          color: { type: "identity" },
          marks: [
            Plot.cell(rows, { ...place, fill: (row) => (isTop(row) ? accent : wash), rx: 3 }),
            Plot.text(rows, { ...place, text, fill: (row) => (isTop(row) ? paper : ink) }),
            hover(Plot, rows, place, tip),
          ],
        }),
      };
    },
  });
}
