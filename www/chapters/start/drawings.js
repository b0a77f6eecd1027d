/** The drawings of the first chapter. */

/** @import { Place } from "../../views/board.js" */
/** @import { Sheet } from "../../views/surface.js" */
/** @import { Crossing, Lighting, Motion, Sums, Vector } from "../../workers/types.js" */

import { fixed } from "../../base/format.js";
import { arrow } from "../../views/board.js";
import { drawMark } from "../../views/marks.js";
import { drawBox, drawDisc, drawLine, drawRing, polyline, stroke, write } from "../../views/surface.js";
import { drawThumbnail } from "../../views/thumbnails.js";

export const LETTERS = "abc";

/** @type {(values: number[], side: number) => import("../../sources/types.js").Images} */
const imagesOf = (values, side) => ({ values: Float64Array.from(values), width: side, height: side, range: [0, 0.9] });

/** @type {(sheet: Sheet, subject: { lighting: Lighting, light: Vector }, at: Place) => Vector[]} */
export function drawHead(sheet, { lighting, light }, at) {
  const [[x, y], [edge]] = [at([0, 0]), at([1, 0])];
  drawDisc(sheet, { colour: sheet.theme.wash }, x, y, edge - x);
  drawThumbnail(sheet, imagesOf(lighting.image, lighting.side), 0, x, y, 1.05 * (edge - x), sheet.theme.ink);
  return [light];
}

/** @type {(sheet: Sheet, lighting: Lighting) => void} */
export function drawBlends(sheet, { sums, side: pixels }) {
  const { width, height, theme } = sheet;
  const side = Math.min((width - 4 * 18) / 4, height / 2 - 44);
  const left = (width - 4 * side - 3 * 18) / 2;
  sums.forEach(({ images, weights }, row) => {
    const [all, y] = [imagesOf(images, pixels), ((row + 0.5) * height) / 2];
    write(sheet, ["Three photographs of this head", "Three of another head"][row], left, y - side / 2 - 11, {
      size: 12,
    });
    for (const k of [0, 1, 2, 3]) {
      const x = left + k * (side + 18) + side / 2;
      const style = { align: /** @type {const} */ ("center"), colour: theme.ink, size: 13 };
      drawThumbnail(sheet, all, k, x, y, side, theme.cluster(row));
      write(sheet, k < 3 ? `× ${fixed(weights[k], 2)}` : "best sum", x, y + side / 2 + 11, style);
      if (k > 0) write(sheet, k < 3 ? "+" : "=", x - side / 2 - 9, y, style);
    }
  });
}

/** @type {(sheet: Sheet, subject: { motion: Motion, time: number }) => void} */
export function drawTracks(sheet, { motion: { tracks, bodies }, time }) {
  const { width, height, theme } = sheet;
  const unit = Math.min(width / 3.6, height / 2.1);
  /** @type {(track: number[], frame: number) => number[]} */
  const at = (track, frame) => [width / 2 + unit * track[2 * frame], height / 2 - unit * track[2 * frame + 1]];
  tracks.forEach((track, i) => {
    const trail = Array.from({ length: track.length / 2 }, (_, frame) => at(track, frame));
    const style = i === 0 ? { colour: theme.ink, width: 2 } : { colour: theme.cluster(bodies[i]), alpha: 0.16 };
    drawLine(sheet, style, ...trail);
  });
  for (const body of new Set(bodies)) {
    // Wide lines between all of a body's marks fill its outline.
    const marks = tracks.filter((_, i) => bodies[i] === body).map((track) => at(track, time - 1));
    stroke(sheet, { colour: theme.cluster(body), alpha: 0.22, width: 9 }, (context) => {
      for (const from of marks) for (const to of marks) polyline(context, from, to);
    });
  }
  for (const [i, track] of tracks.entries()) drawMark(sheet, bodies[i], at(track, time - 1), 3);
  const [x, y] = at(tracks[0], time - 1);
  drawRing(sheet, { colour: theme.ink, width: 2 }, x, y, 8);
  write(sheet, "one track", Math.max(x, 28), y + 19, { align: "center", colour: theme.ink, size: 12, halo: true });
}

/** @type {(sheet: Sheet, motion: Motion) => void} */
export function drawDirections(sheet, { spectra }) {
  const { width, height, theme } = sheet;
  spectra.forEach((values, row) => {
    const [floor, tall, pitch] = [((row + 1) * height) / 2 - 22, height / 2 - 44, (width - 8) / values.length];
    write(sheet, `The basic tracks of ${["one body", "all bodies"][row]}`, 4, floor - tall - 14, {
      size: 12,
    });
    values.forEach((value, k) => {
      // The square root keeps the faint directions visible.
      const [x, size] = [4 + k * pitch, tall * Math.sqrt(value)];
      drawBox(sheet, { colour: row ? theme.edge : theme.cluster(0) }, x + 2, floor - size, pitch - 4, size);
      write(sheet, `${k + 1}`, x + pitch / 2, floor + 11, { align: "center" });
    });
    drawLine(sheet, { colour: theme.edge }, [4, floor], [width - 4, floor]);
  });
}

/** @type {(sheet: Sheet, direction: number[], at: Place, colour: string) => void} */
const drawAxis = (sheet, [x, y], at, colour) =>
  drawLine(sheet, { colour, alpha: 0.35, width: 1.5 }, at([-9 * x, -9 * y]), at([9 * x, 9 * y]));

/** @type {(sheet: Sheet, subject: { crossing: Crossing, side: number, end: Vector }, at: Place) => Vector[]} */
export function drawCrossing(sheet, { crossing, side, end }, at) {
  for (const direction of [[1, 0], end]) drawAxis(sheet, direction, at, sheet.theme.edge);
  for (const [i, point] of crossing.points.entries()) drawMark(sheet, crossing.colours[side][i], at(point), 3.6);
  return [end];
}

/** @type {(sheet: Sheet, subject: { sums: Sums, tolerance: number, detour: boolean }, at: Place) => Vector[]} */
export function drawSums(sheet, { sums: { others, target, own, sums }, tolerance, detour }, at) {
  const { theme } = sheet;
  const [[x, y], [edge]] = [at(target), at([target[0] + tolerance, 0])];
  drawDisc(sheet, { colour: theme.accent, alpha: 0.12 }, x, y, edge - x);
  for (const [k, other] of others.entries()) drawAxis(sheet, other, at, theme.cluster(k));
  for (const { terms, walk } of detour ? [sums[1], sums[0]] : [sums[0]]) {
    terms.forEach(([k], step) => {
      const style =
        k === own ? { colour: theme.cluster(k), width: 3.5 } : { colour: theme.false, width: 2.5, dash: [5, 2] };
      arrow(sheet, at(walk[step]), at(walk[step + 1]), style);
    });
  }
  others.forEach((other, k) => {
    const [x, y] = at(other);
    drawMark(sheet, k, [x, y], 6);
    write(sheet, LETTERS[k], x - 17 * other[1], y - 17 * other[0], {
      align: "center",
      colour: theme.ink,
      size: 15,
      halo: true,
    });
  });
  drawRing(sheet, { colour: theme.ink, width: 2 }, x, y, 4.5);
  write(sheet, "y", x + 15, y - 2, { align: "center", colour: theme.ink, size: 16, halo: true });
  write(sheet, "0", at([0, 0])[0], at([0, 0])[1] + 14, { align: "center", halo: true });
  return [target];
}
