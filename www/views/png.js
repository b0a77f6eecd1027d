/** Canvas views as PNG files. */

/** @import { Surface } from "./surface.js" */

import { button, h } from "../ui/dom.js";
import { downloadPng } from "../ui/download.js";
import { tools } from "../ui/figure.js";
import { theme } from "../ui/theme.js";
import { write } from "./surface.js";

const SCALE = 3;
const [MARGIN, TITLE] = [10, 22];

/** @typedef {[title: string, surface: Surface][]} Stack */

/**
 * Draws the views afresh at print resolution, one below the other, each under its title.
 * @param {string} name
 * @param {Stack} stack
 */
export function savePng(name, stack) {
  const shown = stack.filter(([, { size }]) => size.width > 0);
  const width = 2 * MARGIN + Math.max(...shown.map(([, { size }]) => size.width));
  const height = shown.reduce((sum, [, { size }]) => sum + TITLE + size.height, 2 * MARGIN);
  const whole = h("canvas", { width: SCALE * width, height: SCALE * height });
  const context = /** @type {CanvasRenderingContext2D} */ (whole.getContext("2d"));
  context.scale(SCALE, SCALE);
  let top = MARGIN;
  for (const [title, surface] of shown) {
    write({ context, width, height, theme: theme() }, title, MARGIN, top + TITLE / 2, {
      colour: theme().ink,
      size: 13,
    });
    const { size } = surface;
    context.drawImage(surface.render(h("canvas"), SCALE), MARGIN, top + TITLE, size.width, size.height);
    top += TITLE + size.height;
  }
  downloadPng(`${name}.png`, whole, { width: whole.width, height: whole.height, paper: theme().paper });
}

/**
 * @param {string} name
 * @param {() => Stack} stack
 */
export const pngButton = (name, stack) => tools(button("PNG", () => savePng(name, stack())));
