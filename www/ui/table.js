/** Tables. */

/** @import { Child } from "./dom.js" */

import { h } from "./dom.js";

/**
 * A box that scrolls, also by keyboard. In a fitted figure it takes the room that is left.
 * @param {string} label
 * @param {Child[]} children
 */
export const scroller = (label, ...children) =>
  h("div", { class: "scroller fills", tabindex: 0, role: "region", "aria-label": label }, ...children);

/**
 * @param {Child[]} cells
 * @param {Child} [heading] stands before the cells
 * @param {Parameters<typeof h>[1]} [attributes]
 */
export const tableRow = (cells, heading, attributes) =>
  h("tr", attributes, heading && h("th", { scope: "row" }, heading), ...cells.map((cell) => h("td", {}, cell)));

/**
 * @param {Child[]} headings of the columns
 * @param {HTMLElement[]} rows
 * @param {string} [caption]
 */
export function table(headings, rows, caption) {
  const head = h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading)));
  return h("table", {}, caption && h("caption", {}, caption), h("thead", {}, head), h("tbody", {}, ...rows));
}
