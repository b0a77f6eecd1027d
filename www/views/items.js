/** Shows the data itself: images grouped by cluster, tracks as moving points, or points of the plane or of space. */

/** @import { Picture, View } from "./picture.js" */
/** @import { Film } from "./plain.js" */
/** @import { Look } from "./view.js" */
/** @import { Sheet } from "./surface.js" */

import { counted } from "../base/format.js";
import { drawEdges, graph } from "./graph.js";
import { drawPoints, membersOf, pointLegend } from "./marks.js";
import { AXES, drawAxes, filmOf, plainly } from "./plain.js";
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
 * @param {Film} film
 */
export function drawTracks(sheet, picture, look, film) {
  const frame = (look.frame ?? 0) % film.frames;
  const [places, ...earlier] = Array.from({ length: Math.min(TAIL, frame) + 1 }, (_, back) => film.at(frame - back));
  for (let i = 0; i < picture.count && !look.small && picture.count <= 3000; i++) {
    // A canvas passes over the frames in which the track is missing.
    const tail = [places, ...earlier].map((own) => own.subarray(2 * i));
    drawLine(sheet, { colour: sheet.theme.cluster(picture.colours[i]), alpha: 0.45 }, ...tail);
  }
  return drawPoints(sheet, picture, look, places, { radius: look.small ? 0.9 : 3 });
}

/** @type {(sheet: Sheet, picture: Picture, look: Look) => import("./view.js").Drawn} */
function drawPlain(sheet, picture, look) {
  const { places, axes } = plainly(sheet, picture.scene.projected, 3, picture.scene.dimension === 3 ? look : undefined);
  drawAxes(sheet, axes, look.small ? [] : (picture.columns ?? AXES));
  drawEdges(sheet, picture, look, places, look.small ? 0.2 : 0.6);
  const radius = Math.max(0.8, Math.min(5, 70 / Math.sqrt(picture.count)) * (look.small ? 0.33 : 1));
  return drawPoints(sheet, picture, look, places, { radius });
}

/** @type {View} */
export const items = {
  draw(sheet, picture, look) {
    if (picture.tracks) return drawTracks(sheet, picture, look, filmOf(sheet, picture.tracks, picture.count));
    return (picture.images ? drawGallery : drawPlain)(sheet, picture, look);
  },

  summary({ tracks, images, count, result, scene, wrong }) {
    const errors = scene.labelled ? `; ${wrong.length} misclustered` : "";
    const kind = tracks ? "moving point" : images ? "image" : "point";
    return `${counted(count, kind)} in ${counted(result.clusters, "cluster")}${errors}.`;
  },

  isAnimated: ({ tracks }) => !!tracks,
  turns: ({ scene }) => scene.dimension === 3,

  legend(picture) {
    if (picture.tracks) return [["", "Each point is one track, played frame by frame."], ...pointLegend(picture)];
    return picture.images ? [["", "Each block is one cluster found."], ...pointLegend(picture)] : graph.legend(picture);
  },
};
