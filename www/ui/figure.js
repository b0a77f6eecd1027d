/** Builds a figure from its declaration. style/layout.css places it in a page, a frame or the full screen. */

/** @import { State } from "../state/state.js" */
/** @import { Offer } from "./controls.js" */
/** @import { Child } from "./dom.js" */
/** @import { App, Compute, Facts, Figure } from "./types.js" */

import { controlsOf } from "./controls.js";
import { fill, h, rich } from "./dom.js";

/** The room for panels in the narrowest frame, of 360 pixels, in rem. */
const NARROWEST = 21;

/**
 * The size of each of a figure's drawings, in rem. In a frame they take whatever room there is.
 * @typedef {object} Size
 * @property {[width: number, height: number]} smallest panels too wide to share a phone's frame are stacked there
 * @property {number} [tallest] on a page, drawings grow with the window up to this height
 * @property {number} [reserve] the height of the window to leave for other things, which is otherwise 58% of it
 * @property {number} [onPhone] the height on a phone's page, if it differs
 */

/**
 * What every kind of figure declares.
 * @template {State} Own
 * @template Value
 * @typedef {object} Basics
 * @property {string} name in links, and in the chapter's text
 * @property {string} title a few words for menus
 * @property {Compute<Own, Value>} data
 * @property {Offer<Own>[]} [controls] its own, which stand under the panels
 * @property {(keyof Own & string)[]} [leading] the side bar's controls that matter most to it, in that order
 * @property {(value: Value, state: Own) => string} [caption] may use the markup of `rich`
 * @property {(value: Value, state: Own) => Facts} [facts]
 */

/**
 * @template {State} Own
 * @template Value
 * @typedef {object} Drawing
 * @property {Size} size
 * @property {HTMLElement[]} panels side by side. The figure is a card, unless they are cards themselves.
 * @property {(value: Value, state: Own, caption: string) => unknown} draw gets the caption as plain text
 * @property {HTMLElement} [header] stands above the panels
 * @property {HTMLElement} [legend] stands below them
 * @property {string} [kind] a class for the style sheet
 */

/** Sentences that are written from a figure's values. */
export function createCaption() {
  const element = h("p", { class: "caption result" });
  return {
    element,
    /** @param {string} text @returns {string} the text without its markup */
    show(text) {
      fill(element, ...rich(text)).classList.remove("old");
      return element.textContent ?? "";
    },
  };
}

/** @param {Child[]} children */
export const header = (...children) => h("header", {}, ...children);

/** A figure's buttons for exporting. @param {Child[]} buttons */
export const tools = (...buttons) => h("div", { class: "tools on-request", "data-control": "export" }, ...buttons);

/** A panel with a title above it. @type {(title: string, ...content: Child[]) => HTMLElement} */
export const titled = (title, ...content) => h("div", {}, h("h3", {}, title), ...content);

/** A panel that is a card, and starts with a `header`. @param {Child[]} content */
export const card = (...content) => h("section", { class: "card stage" }, ...content);

/** @param {Size} size */
function pageHeight({ smallest: [, least], tallest = least, reserve }) {
  const wanted = reserve === undefined ? "42vh" : `var(--screen) - var(--taken, 0rem) - ${reserve}rem`;
  return `clamp(${least}rem, ${wanted}, ${tallest}rem)`;
}

/**
 * @template {State} Own
 * @template Value
 * @param {App<Own>} app
 * @param {Basics<Own, Value> & Drawing<Own, Value>} declared
 * @returns {Figure}
 */
export function createFigure(app, declared) {
  const { name, size, panels, header, controls } = declared;
  const [width] = size.smallest;
  const hasCards = panels.some((panel) => panel.matches(".card"));
  const kind = declared.kind ?? (header ? "stage" : "plate");
  const caption = createCaption();
  const element = h(
    "section",
    { class: `figure ${hasCards ? "of-cards" : `card ${kind}`}`, "data-figure": name, "aria-label": declared.title },
    header,
    h("div", { class: panels.length * width > NARROWEST ? "panels stacking" : "panels" }, ...panels),
    declared.legend,
    controls && h("div", { class: "own-controls" }, ...controlsOf(app, controls)),
    declared.caption && caption.element,
  );
  element.style.setProperty("--height", pageHeight(size));
  if (size.onPhone) element.style.setProperty("--phone-height", `${size.onPhone}rem`);
  return {
    ...declared,
    element,
    width,
    show: (value, state) => declared.draw(value, state, caption.show(declared.caption?.(value, state) ?? "")),
  };
}

/**
 * A caption that several figures share. It stays in sight when one of them is shown alone.
 * @template {State} Own
 * @template Value
 * @param {{ name: string, about: string[], data: Compute<Own, Value>, caption(value: Value, state: Own): string }} declared
 * @returns {import("./types.js").Part}
 */
export function sharedCaption({ name, about, data, caption }) {
  const { element, show } = createCaption();
  element.dataset.about = about.join(" ");
  return { name, data, element, show: (value, state) => void show(caption(value, state)) };
}
