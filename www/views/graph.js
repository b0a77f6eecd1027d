/** The graph in which an edge joins each point to its neighbours. Each group of points lies in a disc. */

/** @import { Picture, View } from "./picture.js" */
/** @import { Look } from "./view.js" */
/** @import { Sheet } from "./surface.js" */

import { counted } from "../base/format.js";
import { hasGraph } from "../base/options.js";
import { inWindow } from "./camera.js";
import { drawPoints, pointLegend } from "./marks.js";
import { groupName, isFalse } from "./picture.js";
import { MANY, packed, withPixels } from "./pixels.js";
import { drawDisc, stroke, write } from "./surface.js";

/** At most this many true edges are drawn, and as many false ones, to keep panning smooth. */
const MOST_HAIRLINES = 8000;
/** A graph is dense if it has more than this many edges for each point. */
const DENSE = 8;

/** @type {View} */
export const graph = {
  draw(sheet, picture, look) {
    const { positions, discs } = picture.scene;
    const { unit, toSheet } = fit(sheet, discs, look.small ? 3 : 18);
    const places = positions.map((value, k) => toSheet(value, k % 2));
    const middle = sheet.height / 2;
    discs.forEach(([x, y, radius], group) => {
      const [left, top, reach] = [toSheet(x, 0), toSheet(y, 1), radius * unit];
      drawDisc(sheet, { colour: sheet.theme.wash }, left, top, reach);
      if (look.small || reach < 26) return;
      const side = top < middle - 1 || discs.length > 6 ? -1 : 1;
      write(sheet, groupName(picture, group), left, top + side * (reach + 8), { align: "center" });
    });
    drawEdges(sheet, picture, look, places, Math.min(1.15, unit / 16));
    const radius = Math.min(7, Math.max(0.7, unit * (look.small ? 0.42 : 0.31)));
    return drawPoints(sheet, picture, look, places, { radius, thumbnail: Math.min(48, 1.22 * unit) });
  },

  summary(picture) {
    const found = picture.found;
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
          ["edge", "true discovery, wider if stronger"],
          ["false-edge", "false discovery"],
        ]
      : [["edge", "discovery, wider if stronger"]];
    return [...(hasGraph(picture.result.method) ? edges : []), ...pointLegend(picture)];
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
 * Draws the true edges first, then the chosen point's, and the false ones on top.
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {Look} look
 * @param {Float64Array} places
 * @param {number} scale
 * @param {number} [bend] of each edge, as a share of its length. Straight edges between points of a line hide each other
 */
export function drawEdges(sheet, picture, look, places, scale, bend = 0) {
  const { rows, columns, values } = picture.edges;
  const { theme } = sheet;
  const styles = [
    { colour: theme.edge, alpha: 0.75 },
    { colour: theme.ink, alpha: 0.9 },
    { colour: theme.false, dash: look.small ? [] : [5, 3], alpha: rows.length > 400 ? 0.6 : 0.95 },
  ];
  const shows = inWindow(sheet);
  /** @type {number[][]} */
  const layers = [[], [], []];
  // Where points lie closer than their own width, they hide the true edges between them.
  const covered = rows.length > MANY && scale < 0.16;
  for (let k = 0; k < rows.length; k++) {
    const [i, j] = [rows[k], columns[k]];
    const layer = isFalse(picture, i, j) ? 2 : Number(!look.small && (i === look.point || j === look.point));
    if (layer === 0 && covered && picture.scene.groups[i] === picture.scene.groups[j]) continue;
    if (shows(places[2 * i], places[2 * i + 1]) || shows(places[2 * j], places[2 * j + 1]) || rows.length <= MANY)
      layers[layer].push(k);
  }
  // Where each point has many edges, they would hide each other, so the light ones fade.
  const heavy = rows.length > DENSE * picture.count ? values.reduce((a, b) => Math.max(a, b)) / 2 : 0;
  const faded = (/** @type {number} */ k) => Math.min(1, (values[k] / heavy) ** 1.5);
  if (layers[0].length + layers[2].length > MANY) {
    let thinned = false;
    const isComplete = rows.length > picture.count ** 2 / 4;
    withPixels(sheet, ({ line }) => {
      for (const layer of [0, 2]) {
        const [edges, ink] = [layers[layer].splice(0), packed(styles[layer].colour)];
        const stride = Math.ceil(edges.length / (look.small ? MANY : MOST_HAIRLINES));
        const strength = Math.min(1, 40 / Math.sqrt(edges.length / stride));
        thinned ||= stride > 1;
        for (let at = 0; at < edges.length; at += stride) {
          const [i, j] = [rows[edges[at]], columns[edges[at]]];
          line(
            places[2 * i],
            places[2 * i + 1],
            places[2 * j],
            places[2 * j + 1],
            ink,
            strength * (0.3 + 0.35 * values[edges[at]]) * (isComplete ? faded(edges[at]) : 1),
          );
        }
      }
    });
    if (thinned && !look.small) remark(sheet, "A sample of the edges; zoom in for all");
  } else if (covered && !look.small) remark(sheet, "Zoom in for the edges within clusters");
  styles.forEach((style, layer) => {
    layers[layer].forEach((k) => {
      const i = rows[k];
      const width = Math.max(
        layer > 0 && !look.small ? 0.8 : 0.3,
        scale * ((layer === 2 ? 0.9 : 0.45) + 1.7 * values[k]),
      );
      const alpha = style.alpha * faded(k);
      const [x, y, toX, toY] = [places[2 * i], places[2 * i + 1], places[2 * columns[k]], places[2 * columns[k] + 1]];
      stroke(sheet, { ...style, width, alpha }, (context) => {
        context.moveTo(x, y);
        if (bend === 0) context.lineTo(toX, toY);
        else context.quadraticCurveTo((x + toX) / 2 + bend * (toY - y), (y + toY) / 2 - bend * (toX - x), toX, toY);
      });
    });
  });
}

/**
 * Writes a remark in the lower left corner of the canvas.
 * @param {Sheet} sheet
 * @param {string} text
 */
function remark(sheet, text) {
  const [left, , , bottom] = sheet.window ?? [0, 0, 0, sheet.height];
  write(sheet, text, left + 2, bottom - 8, { halo: true, size: 10 });
}
