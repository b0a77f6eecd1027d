/** The spectral embedding above the Laplacian's smallest eigenvalues. */

/** @import { Picture, View } from "./picture.js" */
/** @import { Sheet } from "./surface.js" */

import { counted, figure } from "../base/format.js";
import { drawPoints, pointLegend } from "./marks.js";
import { drawDisc, drawLine, drawRing, write } from "./surface.js";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/**
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {import("./view.js").Look} look
 * @param {number} top the height that it may take
 */
function drawEmbedding(sheet, picture, look, top) {
  const { width, height, theme } = sheet;
  const count = picture.order.length;
  const radius = Math.max(0.6, Math.min(count < 30 ? 8 : 4.2, 42 / Math.sqrt(count)) * Math.min(1.3, height / 370));
  // The points of a connected component can coincide exactly, so they are spread in a spiral to show them all.
  const [crowds, cells] = [new Map(), count < 30 ? 10 : 2000];
  const ranks = picture.order.map((i) => {
    const key = Math.round(cells * picture.flat[2 * i]) * 16384 + Math.round(cells * picture.flat[2 * i + 1]);
    crowds.set(key, (crowds.get(key) ?? -1) + 1);
    return crowds.get(key);
  });
  const crowd = Math.sqrt(ranks.reduce((most, rank) => Math.max(most, rank), 1));
  const room = Math.min(top, width) / 2 - 2 * radius - 2;
  const spacing = Math.min(2 * radius, (0.35 * room) / crowd);
  const extent = picture.order.reduce(
    (most, i) => Math.max(most, Math.hypot(picture.flat[2 * i], picture.flat[2 * i + 1])),
    1,
  );
  const unit = Math.max(1, (room - spacing * crowd) / extent);
  drawRing(sheet, { colour: theme.line }, width / 2, top / 2, unit);
  const places = new Float64Array(2 * count);
  picture.order.forEach((i, k) => {
    const [away, angle] = [spacing * Math.sqrt(ranks[k]), ranks[k] * GOLDEN_ANGLE];
    places[2 * i] = width / 2 + unit * picture.flat[2 * i] + away * Math.cos(angle);
    places[2 * i + 1] = top / 2 + unit * picture.flat[2 * i + 1] + away * Math.sin(angle);
  });
  return drawPoints(sheet, picture, look, places, { radius });
}

/** @type {View} */
export const embedding = {
  draw(sheet, picture, look) {
    const top = Math.round(0.64 * sheet.height);
    drawEigenvalues(sheet, picture, top, look.small);
    return drawEmbedding(sheet, picture, look, top);
  },

  summary: ({ eigenvalues, result }) =>
    `Spectral embedding with ${counted(result.clusters, "cluster")}. The smallest eigenvalues are ` +
    `${Array.from(eigenvalues.subarray(0, 12), figure).join(", ") || "undefined, since the graph has no edge"}.`,

  legend: (picture) => [["", "One spoke for each cluster; points at one place fan out."], ...pointLegend(picture)],
};

/**
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {number} top
 * @param {boolean} [small]
 */
export function drawEigenvalues(sheet, { eigenvalues, result }, top, small) {
  const { width, height, theme } = sheet;
  const values = eigenvalues.subarray(0, Math.max(12, result.clusters + 6));
  const [left, right, upper, floor] = small
    ? [8, width - 8, top + 3, height - 4]
    : [52, width - 14, top + 24, height - 22];
  const most = values.at(-1) || 1;
  const x = (/** @type {number} */ k) => left + ((k + 0.5) * (right - left)) / values.length;
  drawLine(sheet, { colour: theme.line }, [left, floor], [right, floor]);
  values.forEach((value, k) => {
    const [y, colour] = [floor - ((floor - upper) * value) / most, k < result.clusters ? theme.ink : theme.edge];
    drawLine(sheet, { colour }, [x(k), floor], [x(k), y]);
    drawDisc(sheet, { colour }, x(k), y, small ? 1.3 : 3);
    if (!small && (k + 1) % Math.ceil(values.length / 16) === 0)
      write(sheet, `${k + 1}`, x(k), floor + 12, { align: "center" });
  });
  if (small) return;
  // Alone in its panel, it has a title already.
  const title = top > 0 ? `smallest eigenvalues${width < 270 ? "" : " of the Laplacian"}` : "";
  write(sheet, values.length > 0 ? title : "no edges, so no eigenvalues", left, top + 9);
  write(sheet, "0", left - 6, floor, { align: "right" });
  write(sheet, figure(most), left - 6, upper, { align: "right" });
  if (result.clusters >= values.length) return;
  const cut = x(result.clusters - 0.5);
  drawLine(sheet, { colour: theme.muted, dash: [2, 3] }, [cut, upper - 4], [cut, floor]);
  const [gap, middle] = [`the gap: ${counted(result.clusters, "cluster")}`, Math.min(cut, width - 55)];
  if (top === 0) write(sheet, gap, middle, 9, { align: "center", colour: theme.ink, size: 13 });
}
