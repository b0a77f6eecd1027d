/** Figures 4 to 7 of the paper: the geometry of the dual problem, without and with weights. */

/** @import { App, Chapter } from "../../ui/types.js" */
/** @import { PlaneFigure, Row, Vector } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, figure, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { barKeys, hover, METHOD_BARS, rowsWith, shareAxis, withInterval } from "../../charts/series.js";
import { flags } from "../../share/command.js";
import { defaults } from "../../state/state.js";
import { control, group } from "../../ui/controls.js";
import { button, buttons, fill, h } from "../../ui/dom.js";
import { card, createCaption, createFigure, header } from "../../ui/figure.js";
import { createLegend } from "../../ui/legend.js";
import { theme } from "../../ui/theme.js";
import { vectorOf } from "../../views/board.js";
import { createPlane, SUBSCRIPTS } from "../../views/plane.js";
import { pngButton } from "../../views/png.js";
import { createExperiment, studyOf } from "../experiment.js";
import text from "./text.md";
import { walls } from "./walls.js";

const POINTS = /** @type {const} */ (["y1", "y2", "y3"]);

/** @type {(state: State, index: number) => Vector} */
const pointOf = (state, index) => vectorOf(state[POINTS[index]]);

/** @param {PlaneFigure} solved */
function outcome({ region, coefficients }) {
  const active = [0, 1].filter((j) => coefficients[j] !== 0);
  const which = ["no constraint is", `only constraint ${active[0] + 1} is`, "both constraints are"][active.length];
  return `y_3 lies in Φ_${region}, so ${which} active: **c_1\u00a0=\u00a0${figure(coefficients[0])}, c_2\u00a0=\u00a0${figure(coefficients[1])}**.`;
}

/** @param {PlaneFigure} solved */
function lemma({ decomposition, coefficients }) {
  if (!decomposition) return "y_1 and y_2 are parallel, so Lemma 2.2 does not apply, and at most one of them is used.";
  const terms = [...decomposition.shares, ...coefficients].map(
    (value, k) => `${figure(value)} ${k < 2 ? "ȳ" : "y"}_${(k % 2) + 1}`,
  );
  return `Lemma 2.2: y_3 = ${terms.join(" + ").replaceAll("+ −", "− ")}.`;
}

/** @param {State} state */
function planeStudy(state) {
  const plane = { points: POINTS.map((_, index) => pointOf(state, index)), prior: [state.prior1, state.prior2] };
  return studyOf(state, { plane, lambda: state.lambda, epsilon: state.epsilon });
}

/** @param {App<State>} app */
function planes(app) {
  const sides = ["Without weights", "With weights"].map((name) => {
    const plane = createPlane(
      (index) => pointOf(app.store.state, index),
      (index, point) => app.store.set({ [POINTS[index]]: point.join() }),
    );
    const [weights, caption] = [h("span", { class: "note" }), createCaption()];
    const png = pngButton("plane", () => [[name, plane.surface]]);
    return {
      plane,
      weights,
      caption,
      element: card(header(h("h2", {}, name), weights, png), plane.element, caption.element),
    };
  });
  return createFigure(app, {
    name: "planes",
    title: "the two planes",
    size: { smallest: [10, 20], tallest: 34, reserve: 29 },
    leading: ["epsilon", "lambda"],
    data: ({ state, signal }) => app.pool.run("plane", [planeStudy(state).settings], { signal }),
    panels: sides.map((side) => side.element),
    legend: createLegend([
      ["feasible", "polyhedron: no neighbour"],
      ["first", "only y₁ is used"],
      ["second", "only y₂"],
      ["bound", "solid wall: touched"],
      ["threshold", "Lemma 2.2"],
      ["", "(+, 0): the signs of c₁ and c₂"],
    ]),
    facts: (both) =>
      Object.assign(
        {},
        ...["plain", "weighted"].map((side, k) => {
          const [c1, c2] = both[k].coefficients;
          return {
            [`${side}.c1`]: c1,
            [`${side}.c2`]: c2,
            [`${side}.neighbours`]: Number(c1 !== 0) + Number(c2 !== 0),
          };
        }),
      ),
    draw(both, state) {
      const points = POINTS.map((_, index) => pointOf(state, index));
      both.forEach((solved, k) => {
        const { plane, weights, caption } = sides[k];
        fill(weights, `w₁ = ${solved.weights[0].toFixed(3)}, w₂ = ${solved.weights[1].toFixed(3)}`);
        const said = caption.show(`${outcome(solved)}\n${state.lemma ? lemma(solved) : ""}`);
        const summary = `The plane in its regions, with z* at ${solved.projection.map(figure).join(", ")}. ${said}`;
        plane.show({ figure: solved, points, cloud: state.cloud, lemma: state.lemma }, summary);
      });
    },
  });
}

/** @param {App<State>} app */
function regions(app) {
  const name = (/** @type {number} */ region) => `Φ${SUBSCRIPTS[region - 1]}`;
  const place = { fx: "region", x: "method" };
  /** @param {Row} row */
  const tip = (row) =>
    `${name(row.region)}, ${row.method === "two-step" ? "without" : "with"} weights\n${withInterval(row)}`;
  return createChart(app, {
    name: "regions",
    title: "chance of each region",
    leading: ["epsilon", "sigma"],
    data: createExperiment(app, (state) => ({ study: planeStudy(state) })),
    caption({ active }) {
      const [first, second] = [1, 2].map((constraint) =>
        rowsWith(active.rows, { constraint }).map((row) => percent(row.mean)),
      );
      return (
        `With weights, the chance that y_1 is a neighbour goes from **${first.join(" to ")}**, and that of y_2 from **${second.join(" to ")}**. ` +
        "That is the paper's Proposition 3.1: the smaller a candidate's weight, the less likely are the regions in which it is unused."
      );
    },
    chart: ({ regions }, _, caption) => ({
      heading: `Where a noisy y_3 lands, ${counted(regions.rows[0].trials, "draw")}`,
      table: regions,
      legend: barKeys(regions.rows, ["left bar: without weights", "right bar: with weights"]),
      summary: `The chance of each of the nine regions. ${caption}`,
      plot: (Plot) => ({
        marginTop: 10,
        x: { axis: null, domain: ["two-step", "reweighted"] },
        fx: { label: "region", axis: "bottom", tickFormat: name, padding: 0.25 },
        y: shareAxis("probability", { domain: [0, 1] }),
        color: { type: "identity" },
        marks: [
          Plot.barY(regions.rows, { ...place, y: "mean", ...METHOD_BARS }),
          Plot.ruleX(regions.rows, { ...place, y1: "low", y2: "high", stroke: theme().ink, strokeWidth: 2 }),
          hover(Plot, regions.rows, place, tip),
        ],
      }),
    }),
  });
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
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
  open: (app) => ({
    controls: [
      group(app, "Weights", [
        "prior1",
        "prior2",
        "epsilon",
        control(app, "lambda", { field: { slider: { min: 0, max: 2, step: 0.01 } } }),
        buttons(
          "prior1",
          button("The paper's example", () => app.store.set(defaults(app.store.state.chapter))),
        ),
      ]),
      group(app, "Points", [...POINTS, "lemma"]),
      group(app, "Noise cloud", ["cloud", "sigma", "trials", "seed"]),
    ],
    // Links count the figures in this order, so a later one comes last.
    figures: [planes(app), regions(app), walls(app)],
  }),
};
