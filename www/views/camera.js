/** Panning and zooming. A view draws itself larger than its canvas, and the canvas shows a window on it. */

/** @import { CameraState } from "../state/state.js" */
/** @import { Sheet } from "./surface.js" */

const MOST_ZOOM = 64;
export const RADIANS = Math.PI / 180;

/** @typedef {Pick<CameraState, "zoom" | "x" | "y">} Camera `x` and `y` are the window's centre, as shares of the whole */

/**
 * The nearest camera whose window lies within the view, rounded for a short link.
 * @param {Camera} camera
 * @returns {Camera}
 */
function bounded({ zoom, x, y }) {
  const scale = Number(Math.max(1, Math.min(MOST_ZOOM, zoom)).toPrecision(3));
  const within = (/** @type {number} */ share) =>
    Number(Math.max(0.5 / scale, Math.min(1 - 0.5 / scale, share)).toFixed(5));
  return { zoom: scale, x: within(x), y: within(y) };
}

/**
 * @param {Camera} camera
 * @param {number} across how far the picture moves, as a share of the canvas
 * @param {number} down
 */
export const panned = ({ zoom, x, y }, across, down) => bounded({ zoom, x: x - across / zoom, y: y - down / zoom });

/**
 * @param {Camera} camera
 * @param {number} factor
 * @param {number[]} [still] the position that does not move, as shares of the canvas
 */
export function zoomed({ zoom, x, y }, factor, [across, down] = [0.5, 0.5]) {
  const next = bounded({ zoom: zoom * factor, x, y }).zoom;
  const shift = 1 / zoom - 1 / next;
  return bounded({ zoom: next, x: x + (across - 0.5) * shift, y: y + (down - 0.5) * shift });
}

/**
 * The larger sheet on which a view draws.
 * @param {Sheet} sheet
 * @param {Camera} camera
 * @returns {Sheet & { window: number[] }}
 */
export function through(sheet, camera) {
  const { zoom, x, y } = bounded(camera);
  const [left, top] = [sheet.width * (x * zoom - 0.5), sheet.height * (y * zoom - 0.5)];
  sheet.context.translate(-left, -top);
  return {
    ...sheet,
    width: sheet.width * zoom,
    height: sheet.height * zoom,
    window: [left, top, left + sheet.width, top + sheet.height],
  };
}

/**
 * A test of whether a place is in the window, or within `margin` of it.
 * @param {Sheet} sheet
 * @param {number} [margin]
 * @returns {(x: number, y: number) => boolean}
 */
export function inWindow({ width, height, window: [left, top, right, bottom] = [0, 0, width, height] }, margin = 0) {
  return (x, y) => x >= left - margin && x <= right + margin && y >= top - margin && y <= bottom + margin;
}

/**
 * How points of space are seen from a direction.
 * @param {{ yaw: number, pitch: number }} look
 * @returns {(point: ArrayLike<number>) => number[]} how far a point is across, up, and towards the eye
 */
export function turning({ yaw, pitch }) {
  const [cosYaw, sinYaw] = [Math.cos(yaw * RADIANS), Math.sin(yaw * RADIANS)];
  const [cosPitch, sinPitch] = [Math.cos(pitch * RADIANS), Math.sin(pitch * RADIANS)];
  return (point) => {
    const [across, along] = [cosYaw * point[0] + sinYaw * point[1], sinYaw * point[0] - cosYaw * point[1]];
    return [across, cosPitch * point[2] - sinPitch * along, cosPitch * along + sinPitch * point[2]];
  };
}
