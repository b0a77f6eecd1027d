/** Where subspaces come from, and why a sparse sum finds them. */

/** @import { Slot } from "../../ui/runner.js" */
/** @import { App, Chapter, Figure } from "../../ui/types.js" */
/** @import { Size } from "../../ui/figure.js" */
/** @import { Lighting, Motion, Crossing, Sum, Vector } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { fixed, percent } from "../../base/format.js";
import { clusterCommand } from "../../share/command.js";
import { control } from "../../ui/controls.js";
import { createFigure, titled } from "../../ui/figure.js";
import { createBoard, handleOf, vectorOf } from "../../views/board.js";
import { createSolver } from "../../views/picture.js";
import { createGraphs } from "../graphs.js";
import { modelOptions } from "../options.js";
import { drawBlends, drawCrossing, drawDirections, drawHead, drawSums, drawTracks, LETTERS } from "./drawings.js";
import { start } from "./outline.js";
import text from "./text.md";

/** The figures of this chapter differ only in how narrow a panel can be. @type {(width: number) => Size} */
const sized = (width) => ({ smallest: [width, 15], tallest: 20 });

/** A sum that misses an image by more than this is not called near. */
const NEARLY = 0.2;

/** @param {App<State>} app */
function light(app) {
  const inDisc = (/** @type {Vector} */ point) => point.map((x) => x / Math.max(1, Math.hypot(...point)));
  const [head, blends] = [createBoard(drawHead, 1.08, [handleOf(app, "light", "☀", inDisc)]), createBoard(drawBlends)];
  /** @type {Slot<Lighting>} */
  const slot = app.slot();
  return createFigure(app, {
    name: "light",
    title: "a head under a light",
    size: sized(14),
    async data({ state }) {
      const light = /** @type {Vector} */ (inDisc(vectorOf(state.light)));
      const lighting = await slot.run(light, (signal) => app.pool.run("lighting", light, { signal }));
      return { light, lighting, errors: lighting.sums.map((sum) => sum.error) };
    },
    panels: [head.element, blends.element],
    caption: ({ errors: [own, other] }) =>
      `The sum of this head's photographs misses the image by **${percent(own < 1e-6 ? 0 : own)}**. ${own > NEARLY ? "So much of the head is in shadow that **three are not enough**." : "That is due to small shadows."} The best sum of the other head's misses it by **${percent(other)}**.`,
    facts: ({ errors: [own, other] }) => ({ "own.error": own, "other.error": other }),
    draw(lit, _, caption) {
      head.show(lit, "A head, lit from where the handle is.");
      blends.show(lit.lighting, caption);
    },
  });
}

/** @param {App<State>} app */
function motion(app) {
  const [film, bars, frames] = [
    createBoard(drawTracks),
    createBoard(drawDirections),
    start.fields.time.slider?.max ?? 2,
  ];
  /** @type {Slot<Motion>} */
  const slot = app.slot();
  return createFigure(app, {
    name: "motion",
    title: "moving bodies",
    size: sized(14),
    controls: ["time", "bodies"],
    async data({ state: { bodies } }) {
      const motion = await slot.run(bodies, (signal) => app.pool.run("motion", [Number(bodies), frames], { signal }));
      const [one, all] = motion.spectra.map((values) => values.filter((value) => value > 0).length);
      return { motion, one, all };
    },
    panels: [film.element, bars.element],
    caption: ({ motion, one, all }) =>
      `Each of the ${motion.tracks.length} tracks is a vector of ${2 * frames} numbers. Those of one body are sums of only **${one} basic tracks**, so their subspace has dimension ${one}. All of them together need **${all}**.`,
    facts: ({ one, all }) => ({ "one.directions": one, "all.directions": all }),
    draw({ motion }, { time, bodies }, caption) {
      film.show({ motion, time }, `Marks on ${bodies} tumbling boxes, in frame ${time}.`);
      bars.show(motion, caption);
    },
  });
}

/** @param {App<State>} app */
function distance(app) {
  /** @type {() => Vector} */
  const end = () => {
    const angle = (app.store.state.angle * Math.PI) / 180;
    return [1.16 * Math.cos(angle), 1.16 * Math.sin(angle)];
  };
  /** @param {Vector} point */
  const move = ([x, y]) => app.store.set({ angle: (Math.round((Math.atan2(y, x) * 180) / Math.PI) + 180) % 180 });
  const turn = (/** @type {number} */ by) => app.store.set({ angle: (app.store.state.angle + by + 180) % 180 });
  const handle = { name: "The second line's end", face: ["↻"], where: end, move, turn };
  const boards = [0, 1].map(() => createBoard(drawCrossing, 1.22, [handle]));
  /** @type {Slot<Crossing>} */
  const slot = app.slot();
  return createFigure(app, {
    name: "distance",
    title: "why distance fails",
    size: sized(10),
    data: ({ state: { angle } }) => slot.run(angle, (signal) => app.pool.run("crossing", [angle], { signal })),
    panels: [titled("By distance: k-means", boards[0].element), titled("By sparse sums", boards[1].element)],
    caption: ({ ccr: [near, sums] }, { angle }) =>
      `Colour and shape show the cluster found. At ${angle}°, k-means puts **${percent(near)}** of the points with their own line, and sparse sums **${percent(sums)}**. A guess would get about half.`,
    facts: ({ ccr: [near, sums] }) => ({ "kmeans.ccr": near, "sums.ccr": sums }),
    draw(crossing, _, caption) {
      for (const [side, board] of boards.entries()) board.show({ crossing, side, end: end() }, caption);
    },
  });
}

/** @param {Sum} sum */
const spelled = ({ terms }) =>
  terms
    .map(([k, value]) => `${fixed(value, 2)} ${LETTERS[k]}`)
    .join(" + ")
    .replaceAll("+ −", "− ");

