/** The discovery graph. */

/** @import { Look, Picture, View } from "./picture.js" */
/** @import { Sheet } from "./surface.js" */

import { counted } from "../ui/format.js";
import { drawPoints, pointLegend } from "./marks.js";
import { countDiscoveries, groupName, isFalse } from "./picture.js";
import { circle, polyline, shade, stroke, write } from "./surface.js";

/** @type {View} */
export const graph = {
  draw(sheet, picture, look) {
    const { positions, discs } = picture.scene;
    const { unit, toSheet } = fit(sheet, discs, look.small ? 3 : 18);
    const places = positions.map((value, k) => toSheet(value, k % 2));
    const middle = sheet.height / 2;
    discs.forEach(([x, y, radius], group) => {
      const [left, top, reach] = [toSheet(x, 0), toSheet(y, 1), radius * unit];
      shade(sheet, { colour: sheet.theme.wash }, (context) => circle(context, left, top, reach));
      if (look.small || reach < 26) return;
      const side = top < middle - 1 || discs.length > 6 ? -1 : 1;
      write(sheet, groupName(picture, group), left, top + side * (reach + 8), { align: "center" });
    });
    drawEdges(sheet, picture, look, places, Math.min(1.15, unit / 16));
    const radius = Math.min(7, Math.max(0.8, unit * (look.small ? 0.42 : 0.31)));
    return drawPoints(sheet, picture, look, places, { radius, thumbnail: Math.min(48, 1.22 * unit) });
  },

  summary(picture) {
    const found = countDiscoveries(picture);
    const errors = `, ${found.false} of them false; ${counted(picture.wrong.length, "point")} misclustered`;
    return (
      `Discovery graph of ${counted(picture.order.length, "point")} in ${counted(picture.result.clusters, "cluster")}: ` +
      `${counted(found.all, "discovery", "discoveries")}${picture.scene.labelled ? errors : ""}.`
    );
  },

  legend(picture) {
    /** @type {[string, string][]} */
    const edges = picture.scene.labelled
      ? [
          ["edge", "true discovery, wider with weight"],
          ["false-edge", "false discovery"],
        ]
      : [["edge", "discovery, wider with weight"]];
    return [...edges, ...pointLegend(picture)];
  },
};

/**
 * Centres the discs on the sheet.
 * @param {Sheet} sheet
 * @param {[number, number, number][]} discs
 * @param {number} margin
 */
function fit({ width, height }, discs, margin) {
  const spans = [0, 1].map((axis) => [
    discs.reduce((least, disc) => Math.min(least, disc[axis] - disc[2]), Infinity),
    discs.reduce((most, disc) => Math.max(most, disc[axis] + disc[2]), -Infinity),
  ]);
  const room = [width - 6, height - 2 * margin];
  const unit = Math.max(0.01, Math.min(...spans.map(([low, high], axis) => room[axis] / (high - low))));
  const shifts = [width, height].map((size, axis) => (size - unit * (spans[axis][0] + spans[axis][1])) / 2);
  return { unit, toSheet: (/** @type {number} */ value, /** @type {number} */ axis) => shifts[axis] + unit * value };
}

/**
 * True edges first, then the chosen point's, and the false ones on top.
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {Look} look
 * @param {Float64Array} places
 * @param {number} scale
 */
function drawEdges(sheet, picture, look, places, scale) {
  const { rows, columns, values } = picture.edges;
  const { theme } = sheet;
  const styles = [
    { colour: theme.edge, alpha: 0.75 },
    { colour: theme.ink, alpha: 0.9 },
    { colour: theme.false, dash: look.small ? [] : [5, 3], alpha: rows.length > 400 ? 0.6 : 0.95 },
  ];
  const layers = rows.map((i, k) => {
    if (isFalse(picture, i, columns[k])) return 2;
    return !look.small && (i === look.point || columns[k] === look.point) ? 1 : 0;
  });
  styles.forEach((style, layer) => {
    rows.forEach((i, k) => {
      if (layers[k] !== layer) return;
      const width = Math.max(0.3, scale * ((layer === 2 ? 0.9 : 0.45) + 1.7 * values[k]));
      stroke(sheet, { ...style, width }, (context) =>
        polyline(context, places.subarray(2 * i), places.subarray(2 * columns[k])),
      );
    });
  });
}
