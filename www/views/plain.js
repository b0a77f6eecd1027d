/** Where data goes on a sheet when it is shown as it is: points of up to three coordinates, and tracks. */

/** @import { Scene, Values } from "../workers/types.js" */
/** @import { Sheet } from "./surface.js" */

import { figure } from "../base/format.js";
import { turning } from "./camera.js";
import { drawLine, write } from "./surface.js";

/** @typedef {{ width: number, height: number }} Room */
/** @typedef {{ frames: number, at(frame: number): Float64Array }} Film `at` gives x and y of each track, or NaN */

export const AXES = ["x", "y", "z"];
/** The share of the sheet that the data fills. */
const FILLED = 0.9;

/** Whether the data has so few coordinates, and no subspaces that the lab knows and could draw. @param {Scene} scene */
export const isPlain = ({ dimension, synthetic }) => dimension <= 3 && !synthetic;

/** @type {WeakMap<Values, { middle: number[], half: number[] }>} */
const boxes = new WeakMap();

/** @type {(values: Values, dimension: number) => { middle: number[], half: number[] }} the box around the points */
function boxOf(values, dimension) {
  const known = boxes.get(values);
  if (known) return known;
  const [low, high] = [Array(dimension).fill(Infinity), Array(dimension).fill(-Infinity)];
  for (let k = 0; k < values.length; k++) {
    if (values[k] < low[k % dimension]) low[k % dimension] = values[k];
    if (values[k] > high[k % dimension]) high[k % dimension] = values[k];
  }
  const box = { middle: low.map((x, j) => x / 2 + high[j] / 2), half: low.map((x, j) => high[j] / 2 - x / 2) };
  boxes.set(values, box);
  return box;
}

/** @type {(room: Room, half: number[]) => number} the length in the data that half the sheet's shorter side stands for */
const reachOf = ({ width, height }, [across, up = 0]) =>
  (Math.min(width, height) * Math.max(across / width, up / height)) / FILLED || 1;

/**
 * @param {Room} room
 * @param {Values} values
 * @param {number} dimension
 * @param {{ yaw: number, pitch: number }} [look] without it, the first two coordinates are seen from above
 * @returns {{ places: Float64Array, axes: number[][][] }} each axis goes through the origin, if that is in the data's box
 */
export function plainly(room, values, dimension, look) {
  const { middle, half } = boxOf(values, dimension);
  const reach = look ? Math.hypot(...half) || 1 : reachOf(room, half);
  const [turn, side] = [turning(look ?? { yaw: 0, pitch: 90 }), Math.min(room.width, room.height) / 2];
  /** @param {ArrayLike<number>} point */
  function place(point) {
    const [across, up] = turn([0, 1, 2].map((j) => (j < dimension ? (point[j] - middle[j]) / reach : 0)));
    return [room.width / 2 + side * across, room.height / 2 - side * up];
  }
  const places = new Float64Array((2 * values.length) / dimension);
  for (let i = 0; 2 * i < places.length; i++) places.set(place(values.subarray(i * dimension)), 2 * i);
  const corner = middle.map((x, j) => Math.max(x - half[j], Math.min(x + half[j], 0)));
  const ends = (/** @type {number} */ j) => [-1, 1].map((sign) => place(corner.with(j, middle[j] + sign * half[j])));
  return { places, axes: middle.slice(0, look ? 3 : 2).map((_, j) => ends(j)) };
}

/** @type {(values: Values, data: import("../sources/types.js").Data) => string[]} each column's name and range */
export function axisNames(values, { columns = AXES, source }) {
  const { middle, half } = boxOf(values, source.dimension);
  return middle.map((x, j) => `${columns[j].slice(0, 20)}, ${figure(x - half[j])} to ${figure(x + half[j])}`);
}

/** @type {(sheet: Sheet, axes: number[][][], names: string[]) => void} */
export function drawAxes(sheet, axes, names) {
  for (const [j, [from, to]] of axes.entries()) {
    drawLine(sheet, { colour: sheet.theme.line, width: 1.5 }, from, to);
    const align = to[0] > 0.7 * sheet.width ? "right" : to[0] < 0.3 * sheet.width ? "left" : "center";
    if (names[j]) write(sheet, names[j].slice(0, 48), to[0], to[1] - 9, { align, halo: true });
  }
}

/**
 * @param {Room} room
 * @param {Values} tracks in the coordinates of an image, whose y grows downwards
 * @param {number} count
 * @param {number} [scale] of the image, whose origin is then in the middle. Without it, the tracks just fill the room
 * @returns {Film}
 */
export function filmOf(room, tracks, count, scale) {
  const [frames, centre, box] = [tracks.length / count / 2, [room.width / 2, room.height / 2], boxOf(tracks, 2)];
  const [unit, middle] = scale ? [scale, [0, 0]] : [Math.min(...centre) / reachOf(room, box.half), box.middle];
  /** @param {number} frame */
  function at(frame) {
    const places = new Float64Array(2 * count);
    for (let k = 0; k < places.length; k++)
      places[k] = centre[k & 1] + unit * (tracks[2 * ((k >> 1) * frames + (frame % frames)) + (k & 1)] - middle[k & 1]);
    return places;
  }
  return { frames, at };
}
