/** Draws points. Colour and shape show the cluster that was found, and a cross marks an error. */

/** @import { Picture } from "./picture.js" */
/** @import { Drawn, Look } from "./view.js" */
/** @import { Sheet } from "./surface.js" */

import { inWindow } from "./camera.js";
import { MANY, packed, withPixels } from "./pixels.js";
import { circle, polyline, shade, stroke } from "./surface.js";
import { drawThumbnail } from "./thumbnails.js";

const MOST_CROSSES = 300;

/** The corners, radius and rotation of each shape but the circle. Six shapes and ten colours tell 30 clusters apart. */
const POLYGONS = [
  [4, 1.25, 0.125],
  [3, 1.4, 0],
  [4, 1.3, 0],
  [3, 1.4, 0.5],
  [5, 1.17, 0],
];

/**
 * The corners of a cluster's shape. A circle has none.
 * @type {(cluster: number, x: number, y: number, radius: number) => number[][]}
 */
function cornersOf(cluster, x, y, radius) {
  const [corners, stretch, turn] = POLYGONS[(cluster % (POLYGONS.length + 1)) - 1] ?? [0];
  const all = [];
  for (let k = 0; k < corners; k++) {
    const angle = 2 * Math.PI * (k / corners + turn);
    all.push([x + stretch * radius * Math.sin(angle), y - stretch * radius * Math.cos(angle)]);
  }
  return all;
}

/**
 * Adds a cluster's shape to the path.
 * @type {(context: CanvasRenderingContext2D, cluster: number, x: number, y: number, radius: number) => void}
 */
export function shape(context, cluster, x, y, radius) {
  const corners = cornersOf(cluster, x, y, radius);
  if (corners.length === 0) return circle(context, x, y, radius);
  polyline(context, ...corners);
  context.closePath();
}

/**
 * Draws one point in its cluster's colour and shape.
 * @param {Sheet} sheet
 * @param {number} cluster
 * @param {ArrayLike<number>} place
 * @param {number} radius
 */
export function drawMark(sheet, cluster, place, radius, isHollow = false) {
  const [{ paper }, colour] = [sheet.theme, sheet.theme.cluster(cluster)];
  const outline = (/** @type {CanvasRenderingContext2D} */ context) =>
    shape(context, cluster, place[0], place[1], radius);
  stroke(sheet, { colour: paper, width: radius / 2.5 }, outline);
  shade(sheet, { colour: isHollow ? paper : colour }, outline);
  if (isHollow) stroke(sheet, { colour, width: radius / 3.2 }, outline);
}

/**
 * Draws points as small squares, which is the quickest way when there are many.
 * @param {Sheet} sheet
 * @param {Float64Array} places x, y of each point on the sheet
 * @param {Iterable<number>} points those to draw
 * @param {{ side: number, colourOf(i: number): string, alphaOf(i: number): number }} style
 */
export function drawDots(sheet, places, points, { side, colourOf, alphaOf }) {
  /** @type {Record<string, number>} */
  const inks = {};
  withPixels(sheet, ({ dot }) => {
    for (const i of points) {
      const colour = colourOf(i);
      inks[colour] ??= packed(colour);
      dot(places[2 * i], places[2 * i + 1], side, inks[colour], alphaOf(i));
    }
  });
}

/**
 * @param {Sheet} sheet
 * @param {Picture} picture
 * @param {Look} look
 * @param {Float64Array} places x, y of each point on the sheet
 * @param {{ radius: number, thumbnail?: number, order?: Uint32Array }} style `thumbnail` is an image's side
 * @returns {Drawn}
 */
export function drawPoints(sheet, picture, look, places, { radius, thumbnail = 0, order = picture.order }) {
  const { theme } = sheet;
  const images = thumbnail >= 9 ? picture.images : undefined;
  const reach = images ? thumbnail / 2 : radius;
  const shows = inWindow(sheet, reach + 4);
  const visible = order.filter((i) => shows(places[2 * i], places[2 * i + 1]));
  const wrong = picture.wrong.filter((i) => shows(places[2 * i], places[2 * i + 1]));
  const many = visible.length > (images ? 3 * MANY : MANY / 2);
  const colourOf = (/** @type {number} */ i) => theme.cluster(picture.colours[i]);
  if (many)
    drawDots(sheet, places, visible, { side: 1.7 * radius, colourOf, alphaOf: (i) => (picture.isLoose[i] ? 0.35 : 1) });
  // When there are too many errors to give each a cross, they get a dot in the colour of errors.
  if (many && wrong.length > MOST_CROSSES)
    drawDots(sheet, places, wrong, { side: radius, colourOf: () => theme.false, alphaOf: () => 1 });
  for (const i of many ? [] : visible) {
    const [x, y] = [places[2 * i], places[2 * i + 1]];
    if (images) drawThumbnail(sheet, images, i, x, y, thumbnail, colourOf(i));
    else drawMark(sheet, picture.colours[i], [x, y], radius, picture.isLoose[i] === 1);
  }

  const arm = Math.max(1.2, 0.55 * Math.min(reach, 6));
  /** @param {CanvasRenderingContext2D} context */
  const crosses = (context) => {
    for (const i of many && wrong.length > MOST_CROSSES ? [] : wrong) {
      const [x, y] = [places[2 * i] + 1.1 * reach, places[2 * i + 1] - 1.1 * reach];
      polyline(context, [x - arm, y - arm], [x + arm, y + arm]);
      polyline(context, [x - arm, y + arm], [x + arm, y - arm]);
    }
  };
  stroke(sheet, { colour: theme.paper, width: 1.4 * arm }, crosses);
  stroke(sheet, { colour: theme.false, width: 0.65 * arm }, crosses);

  if (look.point >= 0 && !look.small) {
    const [x, y] = places.subarray(2 * look.point);
    stroke(sheet, { colour: theme.ink, width: 1.75 }, (context) =>
      images
        ? context.rect(x - reach - 1.5, y - reach - 1.5, 2 * reach + 3, 2 * reach + 3)
        : circle(context, x, y, 1.42 * reach + 3.5),
    );
  }
  return { pointAt: (x, y) => nearest(places, x, y, reach + 14) };
}

/**
 * The points of each group that has any.
 * @param {ArrayLike<number>} groups each point's group
 * @param {Iterable<number>} points
 */
export function membersOf(groups, points) {
  /** @type {number[][]} */
  const members = [];
  for (const i of points) {
    members[groups[i]] ??= [];
    members[groups[i]].push(i);
  }
  return members.filter(Boolean);
}

/**
 * The point nearest to a position, or −1 if none is within that distance.
 * @param {Float64Array} places
 * @param {number} x
 * @param {number} y
 * @param {number} within
 */
export function nearest(places, x, y, within) {
  let [best, least] = [-1, within * within];
  for (let i = 0; 2 * i < places.length; i++) {
    const distance = (places[2 * i] - x) ** 2 + (places[2 * i + 1] - y) ** 2;
    if (distance < least) [best, least] = [i, distance];
  }
  return best;
}

/**
 * The legend's entries for the points.
 * @param {Picture} picture
 * @returns {[string, string][]}
 */
export function pointLegend({ scene, result }) {
  /** @type {[string, string][]} */
  const entries = [
    ["clusters", "cluster found"],
    [
      "loose",
      result.structure || result.outliers ? "cut off, or a likely outlier" : "cut off, so its label is a guess",
    ],
  ];
  return scene.labelled ? [...entries, ["wrong", "misclustered"]] : entries;
}
