/** Draws many tiny marks by writing their pixels, which is far quicker than a call to the canvas for each. */

/** @import { Sheet } from "./surface.js" */

/** From this many marks, they are drawn as pixels. */
export const MANY = 1500;

const scratch = document.createElement("canvas");

/**
 * Turns #rrggbb, the form of all the theme's colours, into the number that a pixel holds.
 * @param {string} colour
 */
export function packed(colour) {
  const value = Number.parseInt(colour.slice(1), 16);
  return (value >> 16) | (value & 0xff00) | ((value & 0xff) << 16);
}

/**
 * Lets `draw` put squares and hairlines on a layer, which then goes on the sheet.
 * @param {Sheet} sheet
 * @param {(pen: { dot(x: number, y: number, side: number, colour: number, alpha?: number): void,
 *   line(x: number, y: number, toX: number, toY: number, colour: number, alpha: number): void }) => void} draw
 */
export function withPixels({ context }, draw) {
  const { width, height } = context.canvas;
  const { a: density, e: shiftX, f: shiftY } = context.getTransform();
  const layer = new ImageData(width, height);
  const words = new Uint32Array(layer.data.buffer);
  /** Marks that overlap add up. @type {(at: number, colour: number, level: number) => void} */
  const put = (at, colour, level) => {
    const below = words[at] >>> 24;
    words[at] = ((below + (((255 - below) * level) >> 8)) << 24) | colour;
  };
  draw({
    dot(x, y, side, colour, alpha = 1) {
      const size = Math.max(1, Math.round(side * density));
      const [left, top] = [Math.round(x * density + shiftX - size / 2), Math.round(y * density + shiftY - size / 2)];
      const right = Math.min(width, left + size);
      for (let row = Math.max(0, top); row < top + size && row < height; row++) {
        for (let column = Math.max(0, left); column < right; column++) put(row * width + column, colour, 256 * alpha);
      }
    },
    line(x, y, toX, toY, colour, alpha) {
      const [fromX, fromY, across, down] = [
        x * density + shiftX,
        y * density + shiftY,
        (toX - x) * density,
        (toY - y) * density,
      ];
      const steps = Math.max(Math.abs(across), Math.abs(down), 1);
      // The part of the line, from 0 to 1, that lies on the canvas.
      const first = Math.max(
        0,
        Math.min(-fromX / across, (width - fromX) / across),
        Math.min(-fromY / down, (height - fromY) / down),
      );
      const last = Math.min(
        1,
        Math.max(-fromX / across, (width - fromX) / across),
        Math.max(-fromY / down, (height - fromY) / down),
      );
      for (let share = first; share < last; share += 1 / steps) {
        const column = (fromX + share * across) | 0;
        const row = (fromY + share * down) | 0;
        if (column < width && row < height) put(row * width + column, colour, 256 * alpha);
      }
    },
  });
  Object.assign(scratch, { width, height }).getContext("2d")?.putImageData(layer, 0, 0);
  context.save();
  context.resetTransform();
  context.drawImage(scratch, 0, 0);
  context.restore();
}
