/** The map, on a canvas and as SVG. */

/** @import { Sheet } from "../../views/surface.js" */
/** @import { Colouring } from "./colours.js" */
/** @import { Subject } from "./types.js" */

import { inWindow } from "../../views/camera.js";
import { shape } from "../../views/marks.js";
import { MANY, packed, withPixels } from "../../views/pixels.js";
import { circle, polyline, shade, stroke, write } from "../../views/surface.js";
import { drawThumbnail } from "../../views/thumbnails.js";
import { inkOf } from "./colours.js";

const [MARGIN, THUMBNAIL, TYPE, FADED] = [22, 30, 13, 0.13];

/**
 * @typedef {object} Layout
 * @property {Subject} subject
 * @property {Colouring} colouring
 * @property {Float64Array} places in the unit square
 * @property {{ text: string, point: number, reach: number }[]} tags from the largest group down
 * @property {number[]} neighbours of the chosen point
 * @property {boolean} isGrid whether the points are pixels in their places
 */

/**
 * Each group's name, at the member nearest to its median, and the reach within which most members lie.
 * @param {Subject} subject
 * @param {Colouring} colouring
 * @param {Float64Array} places
 */
export function tagsOf({ split }, { steps, isScale, name }, places) {
  const groups = isScale ? split.labels : steps;
  /** @type {number[][]} */
  const members = [];
  for (let i = 0; i < groups.length; i++) {
    members[groups[i]] ??= [];
    members[groups[i]].push(i);
  }
  const tag = (/** @type {number[]} */ points) => {
    const [xs, ys] = [0, 1].map((axis) => Float64Array.from(points, (i) => places[2 * i + axis]));
    const [x, y] = [xs, ys].map((values) => values.toSorted()[values.length >> 1]);
    const distances = xs.map((own, k) => Math.hypot(own - x, ys[k] - y));
    const point = points[distances.indexOf(distances.reduce((a, b) => Math.min(a, b)))];
    return {
      text: name(groups[point]).slice(0, 28),
      point,
      reach: distances.toSorted()[Math.floor(0.75 * points.length)],
    };
  };
  return members
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map(tag);
}

/**
 * Where everything goes on a sheet of this size. A name that would cover another waits for a closer look.
 * @param {{ width: number, height: number }} sheet
 * @param {Layout} layout
 * @param {number} zoom
 */
function arrange({ width, height }, { places, tags, subject, isGrid }, zoom) {
  // The map's axes mean nothing, so it may stretch a little to fill the sheet.
  const side = (/** @type {number} */ own) =>
    Math.min(own, (isGrid ? 1 : 1.5) * Math.min(width, height)) - 2 * MARGIN * zoom;
  const [centre, sides] = [
    [width / 2, height / 2],
    [side(width), side(height)],
  ];
  const at = places.map((value, k) => centre[k & 1] + (value - 0.5) * sides[k & 1]);
  const spacing = Math.sqrt((sides[0] * sides[1]) / (places.length / 2));
  const radius = isGrid ? 0.56 * spacing : Math.max(1, Math.min(4.5, 0.2 * spacing));
  /** @type {{ text: string, x: number, y: number, half: number }[]} */
  const names = [];
  for (const { text, point, reach } of tags) {
    const half = 0.32 * TYPE * text.length + 4;
    // A name stands above a group that it would hide.
    const extent = reach * sides[1] + radius;
    const lift = extent < 2 * TYPE ? extent + 10 : 0;
    const [x, y] = [Math.max(half, Math.min(width - half, at[2 * point])), Math.max(9, at[2 * point + 1] - lift)];
    if (names.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > TYPE))
      names.push({ text, x, y, half });
  }
  const alphas = new Float32Array(at.length / 2).fill(subject.picked ? FADED : 1);
  for (const i of subject.picked ?? []) alphas[i] = 1;
  return { at, radius, names, alphas };
}

/**
 * @param {Sheet} sheet
 * @param {Layout} layout
 * @returns {Float64Array} where each point is
 */
