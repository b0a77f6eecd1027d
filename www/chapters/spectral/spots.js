/** The embedding of a small graph, with each point's number. */

import { shape } from "../../views/marks.js";
import { drawDisc, drawRing, shade, write } from "../../views/surface.js";

const ROUNDS = 60;

/** @type {(sheet: import("../../views/surface.js").Sheet, picture: import("../../views/picture.js").Picture) => void} */
export function drawSpots(sheet, { flat, colours, count }) {
  const { width, height, theme } = sheet;
  const radius = Math.min(11, width / 18, height / 18);
  const unit = Math.max(1, Math.min(width, height) / 2 - 3.4 * radius);
  // Points of one piece coincide. Each starts a little to its own side, and then they push each other apart.
  const places = Array.from({ length: count }, (_, i) => [
    width / 2 + unit * flat[2 * i] + Math.cos(2.4 * i),
    height / 2 + unit * flat[2 * i + 1] + Math.sin(2.4 * i),
  ]);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [one, other] of places.flatMap((one, i) => places.slice(0, i).map((other) => [one, other]))) {
      const apart = [one[0] - other[0], one[1] - other[1]];
      const push = Math.max(0, (2.1 * radius) / (Math.hypot(...apart) || 1) - 1) / 8;
      for (const j of [0, 1]) [one[j], other[j]] = [one[j] + push * apart[j], other[j] - push * apart[j]];
    }
  }
  drawRing(sheet, { colour: theme.line }, width / 2, height / 2, unit);
  for (const [i, [x, y]] of places.entries())
    shade(sheet, { colour: theme.cluster(colours[i]) }, (context) => shape(context, colours[i], x, y, radius));
  for (const [i, [x, y]] of places.entries()) {
    drawDisc(sheet, { colour: theme.paper }, x, y, 0.66 * radius);
    write(sheet, `${i + 1}`, x, y + 0.5, { align: "center", colour: theme.ink, size: Math.max(8, 0.9 * radius) });
  }
}
