/** A drawing of the plane, with handles that can be dragged or moved by keyboard. */

/** @import { Child } from "../ui/dom.js" */
/** @import { Vector } from "../workers/types.js" */
/** @import { Sheet, Style } from "./surface.js" */

import { h } from "../ui/dom.js";
import { ARROWS } from "./gestures.js";
import { drawLine, polyline, Surface, shade } from "./surface.js";

/** @typedef {(point: ArrayLike<number>) => number[]} Place converts a point of the plane to a position on the sheet */

/**
 * @typedef {object} Handle
 * @property {string} name for those who cannot see it
 * @property {Child[]} face
 * @property {() => Vector} where gives its point in the present state, which may not be drawn yet
 * @property {(point: Vector) => void} move
 * @property {(degrees: number) => void} [turn] for a handle on a circle, which the arrow keys turn
 */

/**
 * @param {Sheet} sheet
 * @param {number[]} from
 * @param {number[]} to
 * @param {Style} style
 */
export function arrow(sheet, from, to, style) {
  const [size, angle] = [Math.hypot(to[0] - from[0], to[1] - from[1]), Math.atan2(to[1] - from[1], to[0] - from[0])];
  /** @type {(turn: number, by: number) => number[]} */
  const back = (turn, by) => [to[0] - by * Math.cos(angle + turn), to[1] - by * Math.sin(angle + turn)];
  drawLine(sheet, style, from, size > 10 ? back(0, 7) : to);
  if (size > 10) shade(sheet, style, (context) => polyline(context, to, back(0.42, 10), back(-0.42, 10)));
}

/** The point that a field such as "1,0.2" stands for. @param {string} text */
export const vectorOf = (text) => /** @type {Vector} */ (text.split(",").map(Number));

/**
 * A handle that moves the point in a field.
 * @template {import("../state/state.js").State} Own
 * @param {import("../ui/types.js").App<Own>} app
 * @param {keyof Own & string} name
 * @param {string} face
 * @param {(point: Vector) => number[]} [limit] the nearest place that is allowed
 * @returns {Handle}
 */
export function handleOf({ store }, name, face, limit = (point) => point) {
  const spelled = (/** @type {Vector} */ point) => limit(point).map((x) => Number(x.toFixed(2)));
  return {
    name: store.state.chapter.fields[name].label,
    face: [face],
    where: () => vectorOf(String(store.state[name])),
    move: (point) => store.set(/** @type {Partial<Own>} */ ({ [name]: spelled(point).join() })),
  };
}

/**
 * @template Subject
 * @param {(sheet: Sheet, subject: Subject, at: Place) => unknown} draw returns the handles' points, if there are any
 * @param {number} [reach] the plane is shown to at least this distance from the origin, and handles stay within it
 * @param {Handle[]} [handles]
 * @param {(subject: Subject) => Vector[]} [pointsOf] those that must be in sight, even beyond the reach
 */
export function createBoard(draw, reach = 1, handles = [], pointsOf = () => []) {
  let frame = { x: 0, y: 0, unit: 1 };
  /** @type {Place} */
  const at = (point) => [frame.x + frame.unit * point[0], frame.y - frame.unit * point[1]];
  const within = (/** @type {number} */ value) => Math.round(100 * Math.max(-reach, Math.min(reach, value))) / 100 + 0;
  /** The point of the sheet under a pointer, or the nearest one. @type {(event: MouseEvent) => Vector} */
  function pointOf(event) {
    const [x, y] = surface.placeOf(event).map((own, j) => Math.max(5, Math.min(2 * [frame.x, frame.y][j] - 5, own)));
    return [(x - frame.x) / frame.unit, (frame.y - y) / frame.unit];
  }
  /** @type {(handle: Handle, event: MouseEvent) => void} */
  const follow = ({ move }, event) => move([within(pointOf(event)[0]), within(pointOf(event)[1])]);
  let held = handles[0];

  const buttons = handles.map((handle, index) => {
    const button = h("button", { type: "button", class: `handle handle-${index}`, hidden: true }, ...handle.face);
    button.addEventListener("pointerdown", (event) => {
      held = handle;
      button.setPointerCapture(event.pointerId);
    });
    button.addEventListener(
      "pointermove",
      (event) => button.hasPointerCapture(event.pointerId) && follow(handle, event),
    );
    button.addEventListener("keydown", (event) => {
      const [step, point] = [ARROWS[event.key], handle.where()];
      if (!step) return;
      event.preventDefault();
      if (handle.turn) handle.turn(-3 * (step[0] + step[1]));
      else handle.move([within(point[0] + 0.05 * step[0]), within(point[1] - 0.05 * step[1])]);
    });
    return button;
  });

  /** @type {Surface<Subject>} */
  const surface = new Surface((sheet, subject) => {
    const middle = [sheet.width / 2, sheet.height / 2];
    const fitting = pointsOf(subject).flatMap((point) => point.map((x, axis) => (middle[axis] - 5) / Math.abs(x)));
    frame = { x: middle[0], y: middle[1], unit: Math.min((Math.min(...middle) - 10) / reach, ...fitting) };
    const points = /** @type {Vector[]} */ (draw(sheet, subject, at));
    buttons.forEach((button, index) => {
      const [x, y] = at(points[index]);
      Object.assign(button.style, { left: `${(100 * x) / sheet.width}%`, top: `${(100 * y) / sheet.height}%` });
      const place = points[index].map(within).join(", ");
      button.setAttribute("aria-label", `${handles[index].name} at ${place}. Arrow keys move it.`);
      button.hidden = false;
    });
  });
  // For those who cannot drag, a click moves the handle that was last held to that spot.
  surface.canvas.addEventListener("click", (event) => held && follow(held, event));

  return {
    surface,
    pointOf,
    element: h("div", { class: "drawing plane" }, surface.canvas, ...buttons),
    show: surface.show.bind(surface),
  };
}
