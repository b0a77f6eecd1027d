/** A list that may be long. It says how many more there are, and gives them on request. */

import { button, h } from "./dom.js";

const MORE = 300;

/**
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => HTMLElement} build
 * @param {number} first how many show at once
 * @param {() => void} [onMore]
 */
export function longList(items, build, first, onMore) {
  function extend() {
    const [next] = add(MORE);
    (next.querySelector("button") ?? next).focus();
    onMore?.();
  }
  const more = button("", extend, { class: "link" });
  const element = h("div", { class: "members" }, more);
  /** @param {number} count */
  function add(count) {
    const shown = element.childElementCount - 1;
    const added = items.slice(shown, shown + count).map(build);
    more.before(...added);
    const left = items.length - shown - added.length;
    Object.assign(more, { textContent: `${left.toLocaleString("en")} more`, hidden: left === 0 });
    return added;
  }
  add(first);
  return element;
}
