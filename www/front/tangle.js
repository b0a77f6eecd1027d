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

/** @type {(sheet: Sheet, picture: Picture, time: number, isFound: boolean) => void} */
function draw(sheet, picture, time, isFound) {
  const { width, height, theme } = sheet;
  const grown = isFound ? eased(time / GROWING) : 0;
  const parted = isFound ? eased((time - GROWING) / PARTING) : 0;
  const turn = turning({ ...LOOK, yaw: LOOK.yaw + SWAY * Math.sin(2 * Math.PI * eased(time / SWAYING)) });
  const { centres, radius } = seats(sheet);
  const between = (/** @type {number} */ from, /** @type {number} */ to) => from + parted * (to - from);
  const unit = between(Math.min(0.48 * width, 0.5 * height), radius);
  const places = Array.from(picture.colours, (cluster, i) => {
    const [across, up, nearness] = turn(picture.scene.projected.subarray(3 * i));
    const [x, y] = centres[cluster % centres.length];
    return [between(width / 2, x) + unit * across, between(height / 2, y) - unit * up, nearness];
  });
  const { rows, columns, values } = picture.coefficients;
  for (const [k, i] of grown > 0 ? rows.entries() : []) {
    const tip = [0, 1].map((axis) => places[i][axis] + grown * (places[columns[k]][axis] - places[i][axis]));
    const alpha = Math.min(0.6, 0.1 + Math.abs(values[k]));
    drawLine(sheet, { colour: theme.cluster(picture.colours[i]), alpha, width: 1.25 }, places[i], tip);
  }
  for (const i of picture.order.slice().sort((a, b) => places[a][2] - places[b][2])) {
    const size = Math.max(3.6, unit / 34) * (1 + 0.22 * places[i][2]);
    if (grown > 0.9) drawMark(sheet, picture.colours[i], places[i], size);
    else {
      drawDisc(sheet, { colour: theme.paper }, places[i][0], places[i][1], size + 1.2);
      drawDisc(sheet, { colour: theme.muted }, places[i][0], places[i][1], size);
    }
  }
}

export function createTangle() {
  let began = 0;
  const time = () => (matchMedia("(prefers-reduced-motion: reduce)").matches ? SWAYING : performance.now() - began);
  /** @type {Surface<{ picture: Picture, isFound: boolean }>} */
  const surface = new Surface((sheet, { picture, isFound }) => draw(sheet, picture, time(), isFound));
  let request = 0;
  function play() {
    surface.draw();
    if (time() < SWAYING) request = requestAnimationFrame(play);
  }
  return {
    element: h("div", { class: "drawing" }, surface.canvas),
    /** @type {(picture: Picture, isFound: boolean, summary: string) => void} */
    show(picture, isFound, summary) {
      if (isFound !== surface.subject?.isFound) began = performance.now();
      surface.show({ picture, isFound }, summary);
      cancelAnimationFrame(request);
      request = requestAnimationFrame(play);
    },
  };
}
