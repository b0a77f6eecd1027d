/** Figures 4 to 7: the geometry of the dual problem, without and with weights. */

/** @import { State } from "./outline.js" */
/** @import { PlaneFigure, Tables, Vector } from "../../workers/types.js" */
/** @import { Chapter } from "../../ui/types.js" */

import { counted, figure, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { hover, methodKey, methodKeys, shareAxis, withInterval } from "../../charts/series.js";
import { flags } from "../../share/command.js";
import { defaults } from "../../state/state.js";
import { control, group } from "../../ui/controls.js";
import { button, fill, h } from "../../ui/dom.js";
import { theme } from "../../ui/theme.js";
import { vectorOf } from "../../views/board.js";
import { createPlane, SUBSCRIPTS } from "../../views/plane.js";
import { pngButton } from "../../views/png.js";
import { showLegend } from "../../views/viewer.js";
import { layOut } from "../document.js";
import { createCaption, createSweep, studyOf } from "../lesson.js";
import text from "./text.md";

const POINTS = /** @type {const} */ (["y1", "y2", "y3"]);

/** @type {(state: State, index: number) => Vector} */
const pointOf = (state, index) => vectorOf(state[POINTS[index]]);

/** @param {PlaneFigure} solved */
function outcome({ region, coefficients }) {
  const active = [0, 1].filter((j) => coefficients[j] !== 0);
  const which = ["no constraint is", `only constraint ${active[0] + 1} is`, "both constraints are"][active.length];
  return `y_3 lies in Φ_${region}, so ${which} active: **c_1 = ${figure(coefficients[0])}, c_2 = ${figure(coefficients[1])}**.`;
}

/** @param {PlaneFigure} solved */
function lemma({ decomposition, coefficients }) {
  if (!decomposition) return "y_1 and y_2 are parallel, so Lemma 2.2 does not apply, and at most one of them is used.";
  const terms = [...decomposition.shares, ...coefficients].map(
    (value, k) => `${figure(value)} ${k < 2 ? "ȳ" : "y"}_${(k % 2) + 1}`,
  );
  return `Lemma 2.2: y_3 = ${terms.join(" + ").replaceAll("+ −", "− ")}.`;
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { planes: "the two planes", regions: "chance of each region" },
  leading: { planes: ["epsilon", "lambda"], regions: ["epsilon", "sigma"] },
  solutions: () => 1,
  command({ y1, y2, y3, prior1, prior2, lambda, epsilon, sigma, trials, seed }) {
    return `subspace-lab experiment dual${flags({ plane: [y1, y2, y3, prior1, prior2], lambda, epsilon, sigma, trials, seed })}`;
  },
  mend({ sigma, lambda }) {
    const within = (/** @type {number} */ value) => (value < 1e-6 ? 0 : Math.min(value, 2));
    const changes = { sigma: within(sigma), lambda: within(lambda) };
    const notice = `In the plane, σ and λ run from 0 to 2. Using ${changes.sigma} and ${changes.lambda}.`;
    return changes.sigma === sigma && changes.lambda === lambda ? undefined : { changes, notice };
  },
  open(app) {
    const sides = ["Without weights", "With weights"].map((name) => {
      const plane = createPlane(
        (index) => pointOf(app.store.state, index),
        (index, point) => app.store.set({ [POINTS[index]]: point.join() }),
      );
      const [weights, caption] = [h("span", { class: "note" }), createCaption()];
      const element = h(
        "section",
        { class: "card stage" },
        h(
          "header",
          {},
          h("h2", {}, name),
          weights,
          pngButton("plane", () => [[name, plane.surface]]),
        ),
        plane.element,
        caption.element,
      );
      return { plane, weights, caption, element };
    });
    const [chart, caption, legend] = [createChart("regions"), createCaption(), h("ul", { class: "legend" })];
    chart.element.append(caption.element);
    showLegend(legend, [
      ["feasible", "polyhedron: no neighbour"],
      ["first", "only y₁ is used"],
      ["second", "only y₂"],
      ["bound", "active constraint"],
      ["threshold", "Lemma 2.2"],
      ["", "(+, 0): the signs of c₁ and c₂"],
    ]);
    const runSweep = createSweep(app);
    const example = button("The paper's example", () => app.store.set(defaults(app.store.state.chapter)));
    const controls = (/** @type {(keyof State)[]} */ ...names) => names.map((name) => control(app, name));

    return {
      controls: [
        group("Weights", [
          ...controls("prior1", "prior2", "epsilon"),
          control(app, "lambda", { field: { slider: { min: 0, max: 2, step: 0.01 } } }),
          { element: h("div", { class: "buttons", "data-control": "prior1" }, example), show() {} },
        ]),
        group("Points", [...controls(...POINTS, "lemma")]),
        group("Noise cloud", controls("cloud", "sigma", "trials", "seed")),
      ],
      element: layOut(app, text, {
        planes: h(
          "div",
          { class: "pair figure", "data-figure": "planes" },
          ...sides.map((side) => side.element),
          legend,
        ),
        regions: chart.element,
      }),

      async update(state, signal) {
        const points = POINTS.map((_, index) => pointOf(state, index));
        const plane = { points, prior: [state.prior1, state.prior2] };
        const study = studyOf(state, { plane, lambda: state.lambda, epsilon: state.epsilon });
        const figures = await app.pool.run("plane", [study.settings], { signal });
        figures.forEach((solved, k) => {
          const [side, [first, second]] = [["plain", "weighted"][k], solved.coefficients];
          const count = Number(first !== 0) + Number(second !== 0);
          Object.assign(app.facts, { [`${side}.c1`]: first, [`${side}.c2`]: second, [`${side}.neighbours`]: count });
          const { plane, weights, caption } = sides[k];
          fill(weights, `w₁ = ${solved.weights[0].toFixed(3)}, w₂ = ${solved.weights[1].toFixed(3)}`);
          caption.show(`${outcome(solved)}\n${state.lemma ? lemma(solved) : ""}`);
          const summary = `The plane in its regions, with z* at ${solved.projection.map(figure).join(", ")}. ${caption.element.textContent}`;
          plane.show({ figure: solved, points, cloud: state.cloud, lemma: state.lemma }, summary);
        });

        /** @param {Tables} tables */
        function draw({ regions, active }) {
          const change = (/** @type {number} */ j) =>
            active.rows
              .filter((row) => row.constraint === j)
              .map((row) => percent(row.mean))
              .join(" to ");
          caption.show(
            `With weights, the chance that y_1 is a neighbour goes from **${change(1)}**, and that of y_2 from **${change(2)}**. ` +
              "Proposition 3.1 bounds each region's chance by a product with a factor erf(g_jw_j) for every unused candidate, which falls with its weight.",
          );
          const name = (/** @type {number} */ region) => `Φ${SUBSCRIPTS[region - 1]}`;
          const place = { fx: "region", x: "method" };
          return chart.show({
            title: `Where a noisy y_3 lands, ${counted(regions.rows[0].trials, "draw")}`,
            table: regions,
            legend: () =>
              methodKeys(regions.rows).map(({ colour }, k) => ({
                colour,
                block: true,
                label: ["left bar: without weights", "right bar: with weights"][k],
              })),
            summary: `The chance of each of the nine regions. ${caption.element.textContent}`,
            plot: (Plot) => ({
              marginTop: 10,
              x: { axis: null, domain: ["two-step", "reweighted"] },
              fx: { label: "region", axis: "bottom", tickFormat: name, padding: 0.25 },
              y: shareAxis("probability", { domain: [0, 1] }),
              color: { type: "identity" },
              marks: [
                Plot.barY(regions.rows, {
                  ...place,
                  y: "mean",
                  fill: (row) => methodKey(row.method).colour,
                  fillOpacity: 0.75,
                }),
                Plot.ruleX(regions.rows, { ...place, y1: "low", y2: "high", stroke: theme().ink, strokeWidth: 2 }),
                hover(
                  Plot,
                  regions.rows,
                  place,
                  (row) =>
                    `${name(row.region)}, ${row.method === "two-step" ? "without" : "with"} weights\n${withInterval(row)}`,
                ),
              ],
            }),
          });
        }
        await runSweep({ study, draw }, signal);
      },
    };
  },
};
