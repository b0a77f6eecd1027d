/** Terms that show their meaning when they are hovered, tapped or focused. */

import { fill, h, rich } from "./dom.js";
import glossary from "./glossary.md";

/** @param {string} name of an entry in the glossary */
export const meaningOf = (name) => glossary[name] ?? `The glossary has no entry for \`${name}\` yet.`;

/**
 * @param {string} name of an entry in the glossary
 * @param {string} [shown]
 */
export const term = (name, shown = name) => h("button", { type: "button", class: "term", "data-term": name }, shown);

/**
 * A question mark that shows an explanation in the same way.
 * @param {string} subject
 * @param {string} meaning
 */
export const hint = (subject, meaning) =>
  h("button", { type: "button", class: "term hint", "data-meaning": meaning, "aria-label": `About ${subject}` }, "?");

/** The one bubble in which meanings show. It stays while it or its word is under the pointer, or until Escape. */
export function createBubble() {
  const bubble = h("div", { class: "bubble", role: "tooltip", id: "meaning", hidden: true });
  /** @type {HTMLElement | undefined} */
  let word;

  function hide() {
    word?.removeAttribute("aria-describedby");
    [word, bubble.hidden] = [undefined, true];
  }

  function place() {
    if (!word?.isConnected) return hide();
    const { left, top, bottom, width } = word.getBoundingClientRect();
    const [room, own] = [document.documentElement.clientWidth, bubble.offsetWidth];
    bubble.style.left = `${Math.max(8, Math.min(room - own - 8, left + (width - own) / 2))}px`;
    bubble.style.top = `${bottom + bubble.offsetHeight < innerHeight ? bottom : top - bubble.offsetHeight}px`;
  }

  /** @param {Event} event */
  function follow({ target, type }) {
    const found = target instanceof Element ? target.closest(".term, .bubble") : null;
    if (found === bubble) return;
    // A meaning that was opened by keyboard stays open when the pointer merely moves.
    if (!found && type === "pointerover" && word?.matches(":focus-visible")) return;
    hide();
    if (!(found instanceof HTMLElement)) return;
    word = found;
    fill(bubble, ...rich(found.dataset.meaning ?? meaningOf(found.dataset.term ?? "")));
    found.setAttribute("aria-describedby", bubble.id);
    bubble.hidden = false;
    place();
  }
  for (const type of ["pointerover", "focusin", "click"]) document.addEventListener(type, follow);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  addEventListener("scroll", place, true);
  return bubble;
}
