/** `k-subspaces` on three lines of the plane, one step at a time, from lines that the reader turns. */

/** @import { App } from "../../ui/types.js" */
/** @import { Place } from "../../views/board.js" */
/** @import { Sheet } from "../../views/surface.js" */
/** @import { Alternation, Vector } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, fixed, percent } from "../../base/format.js";
import { createFigure, titled } from "../../ui/figure.js";
import { createBoard } from "../../views/board.js";
import { RADIANS } from "../../views/camera.js";
import { drawMark } from "../../views/marks.js";
import { drawBox, drawLine, write } from "../../views/surface.js";

/** @typedef {Alternation & { step: number, ends: Vector[] }} Shown */

/** An end is stuck if its error is more than this many times the least. */
const STUCK = 1.05;

/** @param {State} state */
const anglesOf = ({ starts }) => starts.split(",").map(Number);

/** Where a line's handle is. @type {(degrees: number) => Vector} */
const endOf = (degrees) => [1.16 * Math.cos(degrees * RADIANS), 1.16 * Math.sin(degrees * RADIANS)];

/** @type {(sheet: Sheet, shown: Shown, at: Place) => Vector[]} */
function drawStep(sheet, { points, steps, step, ends }, at) {
  /** @type {(lines: Vector[], style: object) => void} */
  const drawLines = (lines, style) => {
    for (const [k, [x, y]] of lines.entries())
      drawLine(sheet, { colour: sheet.theme.cluster(k), ...style }, at([-1.1 * x, -1.1 * y]), at([1.1 * x, 1.1 * y]));
  };
  if (step > 0) drawLines(steps[0].lines, { alpha: 0.4, dash: [3, 4] });
  drawLines(steps[step].lines, { width: 2 });
  for (const [i, point] of points.entries()) drawMark(sheet, steps[step].labels[i], at(point), 3.6);
  return ends;
}

/** @type {(sheet: Sheet, shown: Shown) => void} */
function drawErrors(sheet, { steps, step, best }) {
  const { width, height, theme } = sheet;
  const [floor, pitch] = [height - 20, (width - 8) / Math.max(5, steps.length)];
  const y = (/** @type {number} */ error) => floor - ((floor - 22) * error) / steps[0].objective;
  // Later steps would give away how it ends.
  steps.slice(0, step + 1).forEach(({ objective }, k) => {
    const [x, colour] = [4 + k * pitch, k === step ? theme.ink : theme.line];
    drawBox(sheet, { colour }, x + 2, y(objective), pitch - 4, floor - y(objective));
    write(sheet, String(k), x + pitch / 2, floor + 11, { align: "center" });
    if (k === step || pitch > 34)
      write(sheet, fixed(objective, 2), x + pitch / 2, y(objective) - 9, { align: "center" });
  });
  drawLine(sheet, { colour: theme.accent, width: 1.5, dash: [5, 3] }, [4, y(best)], [width - 4, y(best)]);
  write(sheet, `- - true lines: ${fixed(best, 2)}`, width - 4, 8, { align: "right", colour: theme.accent });
}

/** @type {(found: Alternation, state: State) => number} */
const stepOf = ({ steps }, { step }) => Math.min(step, steps.length - 1);

/** @type {(found: Alternation, state: State) => string} */
function say(found, state) {
  const [{ steps, best }, step] = [found, stepOf(found, state)];
  const { objective, ccr } = steps[step];
  const now = `${step === 0 ? "At the start" : `After ${counted(step, "step")}`}, the error is **${fixed(objective, 2)}** and **${percent(ccr)}** of the points are right.`;
  if (step < steps.length - 1) return `${now}\nMove the slider for the next step.`;
  return objective > STUCK * best
    ? `${now}\n**It is stuck.** No step helps, though the true lines have an error of only ${fixed(best, 2)}.`
    : `${now}\n**It has found the lines.** No further step helps.`;
}

/** @param {App<State>} app */
export function alternation(app) {
  const { store } = app;
  const handles = [0, 1, 2].map((k) => {
    /** @param {number} degrees */
    const turnTo = (degrees) =>
      store.set({
        starts: anglesOf(store.state)
          .with(k, (degrees + 180) % 180)
          .join(),
      });
    return {
      name: `The end of starting line ${k + 1}`,
      face: ["↻"],
      where: () => endOf(anglesOf(store.state)[k]),
      move: (/** @type {Vector} */ [x, y]) => turnTo(Math.round(Math.atan2(y, x) / RADIANS)),
      turn: (/** @type {number} */ by) => turnTo(anglesOf(store.state)[k] + by),
    };
  });
  const [plane, errors] = [createBoard(drawStep, 1.22, handles), createBoard(drawErrors)];
  /** @type {import("../../ui/runner.js").Slot<Alternation>} */
  const slot = app.slot();
  return createFigure(app, {
    name: "steps",
    title: "k-subspaces, step by step",
    size: { smallest: [10, 15], tallest: 20 },
    controls: ["step"],
    data: ({ state }) =>
      slot.run(state.starts, (signal) => app.pool.run("alternation", [Float64Array.from(anglesOf(state))], { signal })),
    panels: [titled("The lines and their points", plane.element), titled("The error at each step", errors.element)],
    caption: say,
    facts(found, state) {
      const { objective, ccr } = found.steps[stepOf(found, state)];
      return { "steps.objective": objective, "steps.best": found.best, "steps.ccr": ccr };
    },
    draw(found, state, caption) {
      const shown = { ...found, step: stepOf(found, state), ends: anglesOf(state).map(endOf) };
      for (const board of [plane, errors]) board.show(shown, caption);
    },
  });
}
