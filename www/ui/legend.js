/** The legend under a figure. */

import { fill, h } from "./dom.js";

/** @typedef {[key: string | Node, text: string][]} Entries a key is a sample, or names one in style/legend.css, or is "" */

/** @param {Entries} [entries] */
export const createLegend = (entries = []) => showLegend(h("ul", { class: "legend" }), entries);

/**
 * @param {HTMLElement} legend
 * @param {Entries} entries
 */
export function showLegend(legend, entries) {
  /** @param {string | Node} key */
  const sample = (key) => (typeof key === "string" ? key !== "" && h("span", { class: `key key-${key}` }) : key);
  return fill(legend, ...entries.map(([key, text]) => h("li", {}, sample(key), text)));
}
