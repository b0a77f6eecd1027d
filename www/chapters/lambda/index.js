/** Figures 1 to 3 of the paper: with one λ for all points, the clusters merge, come out right, or split. */

/** @import { App, Chapter, Compute } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, percent } from "../../base/format.js";
import { rowsWith } from "../../charts/series.js";
import { clusterCommand, experimentCommand } from "../../share/command.js";
import { group } from "../../ui/controls.js";
import { button, buttons, h } from "../../ui/dom.js";
import { card, createFigure, header } from "../../ui/figure.js";
import { createLegend, showLegend } from "../../ui/legend.js";
import { graph } from "../../views/graph.js";
import { createSolver, factsOf, truthOf } from "../../views/picture.js";
import { pngButton } from "../../views/png.js";
import { createScores, createWarnings } from "../../views/scores.js";
import { createViewer } from "../../views/viewer.js";
import { createExperiment, studyOf } from "../experiment.js";
import { modelOptions } from "../options.js";
import { modelControls } from "../settings.js";
import { createCharts } from "./charts.js";
import text from "./text.md";

/** @typedef {{ clusters: number, ccr: number, tdr: number | null }} Outcome */

/** @type {[name: string, holds: (outcome: Outcome, truth: number) => boolean][]} */
const REGIMES = [
  ["Merged", ({ clusters, tdr }, truth) => clusters < truth && (tdr ?? 1) < 1],
  ["Right", ({ clusters, ccr }, truth) => clusters === truth && ccr === 1],
  ["Split", ({ clusters, tdr }, truth) => clusters > truth && tdr === 1],
];

/**
 * For each regime, the middle one of the values of λ at which this data shows it.
 * @param {Row[]} rows
 * @param {number} truth
 * @returns {(number | undefined)[]}
 */
function presetsOf(rows, truth) {
  const lambdas = [...new Set(rows.map((row) => row.lambda))];
  const at = (/** @type {number} */ lambda) =>
    /** @type {Outcome} */ (Object.fromEntries(rowsWith(rows, { lambda }).map((row) => [row.metric, row.mean])));
  return REGIMES.map(([, holds]) => lambdas.filter((lambda) => holds(at(lambda), truth))).map(
    (found) => found[found.length >> 1],
  );
}

/**
 * @param {Picture} picture
 * @param {number} truth
 */
function verdict(picture, truth) {
  const { clusters, metrics } = picture.result;
  const found = picture.found;
  const links = `${found.false.toLocaleString("en")} of the ${counted(found.all, "discovery", "discoveries")} ${found.false === 1 ? "is" : "are"} false`;
  const count = `the eigengap finds ${counted(clusters, "cluster")}`;
  if (found.all === 0) return "**No graph.** At this λ no point has a neighbour.";
  if (clusters > truth) {
    return `**Split.** ${found.false === 0 ? `All ${counted(found.all, "discovery", "discoveries")} are true` : links}, yet ${count} in place of ${truth}: the graph is too sparse to hold each subspace together (Fig. 1).`;
  }
  if (clusters < truth) {
    return found.false > 0
      ? `**Merged.** ${links}. They tie the subspaces to each other, and ${count} in place of ${truth} (Fig. 2).`
      : `**Too few.** With only ${counted(found.all, "discovery", "discoveries")}, ${count} in place of ${truth}.`;
  }
  return metrics.ccr === 1
    ? `**Right.** ${links}, ${count}, and every point is in its own (Fig. 3).`
    : `**The right number.** ${links} and ${count}, but only ${percent(metrics.ccr)} of the points are in their own.`;
}

/** @param {App<State>} app */
function graphs(app) {
  const [truth, outcome, solve] = [createViewer(app), createViewer(app), createSolver(app)];
  const [scores, warnings, legend, found] = [createScores(), createWarnings(), createLegend(), h("h2", {}, "Outcome")];
  const png = pngButton("graphs", () => [
    ["Ground truth", truth.surface],
    [found.textContent ?? "", outcome.surface],
  ]);
  return createFigure(app, {
    name: "graphs",
    title: "truth and outcome",
    size: { smallest: [10, 16], tallest: 30, reserve: 37 },
    data: ({ state, data }) => solve(data, [modelOptions(state, "lasso")]),
    panels: [
      card(header(h("h2", {}, "Ground truth"), png), truth.element),
      card(header(found, scores.element), outcome.element, warnings.element),
    ],
    legend,
    caption: ([picture], state) => verdict(picture, state.subspaces),
    facts: ([picture]) => factsOf(picture),
    draw([picture], state) {
      truth.show(graph, truthOf(picture), state);
      outcome.show(graph, picture, state);
      scores.show(picture);
      warnings.show([...picture.scene.warnings, ...picture.result.warnings]);
      found.textContent = `${counted(picture.result.clusters, "cluster")} found`;
      showLegend(legend, graph.legend(picture));
    },
  });
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: () => 31,
  size: (_, { source }) => ({ ...source, isDense: true }),
  command: (state) =>
    `${clusterCommand(state, modelOptions(state, "lasso"))}\n${experimentCommand(state, ["affinity", "sigma", "point"])}`,
  open(app) {
    const experiment = createExperiment(app, (state) => ({
      study: studyOf(state, { trials: 1 }),
      view: { point: state.point - 1 },
    }));
    /** @type {(number | undefined)[]} */
    let presets = [];
    const regimes = REGIMES.map(([name], k) =>
      button(name, () => app.store.set({ lambda: presets[k] }), { disabled: true }),
    );
    /** The charts' tables also give each button its λ. @type {Compute<State, Tables>} */
    async function data(job) {
      const tables = await experiment(job);
      presets = presetsOf(tables.curves.rows, job.state.subspaces);
      for (const [k, regime] of regimes.entries()) regime.disabled = presets[k] === undefined;
      return tables;
    }
    return {
      controls: [
        group(app, "Method", ["lambda", buttons("lambda", ...regimes), "point"]),
        modelControls(app, "sigma", "affinity"),
      ],
      leading: ["lambda"],
      figures: [graphs(app), ...createCharts(app, data)],
    };
  },
};
