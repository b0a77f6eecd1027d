/** What surrounds every chapter: the header, the side bar of controls, and the notices. */

/** @import { App, Chapter, Control, Page } from "./types.js" */
/** @import { State } from "../state/fields.js" */

import { defaults, FIELDS } from "../state/fields.js";
import { readLink, VERSION } from "../state/link.js";
import { copyable } from "./dialog.js";
import { button, fill, h } from "./dom.js";
import { chooseTheme } from "./theme.js";

/**
 * @param {App} app
 * @param {[label: string, run: () => Promise<void>][]} offers the buttons of the header
 * @param {Control} footer
 */
export function createFrame(app, offers, footer) {
  /** @type {Page | undefined} */
  let current;
  /** @type {HTMLElement | undefined} */
  let marked;
  const [main, groups] = [h("main"), h("div", { class: "groups" })];
  const command = copyable("Command line", "");
  const links = Object.entries(FIELDS.chapter.choices ?? {}).map(([chapter, name]) =>
    h("a", { href: `#v=${VERSION}&chapter=${chapter}`, "data-chapter": chapter }, name),
  );

  /**
   * Goes to another state, and keeps the way in which the lab is shown.
   * @param {State} state
   */
  function go(state) {
    const { embed, hide, theme } = app.store.state;
    app.store.set({ ...state, embed, hide, theme }, { step: true });
  }

  const actions = [
    button("Reset", () => go(defaults({ ...app.store.state, data: "synthetic" }))),
    ...offers.map(([label, run]) =>
      button(label, () => run().catch((error) => app.notices.tell(error.message, { error: true }))),
    ),
  ];
  const dock = button("Settings", () => dock.setAttribute("aria-expanded", String(side.classList.toggle("open"))), {
    "aria-expanded": "false",
  });
  const reproduce = h("details", { class: "command" }, h("summary", {}, "Command line"), command.element);
  const side = h(
    "aside",
    { class: "settings", "aria-label": "Settings" },
    dock,
    h("div", { class: "settings-body" }, groups, reproduce),
  );
  const brand = h("span", { class: "brand" }, h("span", { class: "logo" }), "Subspace Lab");
  fill(
    document.body,
    h(
      "header",
      { class: "top" },
      brand,
      h("nav", { "aria-label": "Chapters" }, ...links),
      h("div", { class: "actions" }, ...actions),
    ),
    h("div", { class: "columns" }, main, side),
    footer.element,
    app.notices.element,
  );

  // Links within the lab go through the store, which works even where the host blocks the history.
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href^='#']") : null;
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(readLink(link.getAttribute("href") ?? "").state);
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
      fill(groups, ...page.controls.map((control) => control.element));
      scrollTo(0, 0);
    },

    /** @param {State} state */
    show(state) {
      document.documentElement.toggleAttribute("data-embed", state.embed);
      chooseTheme(state.theme);
      for (const link of links)
        link.setAttribute("aria-current", link.dataset.chapter === state.chapter ? "page" : "false");
      // On a phone the row of chapters scrolls.
      const here = links.find((link) => link.dataset.chapter === state.chapter);
      if (here !== marked) here?.parentElement?.scrollTo(here.offsetLeft - 120, 0);
      marked = here;
      for (const control of current?.controls ?? []) control.show(state);
      footer.show(state);
    },

    /** @param {string} text */
    showCommand(text) {
      command.area.value = text;
    },
  };
}
