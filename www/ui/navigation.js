/** The row of chapters. They are too many for one row, so it shows one part of the course at a time. */

/** @import { Outline } from "../state/state.js" */

import { writeLink } from "../state/link.js";
import { defaults } from "../state/state.js";
import { button, h } from "./dom.js";

/** A link that opens a chapter as the reader left it. @param {Outline} chapter */
export const chapterLink = (chapter) =>
  h("a", { href: writeLink(defaults(chapter)), "data-chapter": chapter.name }, chapter.label);

/** The chapters of each part of the course. @param {Outline[]} chapters */
export function partsOf(chapters) {
  const firsts = [...chapters.keys()].filter((k) => chapters[k].part);
  return firsts.map((first, k) => ({ title: chapters[first].part ?? "", own: chapters.slice(first, firsts[k + 1]) }));
}

/**
 * @param {Outline[]} chapters
 * @param {() => void} showContents
 */
export function createNavigation(chapters, showContents) {
  const parts = partsOf(chapters).map(({ title, own }) => {
    const [toggle, links] = [h("button", { type: "button" }, title), own.map(chapterLink)];
    toggle.addEventListener("click", () => unfold(toggle));
    return { toggle, links, element: h("div", { role: "group", "aria-label": title }, toggle, ...links) };
  });
  const links = parts.flatMap((part) => part.links);
  const element = h(
    "nav",
    { "aria-label": "Chapters" },
    button("Contents", showContents),
    ...parts.map((own) => own.element),
  );
  /** @type {HTMLElement | undefined} */
  let marked;

  /** On a phone the row scrolls, so this brings a place into view. */
  const reveal = (here = marked) => here && element.scrollTo(here.offsetLeft - element.offsetLeft - 200, 0);
  addEventListener("resize", () => reveal());

  /** @param {HTMLElement} chosen */
  function unfold(chosen) {
    for (const { toggle } of parts) toggle.setAttribute("aria-expanded", String(toggle === chosen));
    element.scrollTo(chosen.offsetLeft - element.offsetLeft - 40, 0);
  }

  return {
    element,
    links,
    /** @param {string} name of the open chapter */
    show(name) {
      const here = links.find((link) => link.dataset.chapter === name);
      if (here === marked) return;
      marked = here;
      for (const link of links) link.setAttribute("aria-current", link === here ? "page" : "false");
      for (const part of parts) if (here && part.links.includes(here)) unfold(part.toggle);
      reveal();
    },
  };
}
