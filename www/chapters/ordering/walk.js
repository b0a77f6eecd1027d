/** The figure that builds the graph of `ordered`, one point at a time. */

/** @import { Slot } from "../../ui/runner.js" */
/** @import { App } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Sheet } from "../../views/surface.js" */
/** @import { Turn, Walked } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, percent } from "../../base/format.js";
import { control } from "../../ui/controls.js";
import { button, buttons } from "../../ui/dom.js";
import { createFigure, titled } from "../../ui/figure.js";
import { createLegend } from "../../ui/legend.js";
import { createBoard } from "../../views/board.js";
import { graph } from "../../views/graph.js";
import { createSolver, factsOf, isFalse, truthOf } from "../../views/picture.js";
import { drawBox, drawDisc, write } from "../../views/surface.js";
import { modelOptions } from "../options.js";

const TURN_MS = 450;

/**
 * The graph after these turns, in each of which one point is solved. Points that are not solved yet are hollow.
 * @param {Picture} picture
 * @param {Turn[]} turns
 * @returns {Picture}
 */
function after(picture, turns) {
  const links = turns.flatMap(({ point, coefficients }) =>
    coefficients.map(([j, value]) => [point, j, Math.abs(value)]),
  );
  const [rows, columns] = [0, 1].map((k) => Uint32Array.from(links, (link) => link[k]));
  const isLoose = new Uint8Array(picture.order.length).fill(1);
  for (const { point } of turns) isLoose[point] = 0;
  const found = { all: links.length, false: links.filter(([i, j]) => isFalse(picture, i, j)).length };
  return {
    ...truthOf(picture),
    edges: { rows, columns, values: Float64Array.from(links, (link) => link[2]) },
    isLoose,
    found,
  };
}

/** @type {(sheet: Sheet, subject: { picture: Picture, turn: Turn }) => void} */
function drawWeights(sheet, { picture, turn }) {
  const { width, height, theme } = sheet;
  const [left, tall] = [14, height / 2 - 44];
  const pitch = (width - left) / picture.order.length;
  turn.weights.forEach((listed, row) => {
    const [weights, floor] = [new Map(listed), ((row + 1) * height) / 2 - 20];
    write(sheet, ["From its own step one", "From the fused prior"][row], left, floor - tall - 11, { size: 12 });
    write(sheet, "1", 0, floor - tall + 4);
    write(sheet, "0", 0, floor - 3);
    picture.order.forEach((j, place) => {
      const [x, size] = [left + place * pitch, j === turn.point ? 0 : Math.max(1, tall * (weights.get(j) ?? 1))];
      const style = { colour: theme.cluster(picture.scene.groups[j]), alpha: weights.has(j) ? 1 : 0.25 };
      drawBox(sheet, style, x, floor - size, 0.8 * pitch, size);
      if (row === 0 || !turn.coefficients.some(([used]) => used === j)) return;
      const colour = isFalse(picture, turn.point, j) ? theme.false : theme.ink;
      drawDisc(sheet, { colour }, x + 0.4 * pitch, floor + 8, 3);
    });
  });
}

/** @param {App<State>} app */
export function createWalk(app) {
  const { store } = app;
  let count = 1;
  /** @type {ReturnType<typeof setInterval> | undefined} */
  let timer;
  /** The turn that the buttons last went to. Any other comes from the slider or the Back button, and stops the player. */
  let reached = 0;
  /** @param {number} by */
  function move(by) {
    reached = ((Math.min(store.state.step, count) - 1 + by + count) % count) + 1;
    store.set({ step: reached });
  }
  function toggle() {
    clearInterval(timer);
    const tick = () => (player.isConnected && store.state.step < count ? move(1) : toggle());
    if (timer === undefined) move(1);
    timer = timer === undefined ? setInterval(tick, TURN_MS) : undefined;
    player.textContent = timer === undefined ? "Play" : "Pause";
  }
  app.watch(({ step }) => timer !== undefined && step !== reached && toggle());
  const player = button("Play", toggle, { class: "primary" });
  const steps = [
    button("‹", () => move(-1), { "aria-label": "Previous turn" }),
    player,
    button("›", () => move(1), { "aria-label": "Next turn" }),
  ];
  const slider = control(app, "step", { field: { slider: { min: 1, max: 60, step: 1 } } });
  const map = createBoard((sheet, /** @type {{ picture: Picture, turn: Turn }} */ { picture, turn }) =>
    graph.draw(sheet, picture, { point: turn.point, yaw: 0, pitch: 0 }),
  );
  /** @type {Slot<Walked>} */
  const slot = app.slot();
  const [bars, solve] = [createBoard(drawWeights), createSolver(app)];

  return createFigure(app, {
    name: "walk",
    title: "the walk",
    size: { smallest: [10, 15], tallest: 20 },
    controls: [buttons("step", ...steps), slider, "mistake"],
    async data({ state, data }) {
      const sides = [
        modelOptions(state, "ordered", state.subspaces),
        modelOptions(state, "reweighted", state.subspaces),
      ];
      const [[ordered, reweighted], { turns, harm }] = await Promise.all([
        solve(data, sides),
        slot.run([data.source.key, sides, state.mistake], (signal) =>
          app.pool.run("walk", [sides[0], state.mistake], { source: data.source, signal }),
        ),
      ]);
      const step = Math.min(state.step, turns.length);
      return { ordered, reweighted, harm, step, turn: turns[step - 1], picture: after(ordered, turns.slice(0, step)) };
    },
    panels: [titled("The graph so far", map.element), titled("The ringed point's weights", bars.element)],
    legend: createLegend([
      ["edge", "true discovery"],
      ["false-edge", "false discovery"],
      ["loose", "still to be solved"],
      ["active", "under a bar: a neighbour"],
      ["", "dark bar: a discount"],
    ]),
    caption({ step, turn, picture, harm, ordered, reweighted }, state) {
      const [own, fused] = turn.weights.map((listed) => listed.length);
      const wrong = turn.coefficients.filter(([j]) => isFalse(picture, turn.point, j)).length;
      const change = (/** @type {number} */ more) => `${Math.abs(more) || "no"} ${more < 0 ? "fewer" : "more"}`;
      /** @param {Picture} whole */
      const total = ({ found, result }) =>
        `**${counted(found.all, "link")}**, of which **${percent(result.metrics.tdr)}** are true`;
      return (
        `Turn ${step} is that of point ${turn.point + 1}. Its own step one makes ${counted(own, "point")} cheaper, and the fused prior ${fused}. It takes **${counted(turn.coefficients.length, "neighbour")}**, ${wrong} of them false.` +
        (state.mistake
          ? `\nBy the end, the planted mistake leaves \`ordered\` with **${change(harm[1])}** false links, and \`reweighted\` with **${change(harm[0])}**.`
          : `\nAfter all turns, \`ordered\` has ${total(ordered)}. \`reweighted\` has ${total(reweighted)}.`)
      );
    },
    facts: ({ ordered, reweighted, harm }) => ({
      ...factsOf(ordered, "ordered"),
      ...factsOf(reweighted, "reweighted"),
      "reweighted.harm": harm[0],
      "ordered.harm": harm[1],
    }),
    draw(walked, _, caption) {
      const { found } = walked.picture;
      count = walked.picture.count;
      slider.querySelector("[type=range]")?.setAttribute("max", String(count));
      map.show(
        walked,
        `After turn ${walked.step}: ${counted(found.all, "discovery", "discoveries")}, ${found.false} of them false.`,
      );
      bars.show(walked, caption);
    },
  });
}
