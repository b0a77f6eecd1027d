/** The field around the paper: what fails, what its rivals are, and where each of them wins. */

/** @import { Method } from "../../base/types.js" */
/** @import { App, Chapter } from "../../ui/types.js" */
/** @import { Place } from "../../views/board.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Sheet } from "../../views/surface.js" */
/** @import { Vector } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, fixed, percent } from "../../base/format.js";
import { clusterCommand, experimentCommand } from "../../share/command.js";
import { control } from "../../ui/controls.js";
import { h } from "../../ui/dom.js";
import { createFigure, header, titled } from "../../ui/figure.js";
import { createLegend, showLegend } from "../../ui/legend.js";
import { createBoard } from "../../views/board.js";
import { graph } from "../../views/graph.js";
import { drawMark } from "../../views/marks.js";
import { createSolver, factsOf, truthOf } from "../../views/picture.js";
import { write } from "../../views/surface.js";
import { createViewer } from "../../views/viewer.js";
import { modelOptions } from "../options.js";
import { CURVE, curveOf, drawCurve, ruleBox } from "../rule.js";
import { alternation } from "./alternation.js";
import { gain, PAIRED, RIVALS, trade, wins } from "./charts.js";
import text from "./text.md";

const ALL = /** @type {Method[]} */ ([
  ...RIVALS.slice(0, 4),
  "l1",
  ...RIVALS.slice(4, 8),
  "ordered",
  ...RIVALS.slice(8),
]);

/** @type {(state: State, method: Method) => import("../../base/types.js").Options} */
const optionsOf = (state, method) => modelOptions(state, method, state.subspaces);

/** @type {(sheet: Sheet, subject: { places: Vector[], colours: ArrayLike<number> }, at: Place) => void} */
function drawScatter(sheet, { places, colours }, at) {
  for (const [i, place] of places.entries()) drawMark(sheet, colours[i], at(place), 4);
}

/** @param {App<State>} app */
function failure(app) {
  const [truth, found, solve] = [createBoard(drawScatter), createBoard(drawScatter), createSolver(app)];
  return createFigure(app, {
    name: "pca",
    title: "PCA and k-means",
    size: { smallest: [10, 13], tallest: 17 },
    controls: ["sigma", "affinity"],
    async data({ state, data, signal }) {
      const projecting = app.pool.run("components", [], { source: data.source, signal });
      const [[picture], components] = await Promise.all([solve(data, [optionsOf(state, "k-means")]), projecting]);
      return { picture, ...components };
    },
    panels: [titled("The true subspaces", truth.element), titled("The clusters of k-means", found.element)],
    caption: ({ picture, share }) =>
      `The two directions of this picture show **${percent(share)}** of the spread. With all ${picture.scene.dimension} coordinates, k-means clusters **${percent(picture.result.metrics.ccr)}** of the points right.`,
    draw({ picture, places }, _, caption) {
      truth.show({ places, colours: picture.scene.groups }, "The points on their first two principal components.");
      found.show({ places, colours: picture.colours }, caption);
    },
  });
}

/**
 * Small graphs in a grid, with as many columns as make them largest.
 * @type {(sheet: Sheet, tiles: { name: string, picture: Picture }[]) => void}
 */
function drawTiles(sheet, tiles) {
  const WORDS = 30;
  const sideWith = (/** @type {number} */ across) =>
    Math.min(sheet.width / across, sheet.height / Math.ceil(tiles.length / across) - WORDS);
  const across = [3, 4, 5, 7].reduce((best, own) => (sideWith(own) > sideWith(best) ? own : best));
  const [width, height] = [sheet.width / across, sheet.height / Math.ceil(tiles.length / across)];
  tiles.forEach(({ name, picture }, k) => {
    sheet.context.save();
    sheet.context.translate((k % across) * width, Math.floor(k / across) * height);
    graph.draw({ ...sheet, width, height: height - WORDS }, picture, { point: -1, yaw: 0, pitch: 0, small: true });
    write(sheet, name, width / 2, height - WORDS + 6, { align: "center", colour: sheet.theme.ink, size: 12 });
    if (k > 0) write(sheet, percent(picture.result.metrics.ccr), width / 2, height - WORDS + 19, { align: "center" });
    sheet.context.restore();
  });
}

