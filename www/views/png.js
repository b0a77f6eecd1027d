/** Canvas views as PNG files. */

/** @import { Surface } from "./surface.js" */

import { button, h } from "../ui/dom.js";
import { downloadPng } from "../ui/download.js";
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
  const shown = stack.filter(([, { canvas }]) => canvas.clientWidth > 0);
  const width = 2 * MARGIN + Math.max(...shown.map(([, { canvas }]) => canvas.clientWidth));
  const height = shown.reduce((sum, [, { canvas }]) => sum + TITLE + canvas.clientHeight, 2 * MARGIN);
  const whole = h("canvas", { width: SCALE * width, height: SCALE * height });
  const context = /** @type {CanvasRenderingContext2D} */ (whole.getContext("2d"));
  context.scale(SCALE, SCALE);
  let top = MARGIN;
  for (const [title, surface] of shown) {
    write({ context, width, height, theme: theme() }, title, MARGIN, top + TITLE / 2, {
      colour: theme().ink,
      size: 13,
    });
    const { clientWidth, clientHeight } = surface.canvas;
    context.drawImage(surface.render(h("canvas"), SCALE), MARGIN, top + TITLE, clientWidth, clientHeight);
    top += TITLE + clientHeight;
  }
  downloadPng(`${name}.png`, whole, { width: whole.width, height: whole.height, paper: theme().paper });
}

/**
 * @param {string} name
 * @param {() => Stack} stack
 */
export const pngButton = (name, stack) =>
  h(
    "div",
    { class: "tools", "data-control": "export" },
    button("PNG", () => savePng(name, stack())),
  );
