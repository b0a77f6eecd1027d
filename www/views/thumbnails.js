/** Points that are images. */

/** @import { Images } from "../data/library.js" */
/** @import { Sheet } from "./surface.js" */

/** @type {WeakMap<Images, { canvas: HTMLCanvasElement, across: number }>} */
const atlases = new WeakMap();

/**
 * All images on one canvas, in grey from the least value to the greatest.
 * @param {Images} images
 */
function buildAtlas({ width, height, values, dark }) {
  const count = values.length / (width * height);
  const across = Math.ceil(Math.sqrt(count));
  const pixels = new ImageData(across * width, Math.ceil(count / across) * height);
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) [least, most] = [Math.min(least, value), Math.max(most, value)];
  for (let at = 0; at < values.length; at++) {
    const [i, pixel] = [Math.floor(at / (width * height)), at % (width * height)];
    const x = (i % across) * width + (pixel % width);
    const y = Math.floor(i / across) * height + Math.floor(pixel / width);
    const level = (255 * (values[at] - least)) / (most - least || 1);
    const offset = 4 * (y * pixels.width + x);
    pixels.data.fill(dark ? 255 - level : level, offset, offset + 3);
    pixels.data[offset + 3] = 255;
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: pixels.width, height: pixels.height });
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return { canvas, across };
}

/**
 * Draws image `i` around a place, in a frame of its cluster's colour.
 * @param {Sheet} sheet
 * @param {Images} images
 * @param {number} i
 * @param {number} x
 * @param {number} y
 * @param {number} side
 * @param {string} colour
 */
export function drawThumbnail({ context }, images, i, x, y, side, colour) {
  const atlas = atlases.get(images) ?? buildAtlas(images);
  atlases.set(images, atlas);
  const { width, height } = images;
  const frame = Math.min(2.5, Math.max(1.25, side / 14));
  const scale = (side - 2 * frame) / Math.max(width, height);
  const [left, top] = [x - (scale * width) / 2, y - (scale * height) / 2];
  context.fillStyle = colour;
  context.fillRect(left - frame, top - frame, scale * width + 2 * frame, scale * height + 2 * frame);
  const [column, row] = [i % atlas.across, Math.floor(i / atlas.across)];
  context.drawImage(
    atlas.canvas,
    column * width,
    row * height,
    width,
    height,
    left,
    top,
    scale * width,
    scale * height,
  );
}
