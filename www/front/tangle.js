/** Points in space that turn slowly. Once their clusters are found, links grow between them, and the clusters part. */

/** @import { Picture } from "../views/picture.js" */
/** @import { Sheet } from "../views/surface.js" */

import { h } from "../ui/dom.js";
import { turning } from "../views/camera.js";
import { drawMark } from "../views/marks.js";
import { drawDisc, drawLine, Surface } from "../views/surface.js";

/** In milliseconds: the links' growth, and then the parting. */
const [GROWING, PARTING] = [1500, 1500];
/** The view sways by so many degrees to each side, once in so many milliseconds, and then rests. */
const [SWAY, SWAYING] = [28, 5000];
const LOOK = { yaw: 42, pitch: 24 };

/** From 0 to 1, with a gentle start and end. @param {number} share */
const eased = (share) => (1 - Math.cos(Math.PI * Math.max(0, Math.min(1, share)))) / 2;

/** Where each cluster goes, and the radius that it has there: in a row, or on a narrow sheet in a triangle. @param {Sheet} sheet */
function seats({ width, height }) {
  if (width > 1.5 * height) {
    const centres = [0.5, 0.17, 0.83].map((share) => [share * width, height / 2]);
    return { centres, radius: Math.min(0.2 * width, 0.5 * height) };
  }
  const centres = [
    [0.5 * width, 0.8 * height],
    [0.26 * width, 0.3 * height],
    [0.74 * width, 0.3 * height],
  ];
  return { centres, radius: Math.min(0.36 * width, 0.28 * height) };
}

/** @type {(sheet: Sheet, points: number[], found: Picture | undefined, time: number) => void} */
function draw(sheet, points, found, time) {
  const { width, height, theme } = sheet;
  const grown = found ? eased(time / GROWING) : 0;
  const parted = found ? eased((time - GROWING) / PARTING) : 0;
  const turn = turning({ ...LOOK, yaw: LOOK.yaw + SWAY * Math.sin(2 * Math.PI * eased(time / SWAYING)) });
  const { centres, radius } = seats(sheet);
  const between = (/** @type {number} */ from, /** @type {number} */ to) => from + parted * (to - from);
  const unit = between(Math.min(0.48 * width, 0.5 * height), radius);
  const colours = found?.colours ?? Array(points.length / 3).fill(0);
  const places = Array.from(colours, (cluster, i) => {
    const [across, up, nearness] = turn(points.slice(3 * i, 3 * i + 3));
    const [x, y] = centres[cluster % centres.length];
    return [between(width / 2, x) + unit * across, between(height / 2, y) - unit * up, nearness];
  });
  const { rows, columns, values } = found?.coefficients ?? { rows: [], columns: [], values: [] };
  for (const [k, i] of grown > 0 ? rows.entries() : []) {
    const tip = [0, 1].map((axis) => places[i][axis] + grown * (places[columns[k]][axis] - places[i][axis]));
    const alpha = Math.min(0.6, 0.1 + Math.abs(values[k]));
    drawLine(sheet, { colour: theme.cluster(colours[i]), alpha, width: 1.25 }, places[i], tip);
  }
  for (const i of [...places.keys()].sort((a, b) => places[a][2] - places[b][2])) {
    const size = Math.max(3.6, unit / 34) * (1 + 0.22 * places[i][2]);
    if (grown > 0.9) drawMark(sheet, colours[i], places[i], size);
    else {
      drawDisc(sheet, { colour: theme.paper }, places[i][0], places[i][1], size + 1.2);
      drawDisc(sheet, { colour: theme.muted }, places[i][0], places[i][1], size);
    }
  }
}

/** @param {number[]} points three coordinates for each */
export function createTangle(points) {
  let began = 0;
  const time = () => (matchMedia("(prefers-reduced-motion: reduce)").matches ? SWAYING : performance.now() - began);
  /** @type {Surface<{ found?: Picture }>} */
  const surface = new Surface((sheet, { found }) => draw(sheet, points, found, time()));
  let request = 0;
  function play() {
    surface.draw();
    if (time() < SWAYING) request = requestAnimationFrame(play);
  }
  return {
    element: h("div", { class: "drawing" }, surface.canvas),
    /** @type {(found: Picture | undefined, summary: string) => void} */
    show(found, summary) {
      if (!surface.subject || found !== surface.subject.found) began = performance.now();
      surface.show({ found }, summary);
      cancelAnimationFrame(request);
      request = requestAnimationFrame(play);
    },
  };
}
