/** Motion segmentation: the tracks of one rigid body lie in one subspace, even where parts of them are missing. */

/** @import { Options } from "../../base/types.js" */
/** @import { Data } from "../../sources/types.js" */
/** @import { App, Chapter, Compute } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Bodies, Vector } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, percent } from "../../base/format.js";
import { clusterCommand, flags } from "../../share/command.js";
import { createFigure } from "../../ui/figure.js";
import { createLegend, showLegend } from "../../ui/legend.js";
import { arrow, createBoard, handleOf, vectorOf } from "../../views/board.js";
import { drawTracks, items } from "../../views/items.js";
import { pointLegend } from "../../views/marks.js";
import { createSolver, factsOf } from "../../views/picture.js";
import { filmOf } from "../../views/plain.js";
import { createPlayer } from "../../views/player.js";
import { givenSource } from "../../workers/solve.js";
import { createGraphs, sayRate } from "../graphs.js";
import { modelOptions } from "../options.js";
import text from "./text.md";

const ENDS = /** @type {const} */ (["first", "second", "third"]);

/** @param {State} state */
const endsOf = (state) => ENDS.map((name) => vectorOf(state[name]));

/** @type {(state: State, hasGaps: boolean) => Options} */
const optionsOf = (state, hasGaps) => ({
  ...modelOptions(state, state.method, ENDS.length),
  ...(state.method === "ssc" && { preset: "motion" }),
  ...(hasGaps && state.method === "auto" && { tracks: true }),
});

/** @type {(bodies: Bodies, values: Float64Array) => Data} */
const dataOf = ({ dimension, labels }, values) => ({
  source: givenSource({ values, dimension, labels }),
  classes: ENDS.length,
  classNames: ENDS.map((_, k) => `body ${k + 1}`),
  // Tracks are shown as in an image, whose y grows downwards.
  tracks: values.map((value, k) => (k % 2 ? -value : value)),
});

/** Makes a function that gives the tracks, with their gaps kept and filled. @param {App<State>} app */
function createFilm(app) {
  /** @type {import("../../ui/runner.js").Slot<{ starts: Vector[], kept: Data, filled: Data }>} */
  const slot = app.slot();
  return (/** @type {State} */ state, /** @type {number} */ lost) => {
    const settings = /** @type {const} */ ([state.boxes === "long", endsOf(state), state.turn, lost, state.seed]);
    return slot.run(settings, async (signal) => {
      const bodies = await app.pool.run("moving", [...settings], { signal });
      return { starts: bodies.starts, kept: dataOf(bodies, bodies.values), filled: dataOf(bodies, bodies.filled) };
    });
  };
}

/** @typedef {{ picture: Picture, starts: Vector[], ends: Vector[] }} Scene */

/** @type {(app: App<State>, data: Compute<State, Scene>) => import("../../ui/types.js").Figure} */
function scene(app, data) {
  const handles = ENDS.map((name, k) =>
    handleOf(app, name, String(k + 1), (point) => point.map((x) => Math.max(-1, Math.min(1, x)))),
  );
  const board = createBoard(
    (sheet, /** @type {Scene} */ { picture, starts, ends }, at) => {
      for (const [k, end] of ends.entries())
        arrow(sheet, at(starts[k]), at(end), { colour: sheet.theme.edge, dash: [4, 4] });
      const film = filmOf(sheet, picture.tracks ?? new Float64Array(), picture.count, at([1, 0])[0] - at([0, 0])[0]);
      drawTracks(sheet, picture, { point: -1, yaw: 0, pitch: 0, frame: player.frame }, film);
      return ends;
    },
    1.2,
    handles,
  );
  const [player, legend] = [createPlayer(board.surface), createLegend()];
  board.element.append(player.element);
  return createFigure(app, {
    name: "scene",
    title: "three moving bodies",
    size: { smallest: [20, 20], tallest: 28 },
    controls: ["turn", "lost", "method"],
    data,
    panels: [board.element],
    legend,
    caption: ({ picture: { result, count } }) =>
      `\`${result.method}\` gives **${percent(result.metrics.ccr)}** of the ${counted(count, "track")} to the right body.`,
    facts: ({ picture }) => factsOf(picture),
    draw(shown, _, caption) {
      board.show(shown, `Three boxes move along arrows. ${caption}`);
      player.offer(true);
      showLegend(legend, pointLegend(shown.picture));
    },
  });
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: () => 20,
  command(state) {
    /** @type {(lost: number, missing: string) => string} */
    function command(lost, missing) {
      const bodies = [...endsOf(state).flat(), state.turn, lost].join();
      const source = `subspace-lab generate${flags({ bodies, long: state.boxes === "long" || undefined, seed: state.seed })}`;
      return clusterCommand(state, { ...optionsOf(state, missing === "keep"), missing }, source);
    }
    return [command(state.lost, "keep"), command(state.gone, "fill"), command(state.gone, "keep")].join("\n");
  },
  open(app) {
    const [filmWhole, filmGapped] = [createFilm(app), createFilm(app)];
    const [solve, solveKept, solveFilled] = [createSolver(app), createSolver(app), createSolver(app)];
    /** @type {Compute<State, Scene>} */
    async function segment({ state, signal }) {
      const { starts, kept } = await filmWhole(state, state.lost);
      signal.throwIfAborted();
      const [picture] = await solve(kept, [optionsOf(state, true)]);
      return { picture, starts, ends: endsOf(state) };
    }
    const gaps = createGraphs(app, {
      name: "gaps",
      title: "tracks with gaps",
      sides: { fill: "Fill the gaps first", keep: "Use what was observed" },
      view: items,
      say: sayRate,
      controls: ["gone", "method"],
      async data({ state, signal }) {
        const { kept, filled } = await filmGapped(state, state.gone);
        signal.throwIfAborted();
        const sides = [solveFilled(filled, [optionsOf(state, false)]), solveKept(kept, [optionsOf(state, true)])];
        return (await Promise.all(sides)).flat();
      },
    });
    return { figures: [scene(app, segment), gaps] };
  },
};
