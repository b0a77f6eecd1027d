/** Where subspaces come from, and why a sparse sum finds them. */

/** @import { State } from "./outline.js" */
/** @import { Options } from "../../base/types.js" */
/** @import { App, Chapter } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Sum, Vector } from "../../workers/types.js" */

import { counted, fixed, percent } from "../../base/format.js";
import { clusterCommand } from "../../share/command.js";
import { control } from "../../ui/controls.js";
import { h } from "../../ui/dom.js";
import { createBoard, vectorOf } from "../../views/board.js";
import { factsOf, takePictures } from "../../views/picture.js";
import { createViewer, legendOf, showLegend } from "../../views/viewer.js";
import { layOut } from "../document.js";
import { createCaption, createFigure, titled } from "../lesson.js";
import { drawBlends, drawCrossing, drawDirections, drawHead, drawSums, drawTracks, LETTERS } from "./drawings.js";
import { start } from "./outline.js";
import text from "./text.md";

/** @typedef {(app: App<State>) => { element: HTMLElement, update(state: State, signal: AbortSignal, data: import("../../sources/types.js").Data): Promise<void> }} Part */

/** @type {(app: App<State>, name: "light" | "clean" | "noisy", face: string, limit?: (point: Vector) => number[]) => import("../../views/board.js").Handle} */
const handleOf = ({ store }, name, face, limit = (point) => point) => ({
  name: start.fields[name].label,
  face: [face],
  where: () => vectorOf(store.state[name]),
  move: (point) =>
    store.set({
      [name]: limit(point)
        .map((x) => Number(x.toFixed(2)))
        .join(),
    }),
});

/** @type {Part} */
function light(app) {
  const inDisc = (/** @type {Vector} */ point) => point.map((x) => x / Math.max(1, Math.hypot(...point)));
  const [head, blends] = [
    createBoard(1.08, [handleOf(app, "light", "☀", inDisc)], drawHead),
    createBoard(1, [], drawBlends),
  ];
  const figure = createFigure("light", [head.element, blends.element]);
  const slot = app.slot();
  return {
    element: figure.element,
    async update(state, signal) {
      const light = /** @type {Vector} */ (inDisc(vectorOf(state.light)));
      const lighting = await slot.run(light, (signal) => app.pool.run("lighting", light, { signal }));
      signal.throwIfAborted();
      const [own, other] = lighting.sums.map((/** @type {{ error: number }} */ sum) => sum.error);
      Object.assign(app.facts, { "own.error": own, "other.error": other });
      const said = figure.show(
        state,
        `The sum of this head's photographs misses the image by **${percent(own < 1e-6 ? 0 : own)}**, which is due to shadows. The best sum of the other head's misses it by **${percent(other)}**.`,
      );
      head.show({ lighting, light }, "A head, lit from where the handle is.");
      blends.show(lighting, said);
    },
  };
}

/** @type {Part} */
function motion(app) {
  const [film, bars] = [createBoard(1, [], drawTracks), createBoard(1, [], drawDirections)];
  const figure = createFigure("motion", [film.element, bars.element], [control(app, "time"), control(app, "bodies")]);
  const [slot, frames] = [app.slot(), start.fields.time.slider?.max ?? 2];
  return {
    element: figure.element,
    async update(state, signal) {
      /** @type {import("../../workers/types.js").Motion} */
      const motion = await slot.run(state.bodies, (signal) =>
        app.pool.run("motion", [Number(state.bodies), frames], { signal }),
      );
      signal.throwIfAborted();
      const [one, all] = motion.spectra.map((values) => values.filter((value) => value > 0).length);
      Object.assign(app.facts, { "one.directions": one, "all.directions": all });
      const said = figure.show(
        state,
        `Each of the ${motion.tracks.length} tracks is a vector of ${2 * frames} numbers. Those of one body spread in only **${one} directions**, and all of them together in **${all}**.`,
      );
      film.show({ motion, time: state.time }, `Marks on ${state.bodies} tumbling boxes, in frame ${state.time}.`);
      bars.show(motion, said);
    },
  };
}

/** @type {Part} */
function distance(app) {
  /** @type {() => Vector} */
  const end = () => {
    const angle = (app.store.state.angle * Math.PI) / 180;
    return [1.16 * Math.cos(angle), 1.16 * Math.sin(angle)];
  };
  /** @param {Vector} point */
  const move = ([x, y]) => app.store.set({ angle: (Math.round((Math.atan2(y, x) * 180) / Math.PI) + 180) % 180 });
  const boards = [0, 1].map(() =>
    createBoard(1.22, [{ name: "The second line's end", face: ["↻"], where: end, move }], drawCrossing),
  );
  const figure = createFigure("distance", [
    titled("By distance: k-means", boards[0].element),
    titled("By sparse sums", boards[1].element),
  ]);
  const slot = app.slot();
  return {
    element: figure.element,
    async update(state, signal) {
      const crossing = await slot.run(state.angle, (signal) => app.pool.run("crossing", [state.angle], { signal }));
      signal.throwIfAborted();
      const [near, sums] = crossing.ccr;
      Object.assign(app.facts, { "kmeans.ccr": near, "sums.ccr": sums });
      const said = figure.show(
        state,
        `Colour and shape show the cluster found. At ${state.angle}°, k-means puts **${percent(near)}** of the points with their own line, and sparse sums **${percent(sums)}**. A guess would get about half.`,
      );
      for (const [side, board] of boards.entries()) board.show({ crossing, side, end: end() }, said);
    },
  };
}

