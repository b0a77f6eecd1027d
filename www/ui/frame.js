/** What surrounds every chapter: the header, the side bar of controls, and the notices. */

/** @import { App, Contents, Text } from "./types.js" */
/** @import { Outline, State } from "../state/state.js" */

import { defaults, fileFields, takesFile } from "../state/state.js";
import { copyable } from "./dialog.js";
import { button, fill, h } from "./dom.js";
import { createFit } from "./fit.js";
import { createNavigation } from "./navigation.js";
import { createQuestion } from "./question.js";
import { createBubble } from "./terms.js";
import { chooseTheme } from "./theme.js";

const PAPER =
  "Jwo-Yuh Wu, Liang-Chi Huang, Ming-Hsun Yang and Chun-Hung Liu, “Sparse Subspace Clustering via Two-Step Reweighted " +
  "L1-Minimization: Algorithm and Provable Neighbor Recovery Rates”, IEEE Transactions on Information Theory 67 (2), " +
  "1216–1263, 2021.";

/**
 * @param {App} app
 * @param {{ fullLink: HTMLElement, embed(figure: string): Promise<void> }
 *   & Record<"copyLink" | "save" | "showCode" | "showContents", () => Promise<void>>} ways to go elsewhere
 */
export function createFrame(app, ways) {
  /** @type {(run: () => unknown) => () => unknown} */
  const tried = (run) => () => app.notices.attempt(run);
  const [main, groups] = [h("main"), h("div", { class: "groups" })];
  const command = copyable("Command line", "");
  const navigation = createNavigation(app.chapters, tried(ways.showContents));
  const { links } = navigation;

  /**
   * Goes to another state. An embed stays an embed, with its controls hidden, and the theme stays too.
   * @param {State} state
   */
  function go(state) {
    const before = app.store.state;
    const { embed, fit, hide, theme, answers } = before;
    app.store.set({ ...state, embed, fit, hide: embed ? hide : "", theme, answers }, { step: true });
    if (app.store.state === before && document.documentElement.dataset.state === "error") app.refresh();
  }

  /** @type {Map<Outline, State>} each chapter as the reader left it */
  const left = new Map();

  /**
   * Goes to a chapter as it was left. If it can use the user's file, the file comes along.
   * @param {Outline} chapter
   */
  async function turnTo(chapter) {
    const { state } = app.store;
    const file = app.library.fileOf(state);
    const isWanted = file && takesFile(chapter, file);
    const known = chapter === state.chapter ? state : left.get(chapter);
    if (!isWanted || (known && app.library.fileOf(known) === file))
      go({ ...(known ?? defaults(chapter)), exercise: 0 });
    else {
      const { normalize, affine, pca } = state;
      const preparation = chapter.takes === "any" && state.chapter.takes === "any" && { normalize, affine, pca };
      go(await app.receive(file, { ...defaults(chapter, state.data), ...preparation, ...fileFields(state) }));
    }
  }

  const turns = h("nav", { class: "turns", "aria-label": "Previous and next chapter" });
  const side = h("aside", { class: "settings", "aria-label": "Settings" });
  const embed = (/** @type {string} */ figure) => app.notices.attempt(() => ways.embed(figure));
  const fit = createFit(app, side, { fullLink: ways.fullLink, showCode: tried(ways.showCode), embed });
  const question = createQuestion(app, fit.inView);
  const actions = [
    button("Reset", () => {
      const { chapter, question, task } = app.store.state;
      go({ ...defaults(chapter), question, task });
    }),
    button("Copy link", tried(ways.copyLink)),
    button("Embed", () => embed(fit.inView())),
    button("Save as HTML", tried(ways.save)),
  ];
  const reproduce = h("details", { class: "command" }, h("summary", {}, "Command line"), command.element);
  fill(side, fit.dock, h("div", { class: "settings-body" }, groups, fit.tasks, reproduce));
  const brand = h("a", { class: "brand", href: "#v=1&chapter=front" }, h("span", { class: "logo" }), "Subspace Lab");
  fill(
    document.body,
    h("header", { class: "top" }, brand, navigation.element, h("div", { class: "actions" }, ...actions)),
    h("div", { class: "columns" }, main, side),
    fit.bar,
    createBubble(),
    app.notices.element,
  );

  // Links within the lab go through the store, which works even where the host blocks the history.
  document.addEventListener("click", (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[href^='#']") : null;
    if (!link || link.hasAttribute("target") || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const state = app.store.stateOf(link.getAttribute("href") ?? "");
    if (link.matches("[data-chapter], [rel]")) turnTo(state.chapter);
    else go(state);
    if (!link.closest(".tries")) scrollTo(0, 0);
  });

  return {
    /**
     * @param {Text} text
     * @param {HTMLElement} article
     * @param {Contents} contents
     */
    open(text, article, contents) {
      document.title = `${text.title} · Subspace Lab`;
      document.documentElement.dataset.page = text.name;
      const here = links.findIndex((link) => link.dataset.chapter === text.name);
      /** @type {(link: HTMLAnchorElement | undefined, rel: string, lead: string) => HTMLElement | undefined} */
      const turn = (link, rel, lead) =>
        link && h("a", { rel, href: link.hash, class: "card" }, h("span", { class: "note" }, lead), " ", link.text);
      fill(turns, turn(links[here - 1], "prev", "‹ Previous"), turn(links[here + 1], "next", "Next ›"));
      turns.hidden = here < 0;
      fill(main, question.element, article, turns, h("p", { class: "note citation" }, `The paper: ${PAPER}`));
      fill(groups, ...(contents.controls ?? []));
      fit.open(text, contents);
      scrollTo(0, 0);
    },

    /** @param {State} state */
    show(state) {
      document.documentElement.toggleAttribute("data-embed", state.embed);
      chooseTheme(state.theme);
      left.set(state.chapter, state);
      navigation.show(state.chapter.name);
      fit.show();
      question.show();
    },

    showQuestion: question.show,
    inView: fit.inView,

    /** To be called after each result, which can add or remove a figure or a control. */
    refit: fit.show,

    /** @param {string} text */
    showCommand(text) {
      command.area.value = text;
    },
  };
}
