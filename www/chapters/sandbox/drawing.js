/**
 * A drawing and its text in a link. It is a list of strokes with "-" between them. `L3` is the core's line with the seed 3, and
 * `C3` its cloud. Any other stroke lists its points, with two digits of base 36 for each coordinate.
 */

/** @import { Pool } from "../../workers/pool.js" */
/** @import { Vector } from "../../workers/types.js" */

/** @typedef {{ text: string, points: Vector[] }} Stroke */

/** Coordinates are whole multiples of 1 / STEPS, and their digits start at −MIDDLE / STEPS. */
const [STEPS, MIDDLE] = [250, 648];
export const MOST = { points: 400, strokes: 40 };

/** @param {number} value */
const digitsOf = (value) =>
  Math.max(0, Math.min(2 * MIDDLE - 1, Math.round(STEPS * value) + MIDDLE))
    .toString(36)
    .padStart(2, "0");

/** @param {string} text */
const pointsOf = (text) =>
  (text.match(/.{4}/g) ?? []).map(
    (own) => /** @type {Vector} */ ([0, 2].map((at) => (Number.parseInt(own.slice(at, at + 2), 36) - MIDDLE) / STEPS)),
  );

/** @type {(points: ArrayLike<number>[]) => Stroke} */
export function strokeOf(points) {
  const text = points.map((point) => digitsOf(point[0]) + digitsOf(point[1])).join("");
  return { text, points: pointsOf(text) };
}

/** @param {Stroke[]} strokes */
export const writeDrawing = (strokes) =>
  strokes
    .map(({ text }) => text)
    .filter(Boolean)
    .join("-");

/** @type {Map<string, Vector[]>} the core's strokes that have been asked for */
const known = new Map();

/** @type {(pool: Pool, drawing: string, signal?: AbortSignal) => Promise<Stroke[]>} */
export async function readDrawing(pool, drawing, signal) {
  const texts = drawing.split("-").filter(Boolean);
  for (const text of texts.filter((text) => /^[LC]/.test(text) && !known.has(text))) {
    const values = await pool.run("stroke", [text[0] === "L", Number(text.slice(1))], { signal });
    known.set(text, strokeOf(Array.from({ length: values.length / 2 }, (_, i) => values.subarray(2 * i))).points);
  }
  return texts.map((text) => ({ text, points: known.get(text) ?? pointsOf(text) }));
}

/**
 * The strokes with one point replaced by others: none, another, or itself and a new one.
 * @param {Stroke[]} strokes
 * @param {number} index among the points of all the strokes
 * @param {(point: Vector) => number[][]} replace
 */
export function withPoint(strokes, index, replace) {
  let first = 0;
  return strokes.map((stroke) => {
    const own = index - first;
    first += stroke.points.length;
    return own in stroke.points
      ? strokeOf(stroke.points.flatMap((point, k) => (k === own ? replace(point) : [point])))
      : stroke;
  });
}