/** @param {Sum} sum */
const spelled = ({ terms }) =>
  terms
    .map(([k, value]) => `${fixed(value, 2)} ${LETTERS[k]}`)
    .join(" + ")
    .replaceAll("+ −", "− ");

/** @type {(name: "clean" | "noisy") => Part} */
const sum = (name) => (app) => {
  const board = createBoard(1.9, [handleOf(app, name, "y")], drawSums);
  const isClean = name === "clean";
  const figure = createFigure(name, [board.element], isClean ? [] : [control(app, "tolerance")]);
  return {
    element: figure.element,
    async update(state, signal) {
      const tolerance = isClean ? 0 : state.tolerance;
      const sums = await app.pool.run("sums", [...vectorOf(state[name]), tolerance, isClean], { signal });
      const [best, detour] = sums.sums;
      const strangers = best.terms.filter(([k]) => k !== sums.own).map(([k]) => LETTERS[k]);
      Object.assign(app.facts, { [`${name}.neighbours`]: best.terms.length, [`${name}.false`]: strangers.length });
      const cheapest = `The cheapest sum is y ${tolerance > 0 ? "≈" : "="} **${spelled(best)}**, at a cost of **${fixed(best.cost, 2)}**.`;
      const remark = isClean
        ? `The way round by the other lines, ${spelled(detour)}, costs **${fixed(detour.cost, 2)}**.`
        : strangers.length > 0
          ? `It uses ${strangers.join(" and ")}, from another line: **a false discovery**.`
          : "It stays on its own line.";
      const empty = "The empty sum is near enough, so y has **no neighbour at all**.";
      board.show(
        { sums, tolerance, detour: isClean },
        figure.show(state, best.terms.length > 0 ? `${cheapest}\n${remark}` : empty),
      );
    },
  };
};

/** @type {(state: State) => Options[]} */
const optionsOf = ({ sigma, epsilon, seed, subspaces: clusters }) => [
  { method: "l1", sigma: 0, clusters, normalize: false, seed },
  { method: "two-step", sigma, clusters, normalize: false, seed },
  { method: "reweighted", sigma, epsilon, clusters, normalize: false, seed },
];

/** @type {Part} */
function mending(app) {
  const names = { exact: "No tolerance", plain: "One price for all: two-step", weighted: "With weights: reweighted" };
  const sides = Object.entries(names).map(([key, name]) => ({
    key,
    name,
    viewer: createViewer(app),
    caption: createCaption(),
  }));
  const legend = h("ul", { class: "legend" });
  const panels = sides.map(({ name, viewer, caption }) => titled(name, viewer.element, caption.element));
  const figure = createFigure(
    "mending",
    panels,
    [control(app, "sigma", { field: { slider: { min: 0, max: 0.48, step: 0.01 } } })],
    legend,
  );
  const [slot, ...slots] = [0, 1, 2, 3].map(() => app.slot());
  return {
    element: figure.element,
    async update(state, signal, data) {
      const options = optionsOf(state);
      /** @type {Picture[]} */
      const pictures = await slot.run([data.source.key, options], (signal) =>
        takePictures(app, data, options, slots, signal),
      );
      signal.throwIfAborted();
      const seen = { ...state, view: /** @type {const} */ ("graph"), point: 0 };
      sides.forEach(({ key, viewer, caption }, k) => {
        const { found, result } = pictures[k];
        viewer.show(pictures[k], seen);
        caption.show(
          `**${counted(found.all, "link")}**, ${found.false.toLocaleString("en")} of them false.\n**${percent(result.metrics.ccr)}** of the points are clustered right.`,
        );
        Object.assign(app.facts, factsOf(pictures[k], key));
      });
      showLegend(legend, legendOf(pictures[0], seen));
      figure.show(state, "");
    },
  };
}

const PARTS = { light, motion, distance, clean: sum("clean"), noisy: sum("noisy"), mending };

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: {
    light: "a head under a light",
    motion: "moving bodies",
    distance: "why distance fails",
    clean: "the cheapest sum",
    noisy: "a noisy point",
    mending: "the second step",
  },
  solutions: () => 3,
  command: (state) =>
    optionsOf(state)
      .map((options) => clusterCommand(state, options))
      .join("\n"),
  open(app) {
    const parts = Object.entries(PARTS).map(([name, create]) => ({ name, ...create(app) }));
    return {
      controls: [],
      element: layOut(app, text, Object.fromEntries(parts.map(({ name, element }) => [name, element]))),
      update: async (...given) => void (await Promise.all(parts.map((part) => part.update(...given)))),
    };
  },
};
