/** A list that may be long. It says how many more there are, and gives them on request. */

import { button, h } from "./dom.js";

const MORE = 300;

/**
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => HTMLElement} build
 * @param {number} first how many show at once
 */
export function longList(items, build, first) {
  const more = button("", () => add(MORE)[0].focus(), { class: "link" });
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
