/** A map on which linked points lie together, with a name on each group. */

/** @import { Theme } from "../ui/theme.js" */
/** @import { Look, Points, View } from "./view.js" */

import { counted, shortened } from "../base/format.js";
import { inWindow } from "./camera.js";
import { drawDots, membersOf, nearest, shape } from "./marks.js";
import { MANY } from "./pixels.js";
import { drawAxes, filmOf, plainly } from "./plain.js";
import { drawDisc, drawRing, polyline, shade, stroke, write } from "./surface.js";
import { drawThumbnail } from "./thumbnails.js";

/** A selection of up to so many points is drawn with at least this radius. */
const [MOST_LIT, LIT] = [300, 3.5];
const [MARGIN, THUMBNAIL, FADED] = [22, 30, 0.13];
/** The size of the names. */
export const TYPE = 13;

/** From low to high: the steps of viridis (van der Walt and Smith) that can be seen on both light and dark paper. */
export const RAMP = ["#46327e", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#e5d41c"];

/**
 * @typedef {object} Mapping
 * @property {Float64Array} places x, y of each point, in the unit square
 * @property {boolean} isGrid whether the points are pixels, each at its position in their image
 * @property {Plain} [plain] if the points are shown as they are, and not at their `places`
 * @property {number} clusters how many there are
 * @property {ArrayLike<number>} colours each point's cluster, or with `isScale` its step in `RAMP`, or −1 if it has none
 * @property {boolean} isScale
 * @property {ReturnType<typeof tagsOf>} tags
 * @property {number[]} neighbours of the chosen point
 * @property {number[]} crossed points that fit no cluster
 * @property {number[]} [picked] if given, all other points are faded
 * @property {import("../sources/types.js").Images} [images]
 */

/** @typedef {{ values: import("../workers/types.js").Values, isTracks: boolean, names: string[] }} Plain */
/** @typedef {Points & Mapping} Mapped */

/** The colour of a cluster, or of a step of the scale. @type {(isScale: boolean, theme: Theme, colour: number) => string} */
export const inkOf = (isScale, theme, colour) =>
  colour < 0 ? theme.edge : isScale ? RAMP[colour] : theme.cluster(colour);

/** The two strokes of a cross. @type {(x: number, y: number, arm: number) => number[][][]} */
const crossAt = (x, y, arm) =>
  [1, -1].map((sign) => [
    [x - arm, y - sign * arm],
    [x + arm, y + sign * arm],
  ]);

/**
 * A tag for each group, from the largest down. Its `point` is the member nearest to the group's median, and three
 * quarters of the members lie within its `reach`.
 * @param {ArrayLike<number>} groups
 * @param {(group: number) => string} name
 * @param {Float64Array} places
 */
export function tagsOf(groups, name, places) {
  const tag = (/** @type {number[]} */ points) => {
    const [xs, ys] = [0, 1].map((axis) => Float64Array.from(points, (i) => places[2 * i + axis]));
    const [x, y] = [xs, ys].map((values) => values.toSorted()[values.length >> 1]);
    const distances = xs.map((own, k) => Math.hypot(own - x, ys[k] - y));
    const point = points[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
    return {
      text: shortened(name(groups[point]), 28),
      point,
      reach: distances.toSorted()[Math.floor(0.75 * points.length)],
    };
  };
  return membersOf(groups, Array.from(groups).keys())
    .sort((a, b) => b.length - a.length)
    .map(tag);
}

/**
 * Where everything goes on a sheet of this size. A name that would cover another is left out until the reader zooms in.
 * @param {{ width: number, height: number }} sheet
 * @param {Mapped} mapped
 * @param {Look} look
 */
export function arrange(
  { width, height },
  { places, tags, picked, isGrid, plain, count },
  { zoom = 1, frame = 0, ...look },
) {
  // The map's axes mean nothing, so it may stretch a little to fill the sheet.
  const side = (/** @type {number} */ own) =>
    Math.min(own, (isGrid ? 1 : 1.5) * Math.min(width, height)) - 2 * MARGIN * zoom;
  const [centre, sides] = [
    [width / 2, height / 2],
    [side(width), side(height)],
  ];
  // A plain loop is several times as quick as `map` here, which counts at a quarter of a million points.
  /** @type {ReturnType<typeof plainly>} */
  let { places: at, axes } = { places: new Float64Array(places.length), axes: [] };
  if (plain?.isTracks) at = filmOf({ width, height }, plain.values, count).at(frame);
  else if (plain) {
    const dimension = plain.values.length / count;
    ({ places: at, axes } = plainly({ width, height }, plain.values, dimension, dimension === 3 ? look : undefined));
  } else for (let k = 0; k < at.length; k++) at[k] = centre[k & 1] + (places[k] - 0.5) * sides[k & 1];
  const spacing = Math.sqrt((sides[0] * sides[1]) / (places.length / 2));
  const radius = isGrid ? 0.56 * spacing : Math.max(1, Math.min(4.5, 0.2 * spacing));
  /** @type {{ text: string, x: number, y: number, half: number }[]} */
  const names = [];
  for (const { text, point, reach } of tags.filter(({ point }) => !Number.isNaN(at[2 * point] + at[2 * point + 1]))) {
    const half = 0.32 * TYPE * text.length + 4;
    // If a name would hide its group, it goes above it.
    const extent = reach * sides[1] + radius;
    const lift = extent < 2 * TYPE ? extent + 10 : 0;
    const [x, y] = [Math.max(half, Math.min(width - half, at[2 * point])), Math.max(9, at[2 * point + 1] - lift)];
    if (names.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > TYPE))
      names.push({ text, x, y, half });
  }
  const alphas = new Float32Array(at.length / 2).fill(picked ? FADED : 1);
  for (const i of picked ?? []) alphas[i] = 1;
  return { at, axes, radius, names, alphas };
}

/** @type {View<Mapped>["draw"]} */
function drawMap(sheet, mapped, look) {
  const [{ theme }, { point, zoom = 1 }] = [sheet, look];
  const { at, axes, radius, names, alphas } = arrange(sheet, mapped, look);
  drawAxes(sheet, axes, mapped.plain?.names ?? []);
  const [shows, images] = [inWindow(sheet, THUMBNAIL), zoom >= 2 ? mapped.images : undefined];
  /** @type {number[]} */
  const visible = [];
  for (let i = 0; i < alphas.length; i++) if (shows(at[2 * i], at[2 * i + 1])) visible.push(i);
  const colourOf = (/** @type {number} */ i) => inkOf(mapped.isScale, theme, mapped.colours[i]);
  if (visible.length > MANY || mapped.isGrid)
    drawDots(sheet, at, visible, { side: 1.8 * radius, colourOf, alphaOf: (i) => alphas[i] });
  else {
    for (const i of visible) {
      shade(sheet, { colour: colourOf(i), alpha: alphas[i] }, (context) =>
        shape(context, mapped.isScale ? 0 : mapped.colours[i], at[2 * i], at[2 * i + 1], radius),
      );
    }
  }
  const place = (/** @type {number} */ i) => at.subarray(2 * i, 2 * i + 2);
  stroke(sheet, { colour: theme.ink, alpha: 0.4 }, (context) => {
    for (const j of mapped.neighbours) polyline(context, place(point), place(j));
  });
  stroke(sheet, { colour: theme.ink, width: 1.25 }, (context) => {
    for (const i of mapped.crossed)
      for (const arm of crossAt(at[2 * i], at[2 * i + 1], radius + 1.5)) polyline(context, ...arm);
  });
  if (images) {
    /** @type {number[]} */
    const taken = [];
    for (const i of [point, ...visible]) {
      const [x, y] = place(i);
      const covers = (/** @type {number} */ j) =>
        Math.max(Math.abs(at[2 * j] - x), Math.abs(at[2 * j + 1] - y)) < THUMBNAIL;
      if (alphas[i] < 1 || taken.findLast(covers) !== undefined) continue;
      taken.push(i);
      drawThumbnail(sheet, images, i, x, y, THUMBNAIL - 1, colourOf(i));
    }
  }
  const [x, y] = place(point);
  drawRing(sheet, { colour: theme.ink, width: 1.75 }, x, y, images ? 22 : radius + 4);
  for (const { text, x, y, half } of names.filter(({ x, y }) => shows(x, y))) {
    shade(sheet, { colour: theme.paper, alpha: 0.88 }, (context) =>
      context.roundRect(x - half, y - 8, 2 * half, 16, 8),
    );
    write(sheet, text, x, y, { align: "center", colour: theme.ink, size: TYPE });
  }
  // A few small marks would be lost among the faded ones, so they are drawn again, larger and over the names.
  const { picked = [] } = mapped;
  for (const i of radius < LIT && !images && !mapped.isGrid && picked.length <= MOST_LIT ? picked : []) {
    const [x, y] = place(i);
    drawDisc(sheet, { colour: colourOf(i) }, x, y, LIT);
    drawRing(sheet, { colour: theme.ink, width: 0.75 }, x, y, LIT);
  }
  return { places: at, pointAt: (x, y) => nearest(at, x, y, 18) };
}

/** @type {View<Mapped>} */
export const map = {
  draw: drawMap,
  isAnimated: ({ plain }) => !!plain?.isTracks,
  turns: ({ plain, count }) => plain?.values.length === 3 * count,
  summary: ({ count, clusters }) =>
    `A map of ${counted(count, "point")} in ${counted(clusters, "cluster")}. Space selects the chosen point.`,
};
