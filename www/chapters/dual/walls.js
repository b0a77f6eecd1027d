/** The simplest case of the chapter: one candidate, and its two walls. */

/** @import { Place } from "../../views/board.js" */
/** @import { PlaneFigure, Vector } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { figure } from "../../base/format.js";
import { h } from "../../ui/dom.js";
import { createFigure } from "../../ui/figure.js";
import { createLegend } from "../../ui/legend.js";
import { arrow, createBoard, handleOf, vectorOf } from "../../views/board.js";
import { drawDisc, drawLine, drawRing, polyline, shade, write } from "../../views/surface.js";

/** @typedef {{ solved: PlaneFigure, points: Vector[] }} Walls */

/** @type {(sheet: import("../../views/surface.js").Sheet, walls: Walls, at: Place) => Vector[]} */
function drawWalls(sheet, { solved: { boundaries, projection, coefficients }, points }, at) {
  const [{ theme }, [one = [], other = []], [x, y]] = [sheet, boundaries[0], at(projection)];
  shade(sheet, { colour: theme.ink, alpha: 0.12 }, (context) =>
    polyline(context, ...[...one, ...other.toReversed()].map(at)),
  );
  boundaries[0].forEach((ends, side) => {
    const style = Math.sign(coefficients[0]) === 1 - 2 * side ? { width: 2.25 } : { dash: [4, 4] };
    drawLine(sheet, { colour: theme.cluster(0), ...style }, ...ends.map(at));
  });
  arrow(sheet, at([0, 0]), at(points[0]), { colour: theme.cluster(0), width: 2 });
  arrow(sheet, at(points[1]), [x, y], { colour: theme.ink, width: 1.25, dash: [2, 3] });
  drawDisc(sheet, { colour: theme.ink }, x, y, 3.5);
  drawRing(sheet, { colour: theme.muted }, at([0, 0])[0], at([0, 0])[1], 2);
  write(sheet, "0", at([0, 0])[0] - 9, at([0, 0])[1] + 8, { align: "center" });
  write(sheet, "z*", x - 7, y - 12, { align: "right", colour: theme.ink, size: 14, halo: true });
  return points;
}

/** @param {import("../../ui/types.js").App<State>} app */
export function walls(app) {
  const handles = /** @type {const} */ (["candidate", "target"]).map((name, k) => ({
    ...handleOf(app, name, ""),
    face: ["y", h("sub", {}, String(1 + 2 * k))],
  }));
  const board = createBoard(drawWalls, 2, handles);
  return createFigure(app, {
    name: "walls",
    title: "one candidate",
    size: { smallest: [14, 16], tallest: 19 },
    leading: ["lambda"],
    async data({ state: { candidate, target, lambda }, signal }) {
      const points = [candidate, target].map(vectorOf);
      // Of two equal candidates, only the first is ever used.
      const plane = { points: [points[0], ...points], prior: [0, 0] };
      const [solved] = await app.pool.run("plane", [{ plane, lambda, trials: 1 }], { signal });
      return { solved, points };
    },
    panels: [board.element],
    legend: createLegend([
      ["feasible", "the gain is at most the price"],
      ["", "solid wall: touched"],
    ]),
    caption: ({
      solved: {
        coefficients: [used],
      },
    }) =>
      used === 0
        ? "y_3 lies between the walls, so z* is y_3 itself, and **y_1 is not used**."
        : `z* touches a wall, so **the constraint is active**. It lies **${figure(used)} y_1** away from y_3, and that is the coefficient.`,
    draw: (shown, _, caption) => board.show(shown, caption),
  });
}
