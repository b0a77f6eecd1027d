/** What surrounds every chapter: the header, the side bar of controls, and the notices. */

/** @import { App, Chapter, Page } from "../chapters/types.js" */
/** @import { State } from "../state/fields.js" */

import { acceptDrops } from "../data/import.js";
import { defaults, FIELDS } from "../state/fields.js";
import { readLink, VERSION, writeLink } from "../state/link.js";
import { copy, offerText } from "./dialog.js";
import { button, fill, h } from "./dom.js";

/** @param {App} app */
export function createFrame(app) {
  /** @type {Page | undefined} */
  let current;
  const settings = h("div", { class: "settings-body" });
  const main = h("main");

  async function copyLink() {
    const link = location.href.split("#")[0] + writeLink(app.store.state);
    if (await copy(link)) app.notices.tell("The link is copied.", { brief: true });
    else offerText("Link to this view", link);
  }

  const brand = h("span", { class: "brand" }, h("span", { class: "logo" }), "Subspace Lab");
  const links = Object.entries(FIELDS.chapter.choices ?? {}).map(([chapter, name]) =>
    h("a", { href: `#v=${VERSION}&chapter=${chapter}`, "data-chapter": chapter }, name),
  );
  const reset = button("Reset", () => app.store.set(defaults({ ...app.store.state, data: "synthetic" })));
  const actions = h("div", { class: "actions" }, reset, button("Copy link", copyLink));
  const dock = button("Settings", () => dock.setAttribute("aria-expanded", String(side.classList.toggle("open"))), {
    "aria-expanded": "false",
  });
  const side = h("aside", { class: "settings", "aria-label": "Settings" }, dock, settings);
  fill(
    document.body,
    h("header", { class: "top" }, brand, h("nav", { "aria-label": "Chapters" }, ...links), actions),
    h("div", { class: "columns" }, main, side),
    app.notices.element,
  );
  acceptDrops(app);
  // Links within the lab go through the store, which works even where the host blocks the history.
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href^='#']") : null;
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    app.store.set(readLink(link.getAttribute("href") ?? "").state, { step: true });
    scrollTo(0, 0);
  });

  return {
    /**
     * @param {Chapter} chapter
     * @param {Page} page
     */
    open(chapter, page) {
      current = page;
      document.title = `${chapter.title} · Subspace Lab`;
      fill(main, page.element);
      scrollTo(0, 0);
      fill(settings, ...page.controls.map((control) => control.element));
    },

    /** @param {State} state */
    show(state) {
      for (const link of links) link.ariaCurrent = link.dataset.chapter === state.chapter ? "page" : null;
      for (const control of current?.controls ?? []) control.show(state);
    },
  };
}
