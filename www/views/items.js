/** Shows the data itself: images grouped by cluster, or motion tracks as moving points. */

/** @import { Picture, View } from "./picture.js" */
/** @import { Look } from "./view.js" */
/** @import { Sheet } from "./surface.js" */

import { counted } from "../base/format.js";
import { drawPoints, membersOf, pointLegend } from "./marks.js";
import { drawLine } from "./surface.js";

/** A track's tail reaches back this many frames. */
const TAIL = 4;

/**
 * Clusters follow each other as blocks, and the images are as large as will fit.
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {Look} look
 */
function drawGallery(sheet, picture, look) {
  const clusters = membersOf(picture.colours, picture.order);
  // The grid is laid out for the size of the canvas, so that zooming enlarges it without rearranging it.
  const zoom = sheet.window ? sheet.width / (sheet.window[2] - sheet.window[0]) : 1;
  const [width, height] = [sheet.width / zoom - 10, sheet.height / zoom - 10];
  /** Finds each cluster's first cell. A cluster starts a new row unless it fits in the present one. @param {number} across */
  function flow(across) {
    let [column, row] = [0, 0];
    const starts = clusters.map(({ length }) => {
      if (column > 0 && column + length > across) [column, row] = [0, row + 1.25];
      const start = [column, row];
      [column, row] = length > across ? [across, row + Math.ceil(length / across) - 1] : [column + length + 0.5, row];
      return start;
    });
    return { starts, rows: row + 1 };
  }
  let across = Math.ceil(width / 72);
  while (height > 0 && (flow(across).rows * width) / across > height) across++;
  const [{ starts, rows }, side] = [flow(across), (zoom * width) / across];
  const places = new Float64Array(2 * picture.order.length);
  const top = (sheet.height - rows * side) / 2;
  for (const [cluster, [column, row]] of starts.entries()) {
    for (const [k, i] of clusters[cluster].entries())
      places.set(
        [5 * zoom + (column + (k % across) + 0.5) * side, top + (row + Math.floor(k / across) + 0.5) * side],
        2 * i,
      );
  }
  return drawPoints(sheet, picture, look, places, { radius: 0.36 * side, thumbnail: 0.94 * side });
}

/**
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {Look} look
 * @param {import("../workers/types.js").Values} tracks
 */
function drawTracks(sheet, picture, look, tracks) {
  const count = picture.order.length;
  const frames = tracks.length / count / 2;
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (let k = 0; k < tracks.length; k++) {
    low[k & 1] = Math.min(low[k & 1], tracks[k]);
    high[k & 1] = Math.max(high[k & 1], tracks[k]);
  }
  const sizes = [sheet.width, sheet.height];
  const unit = Math.min(...sizes.map((size, axis) => (0.92 * size) / (high[axis] - low[axis] || 1)));
  /** @type {(i: number, frame: number) => number[]} */
  const at = (i, frame) =>
    sizes.map(
      (size, axis) => size / 2 + unit * (tracks[2 * (i * frames + frame) + axis] - (low[axis] + high[axis]) / 2),
    );
  const frame = (look.frame ?? 0) % frames;
  const places = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    places.set(at(i, frame), 2 * i);
    if (look.small || count > 3000) continue;
    const tail = Array.from({ length: Math.min(TAIL, frame) + 1 }, (_, back) => at(i, frame - back));
    drawLine(sheet, { colour: sheet.theme.cluster(picture.colours[i]), alpha: 0.45 }, ...tail);
  }
  return drawPoints(sheet, picture, look, places, { radius: look.small ? 0.9 : 3 });
}

/** @type {View} */
export const items = {
  draw: (sheet, picture, look) =>
    picture.tracks ? drawTracks(sheet, picture, look, picture.tracks) : drawGallery(sheet, picture, look),

  summary({ tracks, order, result, scene, wrong }) {
    const errors = scene.labelled ? `; ${wrong.length} misclustered` : "";
    return `${counted(order.length, tracks ? "moving point" : "image")} in ${counted(result.clusters, "cluster")}${errors}.`;
  },

  isAnimated: ({ tracks }) => !!tracks,

  legend: (picture) => [
    ["", picture.tracks ? "Each point is one track, played frame by frame." : "Each block is one cluster found."],
    ...pointLegend(picture),
  ],
};