/** @param {App<State>} app */
function rivals(app) {
  const [board, legend, solve] = [createBoard(drawTiles), createLegend(), createSolver(app)];
  board.element.classList.remove("plane");
  return createFigure(app, {
    name: "rivals",
    title: "every method on one draw",
    size: { smallest: [20, 31], onPhone: 40 },
    controls: [control(app, "sigma", { field: { slider: { min: 0, max: 0.48, step: 0.01 } } }), "affinity"],
    data: ({ state, data }) =>
      solve(
        data,
        ALL.map((method) => optionsOf({ ...state, ratio: 0.5 }, method)),
      ),
    panels: [board.element],
    legend,
    facts: (pictures) => Object.assign({}, ...ALL.map((method, k) => factsOf(pictures[k], method))),
    draw(pictures) {
      const tiles = pictures.map((picture, k) => ({ name: ALL[k], picture }));
      const rates = tiles.map(({ name, picture }) => `${name} ${percent(picture.result.metrics.ccr)}`);
      board.show(
        [{ name: "the truth", picture: truthOf(pictures[0]) }, ...tiles],
        `Clustered right: ${rates.join(", ")}.`,
      );
      showLegend(legend, [
        ["edge", "true link"],
        ["false-edge", "false link, in red"],
        ["wrong", "misclustered"],
      ]);
    },
  });
}

/** @param {App<State>} app */
function dial(app) {
  const [viewer, solve] = [createViewer(app), createSolver(app)];
  return createFigure(app, {
    name: "dial",
    title: "from sparse to dense",
    kind: "plate",
    size: { smallest: [14, 15], tallest: 18 },
    controls: [control(app, "ratio")],
    data: ({ state, data }) => solve(data, [optionsOf(state, "ensc")]),
    panels: [viewer.element],
    caption: ([{ found, result }]) =>
      `**${percent(result.metrics.tdr)}** of the ${counted(found.all, "link")} are true. The connectivity is **${fixed(result.metrics.connectivity ?? 0, 2)}**, and ${percent(result.metrics.ccr)} of the points are right.`,
    facts: ([picture]) => factsOf(picture),
    draw: ([picture], state) => viewer.show(graph, picture, { ...state, point: 0 }),
  });
}

/** @param {App<State>} app */
function rule(app) {
  const board = createBoard(drawCurve);
  return createFigure(app, {
    name: "rule",
    title: "your own rule",
    size: { smallest: [14, 11], tallest: 12 },
    controls: [ruleBox(app, false)],
    data: ({ state, signal }) => curveOf(app, state.weights, state.epsilon, signal),
    header: header(h("h2", {}, "Your rule")),
    panels: [board.element],
    legend: createLegend([
      ["threshold", "your weight"],
      ["dashed", "the paper's"],
    ]),
    draw: (curve) => board.show(curve, CURVE),
  });
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: ({ trials }) => trials * (300 + 10 * PAIRED),
  command: (state) =>
    [
      clusterCommand(state, optionsOf(state, "ensc")),
      experimentCommand(state, ["affinity", "sigma", "lambda", "trials"], {}, "density"),
      experimentCommand(
        state,
        ["affinity", "epsilon", "rounds"],
        { weights: state.weights || undefined, trials: PAIRED * state.trials },
        "rule",
      ),
      experimentCommand(state, ["trials"], { methods: RIVALS.join() }),
    ].join("\n"),
  open: (app) => ({
    figures: [failure(app), rivals(app), dial(app), trade(app), alternation(app), rule(app), gain(app), wins(app)],
  }),
};
