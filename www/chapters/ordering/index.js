/** Section VI, item III of the paper: the points are solved in turn, and each uses what the others have found. */

/** @import { App, Chapter, Compute, Figure } from "../../ui/types.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import {
  curves,
  factsOfRows,
  measured,
  methodKey,
  RATE_LABELS,
  rateAxis,
  readOff,
  rowsWith,
  withInterval,
} from "../../charts/series.js";
import { clusterCommand, experimentCommand } from "../../share/command.js";
import { group } from "../../ui/controls.js";
import { theme } from "../../ui/theme.js";
import { clearRanges, createExperiment, isGain, isLoss, openInLab, studyOf } from "../experiment.js";
import { modelOptions } from "../options.js";
import { modelControls } from "../settings.js";
import text from "./text.md";
import { createWalk } from "./walk.js";

/** The noise at which the legends give the curves' values. */
const ASKED = 0.3;

/** @param {Row[]} gains of one rate */
function verdict(gains) {
  const sentences = Object.entries({ fusion: "Fusion", order: "Following neighbours" }).map(([effect, subject]) => {
    const found = Object.entries({ raises: isGain, lowers: isLoss }).flatMap(([verb, test]) => {
      const ranges = clearRanges(rowsWith(gains, { effect }), test, " to ");
      return ranges ? `**${verb}** it at σ = ${ranges}` : [];
    });
    return `${subject} ${found.join(", and ") || "makes no clear difference"}.`;
  });
  return sentences.join(" ");
}

/** @type {(app: App<State>, data: Compute<State, Tables>, metric: string) => Figure} */
const rate = (app, data, metric) =>
  createChart(app, {
    name: metric,
    title: metric.toUpperCase(),
    leading: ["affinity", "epsilon"],
    data,
    marker: ({ sigma }) => [sigma, `σ = ${sigma}`],
    caption: ({ gains }) => verdict(rowsWith(gains.rows, { metric })),
    facts: (tables) =>
      factsOfRows(measured(tables.curves, { metric, sigma: ASKED }), (row) => `${row.fusion}.${metric}`),
    chart({ curves: table }, { affinity, epsilon }, caption) {
      const rows = measured(table, { metric });
      const legend = [
        { ...methodKey("reweighted"), label: "no fusion", where: { fusion: "none" } },
        { label: "in a random order", colour: theme().muted, dash: "2 3", where: { fusion: "random" } },
        { ...methodKey("ordered"), label: "along neighbours", where: { fusion: "neighbours" } },
      ];
      const read = readOff(legend, rowsWith(rows, { sigma: ASKED }), `at σ = ${ASKED}`);
      /** @param {Row} row */
      const tip = (row) =>
        `${legend.find(({ where }) => where.fusion === row.fusion)?.label}, σ = ${row.sigma}\n${withInterval(row)}`;
      return {
        heading: `${metric.toUpperCase()}, ${counted(table.rows[0].trials, "draw")}`,
        table,
        rows,
        pick: ({ sigma }) => openInLab(app, { sigma, affinity, epsilon, left: "reweighted", right: "ordered" }),
        legend: read.legend,
        summary: `${RATE_LABELS[metric]} against the noise. ${caption}`,
        plot: (Plot) => ({
          x: { label: "noise σ", domain: [0.03, 0.47], ticks: 5 },
          y: rateAxis(metric, rows),
          marks: [read.rings(Plot, { x: "sigma" }), curves(Plot, rows, legend, { x: "sigma" }, tip)],
        }),
      };
    },
  });

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: ({ trials }) => 36 * trials,
  command: (state) =>
    `${clusterCommand(state, modelOptions(state, "ordered", state.subspaces))}\n${experimentCommand(state, ["affinity", "epsilon", "trials"])}`,
  open(app) {
    // The experiment covers every σ, so choosing another one must not run it again.
    const data = createExperiment(app, (state) => ({
      study: studyOf(state, { epsilon: state.epsilon }, { sigma: 0 }),
    }));
    return {
      controls: [group(app, "Method", ["epsilon", "trials"]), modelControls(app, "sigma", "affinity")],
      figures: [createWalk(app), ...["ccr", "dcr", "tdr"].map((metric) => rate(app, data, metric))],
    };
  },
};
