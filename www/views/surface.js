/** A canvas that stays sharp and current through resizing, zooming and changes of theme. */

/** @import { Theme } from "../ui/theme.js" */

import { h } from "../ui/dom.js";
import { magnification, theme, watch } from "../ui/theme.js";

/**
 * What a view draws on. Its units are CSS pixels at the usual size of type. If only a part of it is in sight, `window`
 * gives the left, top, right and bottom of that part.
 * @typedef {{ context: CanvasRenderingContext2D, width: number, height: number, theme: Theme, window?: number[] }} Sheet
 */

/** @typedef {{ colour: string, width?: number, dash?: number[], alpha?: number }} Style */

/** @template [Subject=any] what it draws */
export class Surface {
  canvas = h("canvas", { role: "img", "aria-label": "No result yet." });
  /** In the units of the sheet. */
  size = { width: 0, height: 0 };
  /** @type {Subject | undefined} */
  subject;
  #scale = 1;
  #paint;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /** @param {(sheet: Sheet, subject: Subject) => unknown} paint */
  constructor(paint) {
    this.#paint = paint;
    watch(this.canvas, () => {
      const [{ clientWidth, clientHeight }, scale] = [this.canvas, magnification()];
      [this.size, this.#scale] = [{ width: clientWidth / scale, height: clientHeight / scale }, scale];
      this.draw();
    });
  }

  /**
   * Draws once the caller has finished. Text on a canvas forces a layout, which should follow all changes to the page.
   * @param {Subject} subject
   * @param {string} summary what the picture shows, for those who cannot see it
   * @param {boolean} [isSlow] lets the browser handle input first
   */
  show(subject, summary, isSlow) {
    this.subject = subject;
    this.canvas.setAttribute("aria-label", summary);
    this.canvas.classList.remove("old");
    clearTimeout(this.#timer);
    if (isSlow) this.#timer = setTimeout(() => this.draw());
    else queueMicrotask(() => this.draw());
  }

  /**
   * Where a pointer is on the sheet.
   * @param {MouseEvent} event
   * @returns {[number, number]}
   */
  placeOf({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [(clientX - left) / this.#scale, (clientY - top) / this.#scale];
  }

  draw() {
    this.render(this.canvas, devicePixelRatio * this.#scale);
  }

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number} density pixels for each unit of the sheet
   */
  render(canvas, density) {
    const { width, height } = this.size;
    const context = canvas.getContext("2d");
    if (!context || !this.subject || width === 0 || height === 0) return canvas;
    Object.assign(canvas, { width: Math.round(width * density), height: Math.round(height * density) });
    context.scale(canvas.width / width, canvas.height / height);
    context.lineJoin = "round";
    this.#paint({ context, width, height, theme: theme() }, this.subject);
    return canvas;
  }
}

/**
 * @param {Sheet} sheet
 * @param {string} text
 * @param {number} x
 * @param {number} y the middle of the line
 * @param {{ align?: CanvasTextAlign, colour?: string, size?: number, halo?: boolean }} [style]
 */
export function write({ context, theme }, text, x, y, { align = "left", colour = theme.muted, size = 11, halo } = {}) {
  context.save();
  Object.assign(context, {
    font: `${size}px ${theme.font}`,
    textAlign: align,
    textBaseline: "middle",
    fillStyle: colour,
  });
  Object.assign(context, { strokeStyle: theme.paper, lineWidth: 3 });
  if (halo) context.strokeText(text, x, y);
  context.fillText(text, x, y);
  context.restore();
}

/**
 * Strokes the path that `trace` makes. This and `shade` run thousands of times a frame, so they reset only the opacity and
 * the dashes, which is quicker than saving and restoring the canvas's whole state.
 * @param {Sheet} sheet
 * @param {Style} style
 * @param {(context: CanvasRenderingContext2D) => void} trace
 */
export function stroke({ context }, { colour, width = 1, dash = [], alpha = 1 }, trace) {
  context.strokeStyle = colour;
  context.lineWidth = width;
  context.globalAlpha = alpha;
  if (dash.length > 0) context.setLineDash(dash);
  context.beginPath();
  trace(context);
  context.stroke();
  if (dash.length > 0) context.setLineDash([]);
  context.globalAlpha = 1;
}

/**
 * Fills the path that `trace` makes.
 * @param {Sheet} sheet
 * @param {Style} style
 * @param {(context: CanvasRenderingContext2D) => void} trace
 */
export function shade({ context }, { colour, alpha = 1 }, trace) {
  context.fillStyle = colour;
  context.globalAlpha = alpha;
  context.beginPath();
  trace(context);
  context.fill();
  context.globalAlpha = 1;
}

/**
 * Adds a line through the points to the path.
 * @param {CanvasRenderingContext2D} context
 * @param {ArrayLike<number>[]} points
 */
export function polyline(context, ...points) {
  for (const [k, point] of points.entries()) context[k === 0 ? "moveTo" : "lineTo"](point[0], point[1]);
}

/**
 * Adds a circle to the path.
 * @param {CanvasRenderingContext2D} context
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
export function circle(context, x, y, radius) {
  context.moveTo(x + radius, y);
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

/** @type {(sheet: Sheet, style: Style, ...points: ArrayLike<number>[]) => void} */
export const drawLine = (sheet, style, ...points) => stroke(sheet, style, (context) => polyline(context, ...points));

/** @type {(sheet: Sheet, style: Style, x: number, y: number, radius: number) => void} */
export const drawRing = (sheet, style, ...where) => stroke(sheet, style, (context) => circle(context, ...where));

/** @type {typeof drawRing} */
export const drawDisc = (sheet, style, ...where) => shade(sheet, style, (context) => circle(context, ...where));

/** @type {(sheet: Sheet, style: Style, left: number, top: number, width: number, height: number) => void} */
export const drawBox = (sheet, style, ...where) => shade(sheet, style, (context) => context.rect(...where));
