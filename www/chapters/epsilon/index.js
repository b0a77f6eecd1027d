/** Figure 8: the best ε for each noise level and affinity. */

/** @import { State } from "./outline.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { Chapter } from "../../ui/types.js" */

import { counted, listed, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { curve, hover, methodKey, RATE_LABELS, shareAxis, withInterval } from "../../charts/series.js";
import { experimentCommand } from "../../share/command.js";
import { control, group } from "../../ui/controls.js";
import { h } from "../../ui/dom.js";
import { theme } from "../../ui/theme.js";
import { layOut } from "../document.js";
import { createCaption, createSweep, modelControls, openInLab, studyOf } from "../lesson.js";
import text from "./text.md";

/** Violet stands for the weights, and is deepest where they are strongest. Each shade has its text colour. */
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
  return (
    `In **${count("all")} of the ${counted(cells.length, "setting")}** it makes no clear difference which ε you take. ` +
    `A small ε, below 1, is clearly best in **${small.length}**, and a large one in **${large.length}**. ` +
    "The paper expects small ε at the bottom left and large ε at the top right."
  );
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { map: "the map", curve: "one cell's curve" },
  leading: { any: ["sigma", "affinity"] },
  solutions: ({ trials }) => 63 * 6 * trials,
  command: (state) => experimentCommand(state, ["trials"]),
  open(app) {
    const [map, line] = [createChart("map", "tall"), createChart("curve", "tall")];
    const [mapCaption, lineCaption] = [createCaption(), createCaption()];
    map.element.append(mapCaption.element);
    line.element.append(lineCaption.element);
    const runSweep = createSweep(app);

    return {
      controls: [
        group("Cell", [control(app, "sigma"), control(app, "affinity")]),
        group("Search", [control(app, "trials")]),
        modelControls(app),
      ],
      element: layOut(app, text, {
        map: h("div", { class: "pair wide-left" }, map.element, line.element),
      }),

      update(state, signal) {
        /** @param {Tables} tables */
        function draw({ best, curves }) {
          const cells = best.rows.filter((row) => row.trials > 0);
          const distance = (/** @type {Row} */ row) =>
            Math.hypot(row.sigma - state.sigma, row.affinity - state.affinity);
          const chosen = best.rows.reduce((a, b) => (distance(b) < distance(a) ? b : a));
          const all = curves.rows.filter((row) => row.sigma === chosen.sigma && row.affinity === chosen.affinity);
          const rows = all.filter((row) => row.trials > 0);
          const epsilons = all.map((row) => row.epsilon);
          const shade = (/** @type {Row} */ row) =>
            row.ties === "all" ? [theme().wash, theme().muted] : SHADES[epsilons.indexOf(row.epsilon)];
          const tied = rows.filter((row) => row.standing === "tied").map((row) => String(row.epsilon));
          Object.assign(app.facts, { best: chosen.epsilon, ccr: chosen.mean, tied: tied.length });
          app.facts.undecided = cells.filter((cell) => cell.ties === "all").length;
          mapCaption.show(verdict(cells));
          lineCaption.show(
            rows.length === 0
              ? ""
              : `The highest mean, ${percent(chosen.mean)}, is at **ε = ${chosen.epsilon}**. ${tied.length > 0 ? `Draw by draw, it cannot be told from ε = ${listed(tied)}.` : "Draw by draw, it beats every other value."}${state.embed || state.fit ? "" : " Click a value to open it in the lab."}`,
          );
          const place = { x: "sigma", y: "affinity" };
          const values = (/** @type {string} */ column) => [...new Set(best.rows.map((row) => row[column]))];
          return Promise.all([
            map.show({
              title: `The best ε, ${counted(best.rows[0].trials, "draw")}`,
              table: best,
              pick: ({ sigma, affinity }) => app.store.set({ sigma, affinity }),
              summary: `Map of the best ε over noise and affinity. ${mapCaption.element.textContent}`,
              legend: () => [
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
                  Plot.cell(cells, { ...place, fill: (row) => shade(row)[0], rx: 3 }),
                  Plot.text(cells, {
                    ...place,
                    fill: (row) => shade(row)[1],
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
            }),
            line.show({
              title: `σ = ${chosen.sigma}, ρ = ${chosen.affinity}`,
              table: curves,
              rows,
              pick: ({ sigma, affinity, epsilon }) => openInLab(app, { sigma, affinity, epsilon }),
              summary: `CCR against ε. ${rows.map((row) => `${row.epsilon}: ${percent(row.mean)}`).join(", ")}.`,
              legend: () => [{ ...methodKey("reweighted"), label: "reweighted, with its 95% band" }],
              plot: (Plot) => ({
                x: { type: "log", label: "weight constant ε", domain: [7e-5, 14], ticks: epsilons, tickFormat: "~g" },
                y: shareAxis(RATE_LABELS.ccr, {
                  domain: [Math.min(0.9, ...rows.map((row) => row.low)), 1],
                  nice: true,
                }),
                marks: [
                  curve(Plot, rows, methodKey("reweighted"), { x: "epsilon" }),
                  hover(
                    Plot,
                    rows,
                    { x: "epsilon" },
                    (row) => `ε = ${row.epsilon}, ${row.standing}\n${withInterval(row)}`,
                  ),
                ],
              }),
            }),
          ]);
        }
        // The chosen cell is no input of the sweep.
        return runSweep({ study: studyOf(state, {}, { sigma: 0, affinity: 0 }), draw }, signal);
      },
    };
  },
};
