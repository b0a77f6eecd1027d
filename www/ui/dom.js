/** Builds elements. Text always goes in as text, so nothing that a user wrote can become markup. */

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} [attributes]
 *   a function under `onclick` and the like becomes a listener
 * @param {Child[]} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice(2), value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, ...children);
}

/**
 * Replaces an element's children.
 * @template {Element} Parent
 * @param {Parent} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return element;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {Record<string, string | boolean>} [attributes]
 */
export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, label);

/**
 * A row of buttons.
 * @param {string} name by which a link can hide them, as it hides a control
 * @param {Child[]} children
 */
export const buttons = (name, ...children) => h("div", { class: "buttons", "data-control": name }, ...children);

/** The options of a menu. @param {string[][]} choices each a value and its label */
export const options = (choices) => choices.map(([value, label]) => h("option", { value }, label));

/** @type {(element: Element, isPressed: boolean) => void} */
export const setPressed = (element, isPressed) => element.setAttribute("aria-pressed", String(isPressed));

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return fill(element, ...children);
}

/**
 * Turns the lab's own sentences into nodes. They may use `code`, **strong**, and subscripts as y_j.
 * @param {string} text
 * @returns {Child[]}
 */
export function rich(text) {
  return text.split(/(`[^`]+`|\*\*[^*]+\*\*|_[a-z0-9]|ᵀ)/).map((piece, k) => {
    if (k % 2 === 0) return piece;
    if (piece === "ᵀ") return h("sup", {}, "T");
    if (piece[0] === "_") return h("sub", {}, piece[1]);
    return piece[0] === "`" ? h("code", {}, piece.slice(1, -1)) : h("strong", {}, ...rich(piece.slice(2, -2)));
  });
}
