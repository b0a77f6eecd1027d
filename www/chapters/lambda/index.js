/** Figures 1 to 3: the three regimes of one λ for all points. */

/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { Slot } from "../../ui/runner.js" */
/** @import { State } from "./outline.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Chapter } from "../../ui/types.js" */

import { counted, figure, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { curve, hover, methodKey, RATE_LABELS, shareAxis } from "../../charts/series.js";
import { clusterCommand, experimentCommand } from "../../share/command.js";
import { modelOf } from "../../sources/library.js";
import { control, group } from "../../ui/controls.js";
import { button, h } from "../../ui/dom.js";
import { theme } from "../../ui/theme.js";
import { factsOf, takePictures, truthOf } from "../../views/picture.js";
import { pngButton } from "../../views/png.js";
import { createScores, createWarnings } from "../../views/scores.js";
import { createViewer, legendOf, showLegend } from "../../views/viewer.js";
import { syntheticSource } from "../../workers/solve.js";
import { layOut } from "../document.js";
import { createCaption, createSweep, modelControls, studyOf } from "../lesson.js";
import text from "./text.md";

const AXIS = /** @type {const} */ ({
  type: "log",
  domain: [0.001, 1],
  label: "penalty λ",
  ticks: [0.001, 0.01, 0.1, 1],
  tickFormat: "~g",
});

/** @typedef {{ clusters: number, ccr: number, tdr: number | null }} Outcome */

/** @type {[name: string, holds: (outcome: Outcome, truth: number) => boolean][]} */
const REGIMES = [
  ["Merged", ({ clusters, tdr }, truth) => clusters < truth && (tdr ?? 1) < 1],
  ["Right", ({ clusters, ccr }, truth) => clusters === truth && ccr === 1],
  ["Split", ({ clusters, tdr }, truth) => clusters > truth && tdr === 1],
];

/**
 * For each regime, the middle λ of those at which this draw shows it.
 * @param {Row[]} rows
 * @param {number} truth
 * @returns {(number | undefined)[]}
 */
function presetsOf(rows, truth) {
  const lambdas = [...new Set(rows.map((row) => row.lambda))];
  const at = (/** @type {number} */ lambda) =>
    /** @type {Outcome} */ (
      Object.fromEntries(rows.filter((row) => row.lambda === lambda).map((row) => [row.metric, row.mean]))
    );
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
    return `**Split.** ${found.false === 0 ? "Every discovery is true" : links}, yet ${count} in place of ${truth}: the graph is too sparse to hold each subspace together (Fig. 1).`;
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

/** @type {(state: State) => import("../../base/types.js").Options} */
const optionsOf = ({ lambda, seed }) => ({ method: "lasso", lambda, normalize: false, seed });

function createCharts() {
  const [rates, count, path] = ["rates", "clusters", "path"].map((name) => createChart(name));
  /**
   * @param {Tables} tables
   * @param {State} state
   * @param {(row: Row) => void} pick
   */
  function show({ curves, path: steps, stops }, state, pick) {
    const of = (/** @type {string[]} */ ...metrics) =>
      curves.rows.filter((row) => metrics.includes(row.metric) && row.trials > 0);
    const rateKeys = () => [
      { label: RATE_LABELS.tdr, colour: theme().ink },
      { label: RATE_LABELS.dcr, colour: theme().edge, dash: "5 3" },
    ];
    const ends = (/** @type {string} */ metric) => [0, -1].map((k) => percent(of(metric).at(k)?.mean)).join(" to ");
    const [stop, own] = stops.rows.map((row) => row.lambda);
    const pathKeys = () => [
      { label: "true", colour: theme().ink },
      { label: "false", colour: theme().false, dash: "3 2" },
      { ...methodKey("l1"), label: "step one stops" },
      { ...methodKey("two-step"), label: "its own λ" },
    ];
    const point = Math.min(state.point, syntheticSource(modelOf(state)).count);
    return Promise.all([
      rates.show({
        title: "Discoveries",
        table: curves,
        rows: of("dcr", "tdr"),
        pick,
        legend: rateKeys,
        summary: `As λ grows from 0.001 to 1, DCR goes from ${ends("dcr")} and TDR from ${ends("tdr")}.`,
        plot: (Plot) => ({
          x: AXIS,
          y: shareAxis("rate", { domain: [0, 1] }),
          marks: [
            ["tdr", "dcr"].map((metric, k) => curve(Plot, of(metric), rateKeys()[k], { x: "lambda" })),
            hover(
              Plot,
              of("dcr", "tdr"),
              { x: "lambda" },
              (row) => `λ = ${row.lambda}\n${row.metric.toUpperCase()} ${percent(row.mean)}`,
            ),
          ],
        }),
      }),
      count.show({
        title: "Clusters found",
        table: curves,
        rows: of("clusters"),
        pick,
        legend: () => [
          { label: "found", colour: theme().ink },
          { label: "true number", colour: theme().edge, dash: "5 3" },
        ],
        summary: `Clusters found as λ grows from 0.001 to 1: ${of("clusters")
          .map((row) => row.mean)
          .join(", ")}.`,
        plot: (Plot) => ({
          x: AXIS,
          y: { label: "clusters", grid: true, zero: true, nice: true, ticks: 4, tickFormat: "~g" },
          marks: [
            Plot.ruleY([state.subspaces], { stroke: theme().edge, strokeDasharray: "5 3", strokeWidth: 2 }),
            curve(Plot, of("clusters"), { label: "", colour: theme().ink }, { x: "lambda" }),
            hover(Plot, of("clusters"), { x: "lambda" }, (row) => `λ = ${row.lambda}\n${counted(row.mean, "cluster")}`),
          ],
        }),
      }),
      path.show({
        title: `Path of point ${point}`,
        table: steps,
        pick: (row) => pick({ lambda: Number(row.lambda.toPrecision(2)) }),
        legend: pathKeys,
        summary: `The LASSO coefficients of point ${point} against λ. Step one stops at λ = ${figure(stop)}, and two-step goes on at λ = ${figure(own)}.`,
        plot: (Plot) => ({
          x: AXIS,
          y: { label: "coefficient", grid: true, ticks: 5 },
          marks: [
            [1, 0].map((k) => {
              const { label, colour, dash } = pathKeys()[k];
              const style = {
                stroke: colour,
                strokeDasharray: dash,
                strokeWidth: k ? 0.7 : 1.1,
                strokeOpacity: k ? 0.6 : 0.9,
              };
              return Plot.lineY(
                steps.rows.filter((row) => row.discovery === label),
                { x: "lambda", y: "coefficient", z: "neighbour", ...style },
              );
            }),
            [stop, own].map((lambda, k) => {
              const { colour, dash } = pathKeys()[2 + k];
              const within = [lambda].filter((value) => value >= 0.001 && value <= 1);
              return Plot.ruleX(within, { stroke: colour, strokeDasharray: dash, strokeWidth: 2 });
            }),
            hover(
              Plot,
              steps.rows,
              { x: "lambda", y: "coefficient" },
              (row) =>
                `point ${row.neighbour}, ${row.discovery}\nλ = ${figure(row.lambda)}, c = ${figure(row.coefficient)}`,
            ),
          ],
        }),
      }),
    ]);
  }
  return { all: [rates, count, path], show };
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { graphs: "truth and outcome", rates: "discoveries", clusters: "clusters found", path: "a point's path" },
  leading: { any: ["lambda"], path: ["lambda", "point"] },
  solutions: () => 31,
  size: (_, { source }) => ({ ...source, isDense: true }),
  command: (state) =>
    `${clusterCommand(state, optionsOf(state))}\n${experimentCommand(state, ["affinity", "sigma", "point"])}`,
  open(app) {
    const [truth, outcome] = [createViewer(app), createViewer(app)];
    const [scores, warnings, caption, charts] = [createScores(), createWarnings(), createCaption(), createCharts()];
    const [found, legend] = [h("h2", {}, "Outcome"), h("ul", { class: "legend" })];
    const runSweep = createSweep(app);
    const [solutionSlot, chartSlot] = [app.slot(), app.slot()];
    /** @type {Slot<Picture[]>} */
    const pictureSlot = app.slot();
    /** @type {(number | undefined)[]} */
    let presets = [];
    const buttons = REGIMES.map(([name], k) =>
      button(name, () => app.store.set({ lambda: presets[k] }), { disabled: true }),
    );
    const regimes = { element: h("div", { class: "buttons", "data-control": "lambda" }, ...buttons), show() {} };

    return {
      controls: [
        group("Method", [control(app, "lambda"), regimes, control(app, "point")]),
        modelControls(app, "sigma", "affinity"),
      ],
      element: layOut(app, text, {
        graphs: h(
          "div",
          { class: "pair figure", "data-figure": "graphs" },
          h(
            "section",
            { class: "card stage" },
            h(
              "header",
              {},
              h("h2", {}, "Ground truth"),
              pngButton("graphs", () => [
                ["Ground truth", truth.surface],
                [found.textContent ?? "", outcome.surface],
              ]),
            ),
            truth.element,
          ),
          h(
            "section",
            { class: "card stage" },
            h("header", {}, found, scores.element),
            outcome.element,
            warnings.element,
          ),
          legend,
          caption.element,
        ),
        charts: h("div", { class: "trio" }, ...charts.all.map((chart) => chart.element)),
      }),

      async update(state, signal, data) {
        for (const chart of charts.all) chart.mark(state.lambda, `λ = ${state.lambda}`);
        const options = optionsOf(state);
        const graphs = pictureSlot
          .run([data.source.key, options], (signal) => takePictures(app, data, [options], [solutionSlot], signal))
          .then(([picture]) => {
            signal.throwIfAborted();
            const seen = { ...state, view: /** @type {const} */ ("graph") };
            truth.show(truthOf(picture), seen);
            outcome.show(picture, seen);
            scores.show(picture.result);
            Object.assign(app.facts, factsOf(picture));
            warnings.show([...picture.scene.warnings, ...picture.result.warnings]);
            found.textContent = `${counted(picture.result.clusters, "cluster")} found`;
            showLegend(legend, legendOf(picture, seen));
            caption.show(verdict(picture, state.subspaces));
          });
        const [study, view] = [studyOf(state, { trials: 1 }), { point: state.point - 1 }];
        /** @param {Tables} tables */
        const draw = (tables) => {
          presets = presetsOf(tables.curves.rows, state.subspaces);
          app.facts.working = tables.curves.rows.filter((row) => row.metric === "ccr" && row.mean === 1).length;
          for (const [k, preset] of buttons.entries()) preset.disabled = presets[k] === undefined;
          return charts.show(tables, state, (row) => app.store.set({ lambda: row.lambda }));
        };
        // The curves do not depend on λ, so its slider only moves their marker.
        await Promise.all([graphs, chartSlot.run([study, view], (signal) => runSweep({ study, view, draw }, signal))]);
      },
    };
  },
};
