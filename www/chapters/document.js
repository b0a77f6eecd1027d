/** A chapter's text with its figures in their places. docs/architecture.md describes the text's format. */

import { writeLink } from "../state/link.js";
import { h } from "../ui/dom.js";

/**
 * @param {import("../ui/types.js").App} app
 * @param {import("../ui/types.js").Text} text
 * @param {Record<string, Node>} figures what stands for each `{{name}}`; one that the text leaves out is not shown
 */
export function layOut({ store }, { name, html }, figures) {
  const article = h("article", { class: name === "lab" ? name : `lesson chapter-${name}` });
  // The build made this from the chapter's own text.md.
  article.innerHTML = html;
  for (const slot of article.querySelectorAll("slot")) {
    if (!figures[slot.name]) {
      throw new Error(`The text asks for {{${slot.name}}}. This chapter has ${Object.keys(figures).join(", ")}.`);
    }
    slot.replaceWith(figures[slot.name]);
  }
  for (const link of article.querySelectorAll("a[data-settings]")) {
    link.setAttribute("href", writeLink(store.stateOf(`chapter=${name}&${link.getAttribute("data-settings")}`)));
  }
  const opening = article.querySelector(".opening");
  opening?.replaceChildren(
    h("div", {}, ...opening.querySelectorAll(":scope > :not(.formula)")),
    h("div", { class: "formulas" }, ...opening.querySelectorAll(".formula")),
  );
  return article;
}