/** A sum's cost as the reader would add it up, from the coefficients as they are shown. @param {Sum} sum */
function costOf({ terms }) {
  const sizes = terms.map(([, value]) => fixed(Math.abs(value), 2));
  const total = `**${fixed(
    sizes.reduce((sum, size) => sum + Number(size), 0),
    2,
  )}**`;
  return sizes.length > 1 ? `${sizes.join(" + ")} = ${total}` : total;
}

/** @type {(app: App<State>, name: "clean" | "noisy", title: string) => Figure} */
function sum(app, name, title) {
  const [board, isClean] = [createBoard(drawSums, 1.9, [handleOf(app, name, "")]), name === "clean"];
  board.element.classList.add("hollow-handles");
  return createFigure(app, {
    name,
    title,
    size: sized(14),
    controls: isClean ? undefined : ["tolerance"],
    async data({ state, signal }) {
      const tolerance = isClean ? 0 : state.tolerance;
      const sums = await app.pool.run("sums", [...vectorOf(state[name]), tolerance, isClean], { signal });
      const [best] = sums.sums;
      const strangers = best.terms.filter(([k]) => k !== sums.own).map(([k]) => LETTERS[k]);
      return { sums, tolerance, detour: isClean, best, strangers };
    },
    panels: [board.element],
    caption({ sums, tolerance, best, strangers }) {
      if (best.terms.length === 0) return "The empty sum is near enough, so y has **no neighbour at all**.";
      const [, detour] = sums.sums;
      const cheapest = `The cheapest sum is y ${tolerance > 0 ? "≈" : "="} **${spelled(best)}**, at a cost of ${costOf(best)}.`;
      const remark = isClean
        ? `The way round by the other lines, ${spelled(detour)}, costs ${costOf(detour)}.`
        : strangers.length > 0
          ? `It uses ${strangers.join(" and ")}, from another line: **a false discovery**.`
          : "Its one neighbour is on its own line.";
      return `${cheapest}\n${remark}`;
    },
    facts: ({ best, strangers }) => ({
      [`${name}.neighbours`]: best.terms.length,
      [`${name}.false`]: strangers.length,
    }),
    draw: (summed, _, caption) => board.show(summed, caption),
  });
}

/** The LASSO for the noisy point. It only ever uses the two points that the exact sum uses. @param {App<State>} app */
function price(app) {
  const board = createBoard(drawSums, 1.9, [handleOf(app, "noisy", "")]);
  board.element.classList.add("hollow-handles");
  return createFigure(app, {
    name: "price",
    title: "a price on every neighbour",
    size: sized(14),
    controls: [control(app, "lambda", { field: { label: "price λ", slider: { min: 0, max: 2, step: 0.01 } } })],
    async data({ state, signal }) {
      const [sums, lambda] = [
        await app.pool.run("sums", [...vectorOf(state.noisy), 0, false], { signal }),
        state.lambda < 1e-6 ? 0 : Math.min(state.lambda, 2),
      ];
      const used = [sums.own, sums.sums[0].terms.find(([k]) => k !== sums.own)?.[0] ?? (sums.own + 1) % 3];
      const plane = { points: [...used.map((k) => sums.others[k]), sums.target], prior: [0, 0] };
      const [{ coefficients, projection }] = await app.pool.run("plane", [{ plane, lambda, trials: 1 }], { signal });
      const terms = used
        .map((k, j) => /** @type {[number, number]} */ ([k, coefficients[j]]))
        .filter(([, c]) => c !== 0);
      /** @type {Vector[]} */
      const walk = [[0, 0]];
      for (const [k, c] of terms)
        walk.push(/** @type {Vector} */ (walk[walk.length - 1].map((x, j) => x + c * sums.others[k][j])));
      return { sums: { ...sums, sums: [{ terms, walk, cost: 0 }] }, miss: Math.hypot(...projection) };
    },
    panels: [board.element],
    caption({
      sums: {
        sums: [best],
        own,
      },
      miss,
    }) {
      if (best.terms.length === 0) return "No point mends as much as it costs, so y has **no neighbour at all**.";
      const remark = best.terms.some(([k]) => k !== own)
        ? "The stranger is still worth its price."
        : "**The stranger costs more than it mends**, and is left out.";
      return `The lowest bill is that of y ≈ **${spelled(best)}**, which misses y by ${fixed(miss, 2)}.\n${remark}`;
    },
    draw: ({ sums }, _, caption) => board.show({ sums, tolerance: 0, detour: false }, caption),
  });
}

/** @param {State} state */
const sidesOf = (state) => [
  modelOptions({ ...state, sigma: 0 }, "l1", state.subspaces),
  modelOptions(state, "two-step", state.subspaces),
  modelOptions(state, "reweighted", state.subspaces),
];

/** @param {App<State>} app */
function mending(app) {
  const solve = createSolver(app);
  return createGraphs(app, {
    name: "mending",
    title: "the second step",
    sides: { exact: "No tolerance", plain: "Full prices: two-step", weighted: "With discounts: reweighted" },
    controls: [control(app, "sigma", { field: { slider: { min: 0, max: 0.48, step: 0.01 } } })],
    data: ({ state, data }) => solve(data, sidesOf(state)),
  });
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: () => 3,
  command: (state) =>
    sidesOf(state)
      .map((options) => clusterCommand(state, options))
      .join("\n"),
  open: (app) => ({
    figures: [
      light(app),
      motion(app),
      distance(app),
      sum(app, "clean", "the cheapest sum"),
      sum(app, "noisy", "a noisy point"),
      mending(app),
      // Links count the figures in this order, so a later one comes last.
      price(app),
    ],
  }),
};
