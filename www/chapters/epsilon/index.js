/** Figure 8 of the paper: the best ε for each noise level and affinity. */

/** @import { App, Chapter, Compute, Figure } from "../../ui/types.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, listed, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { curves, hover, measured, methodKey, rateAxis, rowsWith, withInterval } from "../../charts/series.js";
import { experimentCommand } from "../../share/command.js";
import { group } from "../../ui/controls.js";
import { theme } from "../../ui/theme.js";
import { createExperiment, openInLab, studyOf } from "../experiment.js";
import { modelControls } from "../settings.js";
import text from "./text.md";

/** The colour of a cell and of its text, for each ε. Violet is the colour of weights, and is deepest where they are strongest. */
const SHADES = [
  ["#2c1a7a", "#ffffff"],
  ["#5a3fd0", "#ffffff"],
  ["#a291ee", "#14161b"],
  ["#dcd5fa", "#14161b"],
  ["#f6e3b4", "#14161b"],
  ["#e5b54a", "#14161b"],
];

/** @param {Row[]} cells */
function verdict(cells) {
  const count = (/** @type {string} */ ties) => cells.filter((cell) => cell.ties === ties).length;
  const decided = cells.filter((cell) => cell.ties !== "all");
  const [small, large] = [decided.filter((cell) => cell.most_tied < 1), decided.filter((cell) => cell.least_tied >= 1)];
  const mixed = decided.length - small.length - large.length;
  return (
    `In **${count("all")} of the ${counted(cells.length, "setting")}** it makes no clear difference which ε you take. ` +
    `A small ε, below 1, is clearly best in **${small.length}**, and a large one in **${large.length}**. ` +
    (mixed > 0
      ? `In the other **${mixed}**, small and large values tie for the best, though some values are worse. `
      : "") +
    `The paper expects small ε at the bottom left and large ε at the top right${large.length === 0 ? ", which these draws do not bear out" : ""}.`
  );
}

/**
 * The cell nearest to the state's σ and ρ, with its curve so far and the values of ε that tie with its best.
 * @param {Tables} tables
 * @param {State} state
 */
function cellOf({ best, curves }, state) {
  const distance = (/** @type {Row} */ row) => Math.hypot(row.sigma - state.sigma, row.affinity - state.affinity);
  const chosen = best.rows.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const place = { sigma: chosen.sigma, affinity: chosen.affinity };
  const [rows, epsilons] = [measured(curves, place), rowsWith(curves.rows, place).map((row) => row.epsilon)];
  return { chosen, rows, epsilons, tied: rowsWith(rows, { standing: "tied" }).map((row) => String(row.epsilon)) };
}

