/** The plane on which the reader draws, drags and removes points, by pointer or by keyboard. */

/** @import { App } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Stroke } from "./drawing.js" */
/** @import { State } from "./outline.js" */

import { counted } from "../../base/format.js";
import { createBoard } from "../../views/board.js";
import { ARROWS } from "../../views/gestures.js";
import { drawEdges } from "../../views/graph.js";
import { drawPoints, nearest } from "../../views/marks.js";
import { drawDisc, drawLine, write } from "../../views/surface.js";
import { MOST, strokeOf, withPoint, writeDrawing } from "./drawing.js";

/** @typedef {{ strokes: Stroke[], picture?: Picture }} Shown there is no picture if the points cannot be clustered */

/** In the plane's units: a press this near to a point takes hold of it, and a stroke leaves points this far apart. */
const [GRIP, SPACING] = [0.055, 0.1];
const KEYS = "Arrow keys choose a point, and with Shift move it. Enter adds one beside it, and Delete removes it.";

/** @param {Stroke[]} strokes */
const flat = (strokes) => Float64Array.from(strokes.flatMap(({ points }) => points).flat());

/** @param {App<State>} app */
export function createEasel({ store, notices }) {
  /** @type {Stroke[]} the drawing as the reader has made it, which the picture may not show yet */
  let strokes = [];
  let chosen = -1;
  /** @type {{ held: number } | { trail: number[][], before: Stroke[] } | undefined} */
  let gesture;

  /** @type {(sheet: import("../../views/surface.js").Sheet, shown: Shown, at: import("../../views/board.js").Place) => unknown} */
  function draw(sheet, { strokes, picture }, at) {
    const { width, height, theme } = sheet;
    const [x, y] = at([0, 0]);
    drawLine(sheet, { colour: theme.line }, [0, y], [width, y]);
    drawLine(sheet, { colour: theme.line }, [x, 0], [x, height]);
    write(sheet, "0", x + 5, y + 10);
    const places = strokes.flatMap(({ points }) => points.map(at));
    if (!picture) return places.map(([x, y]) => drawDisc(sheet, { colour: theme.edge }, x, y, 5));
    const [look, all] = [
      { point: chosen < picture.count ? chosen : -1, yaw: 0, pitch: 0 },
      Float64Array.from(places.flat()),
    ];
    drawEdges(sheet, picture, look, all, 0.8, 0.12);
    return drawPoints(sheet, picture, look, all, { radius: 5 });
  }
  const board = createBoard(draw, 1.1, [], ({ strokes }) => strokes.flatMap(({ points }) => points));
  const { canvas } = board.surface;
  Object.assign(canvas, { tabIndex: 0, className: "easel" });

  /** @param {Stroke[]} next */
  function change(next) {
    const count = flat(next).length / 2;
    if ((count > MOST.points && count > flat(strokes).length / 2) || next.length > MOST.strokes)
      return notices.tell(
        `The sandbox takes ${counted(MOST.points, "point")} in ${MOST.strokes} strokes. Remove some first.`,
      );
    strokes = next.filter(({ text }) => text);
    store.set({ drawing: writeDrawing(next) });
  }
  /** @type {(event: PointerEvent | MouseEvent) => number} */
  const pointAt = (event) =>
    nearest(flat(strokes), ...board.pointOf(event), GRIP * (Object(event).pointerType === "touch" ? 2 : 1));

  canvas.addEventListener("pointerdown", (event) => {
    chosen = pointAt(event);
    gesture = chosen < 0 ? { trail: [board.pointOf(event)], before: strokes } : { held: chosen };
    canvas.setPointerCapture(event.pointerId);
    board.surface.draw();
  });
  canvas.addEventListener("pointermove", (event) => {
    const [x, y] = board.pointOf(event);
    if (!gesture) return canvas.classList.toggle("over-point", pointAt(event) >= 0);
    if ("held" in gesture) return change(withPoint(strokes, gesture.held, () => [[x, y]]));
    const last = gesture.trail[gesture.trail.length - 1];
    if (Math.hypot(x - last[0], y - last[1]) < SPACING) return;
    gesture.trail.push([x, y]);
    change([...gesture.before, strokeOf(gesture.trail)]);
  });
  canvas.addEventListener("pointerup", () => {
    // A single point joins the stroke of the point nearest to it.
    if (gesture && "trail" in gesture && gesture.trail.length === 1) {
      const [[x, y]] = gesture.trail;
      const beside = nearest(flat(strokes), x, y, Infinity);
      change(beside < 0 ? [strokeOf([[x, y]])] : withPoint(strokes, beside, (point) => [point, [x, y]]));
    }
    gesture = undefined;
  });
  canvas.addEventListener("pointercancel", () => {
    gesture = undefined;
  });
  canvas.addEventListener("dblclick", (event) => {
    chosen = -1;
    change(withPoint(strokes, pointAt(event), () => []));
  });
  canvas.addEventListener("keydown", (event) => {
    const [step, count] = [ARROWS[event.key], flat(strokes).length / 2];
    if (step && !event.shiftKey) chosen = (Math.max(chosen, 0) + step[0] + step[1] + count) % Math.max(1, count);
    else if (step) change(withPoint(strokes, chosen, ([x, y]) => [[x + 0.04 * step[0], y - 0.04 * step[1]]]));
    else if (event.key === "Enter")
      change(
        withPoint(strokes, chosen, ([x, y]) => [
          [x, y],
          [x + 0.04, y + 0.04],
        ]),
      );
    else if (["Delete", "Backspace"].includes(event.key)) change(withPoint(strokes, chosen, () => []));
    else return;
    event.preventDefault();
    board.surface.draw();
  });

  return {
    element: board.element,
    /** @type {(shown: Shown, summary: string) => void} */
    show(shown, summary) {
      if (writeDrawing(shown.strokes) === store.state.drawing) strokes = shown.strokes;
      board.show(shown, `${summary} ${KEYS}`);
    },
  };
}
