/** Points as what they are: images by cluster, or motion tracks as moving points. */

/** @import { Look, Picture, View } from "./picture.js" */
/** @import { Sheet } from "./surface.js" */

import { counted } from "../base/format.js";
import { drawPoints, pointLegend } from "./marks.js";
import { polyline, stroke } from "./surface.js";

/** A track's tail reaches back this many frames. */
const TAIL = 4;

/**
 * Each cluster starts a new row, and the images are as large as will fit.
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {Look} look
 */
function drawGallery(sheet, picture, look) {
  /** @type {number[][]} */
  const byColour = [];
  for (const i of picture.order) {
    byColour[picture.colours[i]] ??= [];
    byColour[picture.colours[i]].push(i);
  }
  const clusters = byColour.filter(Boolean);
  const [width, height] = [sheet.width - 10, sheet.height - 10];
  const rowsFor = (/** @type {number} */ across) =>
    clusters.reduce((rows, members) => rows + Math.ceil(members.length / across) + 0.25, -0.25);
  let across = Math.ceil(width / 72);
  while ((rowsFor(across) * width) / across > height) across++;
  const side = width / across;
  const places = new Float64Array(2 * picture.order.length);
  let top = 5 + (height - rowsFor(across) * side) / 2;
  for (const members of clusters) {
    for (const [k, i] of members.entries())
      places.set([5 + ((k % across) + 0.5) * side, top + (Math.floor(k / across) + 0.5) * side], 2 * i);
    top += (Math.ceil(members.length / across) + 0.25) * side;
  }
  return drawPoints(sheet, picture, look, places, { radius: 0.36 * side, thumbnail: 0.94 * side });
}

/**
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {Look} look
 * @param {Float64Array} tracks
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
    stroke(sheet, { colour: sheet.theme.cluster(picture.colours[i]), alpha: 0.45 }, (context) =>
      polyline(context, ...tail),
    );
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

  legend: (picture) => [
    ["", picture.tracks ? "Each point is one track, played frame by frame." : "Each block is one cluster found."],
    ...pointLegend(picture),
  ],
};