/** @type {(app: App<State>, data: Compute<State, Tables>) => Figure} */
const map = (app, data) =>
  createChart(app, {
    name: "map",
    title: "the map",
    size: { smallest: [20, 19], tallest: 32, reserve: 29 },
    data,
    caption: ({ best }) => verdict(measured(best)),
    facts: ({ best }) => ({ undecided: measured(best, { ties: "all" }).length }),
    chart(tables, state, caption) {
      const [{ best }, { chosen, epsilons }] = [tables, cellOf(tables, state)];
      const [cells, place] = [measured(best), { x: "sigma", y: "affinity" }];
      const colours = (/** @type {Row} */ row) =>
        row.ties === "all" ? [theme().wash, theme().muted] : SHADES[epsilons.indexOf(row.epsilon)];
      const values = (/** @type {string} */ column) => [...new Set(best.rows.map((row) => row[column]))];
      return {
        heading: `The best ε, ${counted(best.rows[0].trials, "draw")}`,
        table: best,
        pick: ({ sigma, affinity }) => app.store.set({ sigma, affinity }),
        summary: `Map of the best ε over noise and affinity. ${caption}`,
        legend: [
          ...epsilons.map((value, k) => ({ label: String(value), colour: SHADES[k][0], block: true })),
          { label: "ties with some", colour: "transparent", sign: "≈" },
          { label: "all tie", colour: theme().wash, block: true, sign: "=" },
        ],
        plot: (Plot, width) => ({
          x: { type: "band", label: "noise σ", domain: values("sigma"), padding: 0.05 },
          y: { type: "band", label: "affinity ρ", domain: values("affinity").reverse(), padding: 0.05 },
          color: { type: "identity" },
          marginTop: 6,
          marginLeft: 46,
          marginRight: 4,
          marks: [
            Plot.cell(cells, { ...place, fill: (row) => colours(row)[0], rx: 3 }),
            Plot.text(cells, {
              ...place,
              fill: (row) => colours(row)[1],
              text: (row) =>
                row.ties === "all" ? "=" : `${row.ties === "some" ? "≈" : ""}${width > 540 ? row.epsilon : ""}`,
            }),
            Plot.cell([chosen], { ...place, stroke: theme().ink, strokeWidth: 2.5, rx: 4, inset: -1.5 }),
            hover(Plot, cells, place, (row) => {
              const ties = row.ties === "none" ? "" : `\nties reach from ${row.least_tied} to ${row.most_tied}`;
              return `σ = ${row.sigma}, ρ = ${row.affinity}\nε = ${row.epsilon}: CCR ${percent(row.mean)}${ties}`;
            }),
          ],
        }),
      };
    },
  });

/** @type {(app: App<State>, data: Compute<State, Tables>) => Figure} */
const curve = (app, data) =>
  createChart(app, {
    name: "curve",
    title: "one cell's curve",
    size: { smallest: [12, 19], tallest: 32, reserve: 29 },
    data,
    caption(tables, state) {
      const { chosen, rows, tied } = cellOf(tables, state);
      if (rows.length === 0) return "";
      const rivals = tied.length > 0 ? `cannot be told from ε = ${listed(tied)}` : "beats every other value";
      const invitation = state.embed || state.fit ? "" : " Click a value to open it in the lab.";
      return `The highest mean, ${percent(chosen.mean)}, is at **ε = ${chosen.epsilon}**. Draw by draw, it ${rivals}.${invitation}`;
    },
    facts(tables, state) {
      const { chosen, tied } = cellOf(tables, state);
      return { best: chosen.epsilon, ccr: chosen.mean, tied: tied.length };
    },
    chart(tables, state) {
      const { chosen, rows, epsilons } = cellOf(tables, state);
      const legend = [{ ...methodKey("reweighted"), label: "reweighted, with its 95% band", where: {} }];
      return {
        heading: `σ = ${chosen.sigma}, ρ = ${chosen.affinity}`,
        table: tables.curves,
        rows,
        pick: ({ sigma, affinity, epsilon }) => openInLab(app, { sigma, affinity, epsilon }),
        summary: `CCR against ε. ${rows.map((row) => `${row.epsilon}: ${percent(row.mean)}`).join(", ")}.`,
        legend,
        plot: (Plot) => ({
          x: { type: "log", label: "weight constant ε", domain: [7e-5, 14], ticks: epsilons, tickFormat: "~g" },
          y: rateAxis("ccr", rows),
          marks: curves(
            Plot,
            rows,
            legend,
            { x: "epsilon" },
            (row) => `ε = ${row.epsilon}, ${row.standing}\n${withInterval(row)}`,
          ),
        }),
      };
    },
  });

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: ({ trials }) => 63 * 6 * trials,
  command: (state) => experimentCommand(state, ["trials"]),
  open(app) {
    // The experiment covers every cell, so choosing another one must not run it again.
    const data = createExperiment(app, (state) => ({ study: studyOf(state, {}, { sigma: 0, affinity: 0 }) }));
    return {
      controls: [group(app, "Cell", ["sigma", "affinity"]), group(app, "Search", ["trials"]), modelControls(app)],
      leading: ["sigma", "affinity"],
      figures: [map(app, data), curve(app, data)],
    };
  },
};
