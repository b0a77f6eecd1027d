/** The three charts against λ: the rates, the number of clusters, and the path of one point. */

/** @import { App, Compute, Figure } from "../../ui/types.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, figure, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { curves, hover, measured, methodKey, RATE_LABELS, rowsWith, shareAxis } from "../../charts/series.js";
import { modelOf } from "../../sources/library.js";
import { theme } from "../../ui/theme.js";
import { syntheticSource } from "../../workers/solve.js";

const AXIS = /** @type {const} */ ({
  type: "log",
  domain: [0.001, 1],
  label: "penalty λ",
  ticks: [0.001, 0.01, 0.1, 1],
  tickFormat: "~g",
});

/** @type {(app: App<State>, data: Compute<State, Tables>) => Figure[]} */
export function createCharts(app, data) {
  /** @type {(state: State) => [number, string]} */
  const marker = ({ lambda }) => [lambda, `λ = ${lambda}`];
  const pick = (/** @type {Row} */ { lambda }) => app.store.set({ lambda });

  const rates = createChart(app, {
    name: "rates",
    title: "discoveries",
    data,
    marker,
    facts: (tables) => ({ working: rowsWith(tables.curves.rows, { metric: "ccr", mean: 1 }).length }),
    chart({ curves: table }) {
      const rows = measured(table).filter(({ metric }) => metric === "dcr" || metric === "tdr");
      const ends = (/** @type {string} */ metric) =>
        [0, -1].map((k) => percent(rowsWith(rows, { metric }).at(k)?.mean)).join(" to ");
      const legend = [
        { label: RATE_LABELS.tdr, colour: theme().ink, where: { metric: "tdr" } },
        { label: RATE_LABELS.dcr, colour: theme().edge, dash: "5 3", where: { metric: "dcr" } },
      ];
      const tip = (/** @type {Row} */ row) => `λ = ${row.lambda}\n${row.metric.toUpperCase()} ${percent(row.mean)}`;
      return {
        heading: "Discoveries",
        table,
        rows,
        pick,
        legend,
        summary: `As λ grows from 0.001 to 1, DCR goes from ${ends("dcr")} and TDR from ${ends("tdr")}.`,
        plot: (Plot) => ({
          x: AXIS,
          y: shareAxis("rate", { domain: [0, 1] }),
          marks: curves(Plot, rows, legend, { x: "lambda" }, tip),
        }),
      };
    },
  });

  const clusters = createChart(app, {
    name: "clusters",
    title: "clusters found",
    data,
    marker,
    chart({ curves: table }, state) {
      const [rows, found] = [measured(table, { metric: "clusters" }), { label: "found", colour: theme().ink }];
      return {
        heading: "Clusters found",
        table,
        rows,
        pick,
        legend: [found, { label: "true number", colour: theme().edge, dash: "5 3" }],
        summary: `Clusters found as λ grows from 0.001 to 1: ${rows.map((row) => row.mean).join(", ")}.`,
        plot: (Plot) => ({
          x: AXIS,
          y: { label: "clusters", grid: true, zero: true, nice: true, ticks: 4, tickFormat: "~g" },
          marks: [
            Plot.ruleY([state.subspaces], { stroke: theme().edge, strokeDasharray: "5 3", strokeWidth: 2 }),
            curves(Plot, rows, [found], { x: "lambda" }, (row) => `λ = ${row.lambda}\n${counted(row.mean, "cluster")}`),
          ],
        }),
      };
    },
  });

  const path = createChart(app, {
    name: "path",
    title: "a point's path",
    leading: ["lambda", "point"],
    data,
    marker,
    chart({ path: table, stops }, state) {
      const [stop, own] = stops.rows.map((row) => row.lambda);
      const point = Math.min(state.point, syntheticSource(modelOf(state)).count);
      const legend = [
        { label: "true", colour: theme().ink },
        { label: "false", colour: theme().false, dash: "3 2" },
        { ...methodKey("l1"), label: "step one stops" },
        { ...methodKey("two-step"), label: "its own λ" },
      ];
      const ink = (/** @type {number} */ k) => ({ stroke: legend[k].colour, strokeDasharray: legend[k].dash });
      const line = { x: "lambda", y: "coefficient", z: "neighbour" };
      /** @param {Row} row */
      const tip = (row) =>
        `point ${row.neighbour}, ${row.discovery}\nλ = ${figure(row.lambda)}, c = ${figure(row.coefficient)}`;
      return {
        heading: `Path of point ${point}`,
        table,
        pick: (row) => pick({ lambda: Number(row.lambda.toPrecision(2)) }),
        legend,
        summary: `The LASSO coefficients of point ${point} against λ. Step one stops at λ = ${figure(stop)}, and two-step goes on at λ = ${figure(own)}.`,
        plot: (Plot) => ({
          x: AXIS,
          y: { label: "coefficient", grid: true, ticks: 5 },
          marks: [
            Plot.lineY(rowsWith(table.rows, { discovery: "false" }), {
              ...line,
              ...ink(1),
              strokeWidth: 0.7,
              strokeOpacity: 0.6,
            }),
            Plot.lineY(rowsWith(table.rows, { discovery: "true" }), {
              ...line,
              ...ink(0),
              strokeWidth: 1.1,
              strokeOpacity: 0.9,
            }),
            [stop, own].map((lambda, k) =>
              Plot.ruleX(lambda >= 0.001 && lambda <= 1 ? [lambda] : [], { ...ink(2 + k), strokeWidth: 2 }),
            ),
            hover(Plot, table.rows, { x: "lambda", y: "coefficient" }, tip),
          ],
        }),
      };
    },
  });
  return [rates, clusters, path];
}
