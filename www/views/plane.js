/** The dual problem in the plane, with points that can be dragged or moved by keyboard. */

/** @import { PlaneFigure, Vector } from "../workers/types.js" */
/** @import { Sheet } from "./surface.js" */

import { h } from "../ui/dom.js";
import { arrow, createBoard } from "./board.js";
import { circle, drawDisc, drawLine, drawRing, polyline, shade, stroke, write } from "./surface.js";

/** The plane is shown to at least this distance from the origin, and points stay within it. */
const REACH = 2;
/** A region's label is about twice this many pixels wider than it is tall. */
const HALF_LABEL = 16;
export const SUBSCRIPTS = "₁₂₃₄₅₆₇₈₉";

/** @typedef {{ figure: PlaneFigure, points: Vector[], cloud: boolean, lemma: boolean }} Subject */

/**
 * The visible place deepest inside a convex polygon, and its distance from the sides.
 * @param {number[][]} polygon in pixels, clockwise on the sheet
 * @param {Sheet} sheet
 * @param {number[][]} avoided
 */
function roomiest(polygon, { width, height }, avoided) {
  let best = { x: 0, y: 0, room: -1 };
  for (let x = width / 2 - 12 * Math.floor(width / 24); x < width; x += 12) {
    for (let y = height / 2 - 12 * Math.floor(height / 24); y < height; y += 12) {
      let room = Math.min(
        x - HALF_LABEL,
        y,
        width - x - HALF_LABEL,
        height - y,
        ...avoided.map((place) => Math.hypot(Math.max(0, Math.abs(x - place[0]) - HALF_LABEL), y - place[1]) - 16),
      );
      polygon.forEach(([fromX, fromY], k) => {
        const [toX, toY] = polygon[(k + 1) % polygon.length];
        const side = Math.hypot(toX - fromX, toY - fromY);
        if (side > 1e-6) room = Math.min(room, ((toY - fromY) * (x - fromX) - (toX - fromX) * (y - fromY)) / side);
      });
      if (room > best.room) best = { x, y, room };
    }
  }
  return best;
}

/**
 * @param {Sheet} sheet
 * @param {Subject} subject
 * @param {(point: ArrayLike<number>) => number[]} at
 * @param {number[][]} taken the places that other marks and labels have. Each region's label joins them
 */
function drawRegions(sheet, { figure }, at, taken) {
  const { theme } = sheet;
  /** @type {(() => void)[]} the labels go over the walls */
  const labels = [];
  figure.regions.forEach((corners, q) => {
    if (corners.length < 3) return;
    const outline = (/** @type {CanvasRenderingContext2D} */ context) => {
      polyline(context, ...corners.map(at));
      context.closePath();
    };
    const signs = [Math.floor(q / 3), q % 3].map((k) => "+0−"[k]);
    const active = [0, 1].filter((j) => signs[j] !== "0");
    const colour = active.length === 1 ? theme.cluster(active[0]) : theme.ink;
    shade(sheet, { colour, alpha: [0.16, 0.15, 0.025][active.length] }, outline);
    stroke(sheet, { colour: theme.edge, width: 0.75 }, outline);
    const { x, y, room } = roomiest(corners.map(at), sheet, taken);
    const style = {
      align: /** @type {const} */ ("center"),
      colour: q + 1 === figure.region ? theme.ink : theme.muted,
      halo: true,
    };
    if (room <= 7) return;
    const label = `Φ${SUBSCRIPTS[q]} (${signs.join(", ")})`;
    labels.push(() => write(sheet, label, x, y, { ...style, size: room > 20 ? 12 : 10 }));
    taken.push([x, y]);
  });
  figure.boundaries.forEach((lines, j) => {
    lines.forEach((ends, side) => {
      const isActive = Math.sign(figure.coefficients[j]) === (side === 0 ? 1 : -1);
      const style = isActive ? { width: 2.25 } : { dash: [4, 4], alpha: 0.7 };
      drawLine(sheet, { colour: theme.cluster(j), ...style }, ...ends.map(at));
    });
  });
  for (const label of labels) label();
}

/**
 * @param {Sheet} sheet
 * @param {Subject} subject
 * @param {(point: ArrayLike<number>) => number[]} at
 */
function drawPlane(sheet, subject, at) {
  const { theme } = sheet;
  const { figure, points } = subject;
  const [x, y] = at(figure.projection);
  const walk = (subject.lemma && figure.decomposition?.walk.map(at)) || [];
  const taken = [...points.map(at), [x - 13, y - 11]];
  // Each arrow's name stands on the side of it that is free, and is left out if neither is.
  const names = walk.slice(1).map((to, k) => {
    const [across, down] = [to[0] - walk[k][0], to[1] - walk[k][1]];
    const size = Math.hypot(across, down);
    const place = [1, -1]
      .map((side) => [
        walk[k][0] + across / 2 - (side * 15 * down) / size,
        walk[k][1] + down / 2 + (side * 13 * across) / size,
      ])
      .find(
        ([left, top]) =>
          size > 22 && taken.every((other) => Math.abs(other[0] - left) > 27 || Math.abs(other[1] - top) > 19),
      );
    if (place) taken.push(place);
    return place;
  });
  drawRegions(sheet, subject, at, [...taken, at([0, 0])]);
  shade(sheet, { colour: theme.ink, alpha: 0.3 }, (context) => {
    for (const [x, y] of subject.cloud ? figure.cloud.map(at) : []) circle(context, x, y, 1.3);
  });
  for (const j of [0, 1]) arrow(sheet, at([0, 0]), at(points[j]), { colour: theme.cluster(j), width: 2 });
  drawLine(sheet, { colour: theme.ink, width: 1.25, dash: [2, 3] }, at(points[2]), [x, y]);
  names.forEach((place, k) => {
    arrow(sheet, walk[k], walk[k + 1], { colour: theme.accent, width: 2.25 });
    const name = k < 2 ? `a${SUBSCRIPTS[k]}ȳ${SUBSCRIPTS[k]}` : `c${SUBSCRIPTS[k - 2]}y${SUBSCRIPTS[k - 2]}`;
    if (place) write(sheet, name, place[0], place[1], { align: "center", colour: theme.accent, size: 12, halo: true });
  });
  drawDisc(sheet, { colour: theme.paper }, x, y, 4);
  drawRing(sheet, { colour: theme.ink, width: 2 }, x, y, 4);
  write(sheet, "z*", x - 6, y - 11, { align: "right", colour: theme.ink, size: 13, halo: true });
  return points;
}

/**
 * @param {(index: number) => Vector} where gives a point in the present state, which may not be drawn yet
 * @param {(index: number, point: Vector) => void} move
 */
export function createPlane(where, move) {
  const handles = [0, 1, 2].map((index) => ({
    name: `y${index + 1}`,
    face: ["y", h("sub", {}, `${index + 1}`)],
    where: () => where(index),
    move: (/** @type {Vector} */ point) => move(index, point),
  }));
  return createBoard(drawPlane, REACH, handles);
}