export function drawMap(sheet, layout) {
  const [{ theme, context }, { subject, colouring, neighbours, isGrid }] = [sheet, layout];
  const { at, radius, names, alphas } = arrange(sheet, layout, subject.state.zoom);
  const [shows, images] = [inWindow(sheet, THUMBNAIL), subject.state.zoom >= 2 ? subject.data.images : undefined];
  /** @type {number[]} */
  const visible = [];
  for (let i = 0; i < alphas.length; i++) if (shows(at[2 * i], at[2 * i + 1])) visible.push(i);
  const ink = (/** @type {number} */ i) => inkOf(colouring, theme, colouring.steps[i]);
  if (visible.length > MANY || isGrid) {
    /** @type {number[]} */
    const inks = [];
    withPixels(sheet, ({ dot }) => {
      for (const i of visible) {
        inks[colouring.steps[i]] ??= packed(ink(i));
        dot(at[2 * i], at[2 * i + 1], 1.8 * radius, inks[colouring.steps[i]], alphas[i]);
      }
    });
  } else {
    for (const i of visible) {
      [context.fillStyle, context.globalAlpha] = [ink(i), alphas[i]];
      context.beginPath();
      shape(context, colouring.isScale ? 0 : colouring.steps[i], at[2 * i], at[2 * i + 1], radius);
      context.fill();
    }
    context.globalAlpha = 1;
  }
  const place = (/** @type {number} */ i) => at.subarray(2 * i, 2 * i + 2);
  stroke(sheet, { colour: theme.ink, alpha: 0.4 }, (context) => {
    for (const j of neighbours) polyline(context, place(subject.point), place(j));
  });
  if (images) {
    /** @type {number[]} */
    const taken = [];
    for (const i of [subject.point, ...visible]) {
      const [x, y] = place(i);
      const covers = (/** @type {number} */ j) =>
        Math.max(Math.abs(at[2 * j] - x), Math.abs(at[2 * j + 1] - y)) < THUMBNAIL;
      if (alphas[i] < 1 || taken.findLast(covers) !== undefined) continue;
      taken.push(i);
      drawThumbnail(sheet, images, i, x, y, THUMBNAIL - 1, ink(i));
    }
  }
  const [x, y] = place(subject.point);
  stroke(sheet, { colour: theme.ink, width: 1.75 }, (context) => circle(context, x, y, images ? 22 : radius + 4));
  for (const { text, x, y, half } of names.filter(({ x, y }) => shows(x, y))) {
    shade(sheet, { colour: theme.paper, alpha: 0.88 }, (context) =>
      context.roundRect(x - half, y - 8, 2 * half, 16, 8),
    );
    write(sheet, text, x, y, { align: "center", colour: theme.ink, size: TYPE });
  }
  return at;
}

/**
 * The whole map.
 * @param {Layout} layout
 * @param {Sheet["theme"]} theme
 */
export function mapSvg(layout, theme) {
  /** @type {(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]) => Element} */
  const node = (tag, attributes, ...children) => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes))
      element.setAttribute(name, String(typeof value === "number" ? Number(value.toFixed(2)) : value));
    element.append(...children);
    return element;
  };
  const [size, { colouring }] = [{ width: 800, height: 600 }, layout];
  const { at, radius, names, alphas } = arrange(size, layout, 1);
  const style = { "font-family": "sans-serif", "font-size": TYPE, "text-anchor": "middle", fill: theme.ink };
  const svg = node("svg", { viewBox: "0 0 800 600", ...style }, node("rect", { ...size, fill: theme.paper }));
  alphas.forEach((opacity, i) => {
    const fill = inkOf(colouring, theme, colouring.steps[i]);
    svg.append(node("circle", { cx: at[2 * i], cy: at[2 * i + 1], r: radius, fill, opacity }));
  });
  const halo = { stroke: theme.paper, "stroke-width": 3, "paint-order": "stroke" };
  // XML has no way to write control characters.
  for (const { text, x, y } of names) svg.append(node("text", { x, y: y + 4, ...halo }, text.replace(/\p{Cc}/gu, " ")));
  return new XMLSerializer().serializeToString(svg);
}
