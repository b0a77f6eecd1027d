/** Points that are images. */

/** @import { Images } from "../sources/types.js" */
/** @import { Sheet } from "./surface.js" */

/** @type {WeakMap<Images, { canvas: HTMLCanvasElement, across: number }>} */
const atlases = new WeakMap();

/** @param {Images} images */
function rangeOf(images) {
  if (images.range) return images.range;
  images.range = [Infinity, -Infinity];
  for (let k = 0, { values, range } = images; k < values.length; k++) {
    if (values[k] < range[0]) range[0] = values[k];
    if (values[k] > range[1]) range[1] = values[k];
  }
  return images.range;
}

/**
 * Other values, shown in the same shape and greys.
 * @param {Images} images
 * @param {Float64Array} values
 * @returns {Images}
 */
export const likeImages = (images, values) => ({ ...images, range: rangeOf(images), values, colours: null });

/**
 * All images on one canvas, in their colours, or else in grey from the least value to the greatest.
 * @param {Images} images
 */
function buildAtlas(images) {
  const { width, height, values, dark, columnMajor, colours } = images;
  const count = values.length / (width * height);
  const across = Math.ceil(Math.sqrt(count));
  const pixels = new ImageData(across * width, Math.ceil(count / across) * height);
  const [least, most] = rangeOf(images);
  const words = new Uint32Array(pixels.data.buffer);
  const [stepAcross, stepDown] = columnMajor ? [height, 1] : [1, width];
  for (let i = 0; i < count; i++) {
    const corner = Math.floor(i / across) * height * pixels.width + (i % across) * width;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const at = i * width * height + x * stepAcross + y * stepDown;
        const value = values[at];
        const level = Math.max(0, Math.min(255, (255 * (value - least)) / (most - least || 1))) | 0;
        words[corner + y * pixels.width + x] = 0xff000000 | (0x010101 * (dark ? 255 - level : level));
        if (colours) pixels.data.set(colours.subarray(3 * at, 3 * at + 3), 4 * (corner + y * pixels.width + x));
      }
    }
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
