/** Opens a chapter: puts its figures into its text, and updates them. docs/chapters.md describes the text's format. */

/** @import { Data } from "../sources/types.js" */
/** @import { State } from "../state/state.js" */
/** @import { App, Chapter, Contents, Facts, Figure, Part, Text } from "../ui/types.js" */

import { writeLink } from "../state/link.js";
import { h } from "../ui/dom.js";
import { addExercises } from "./exercises.js";

/** Figures side by side. Two share the width in proportion to their smallest widths. @param {Figure[]} figures */
function row(figures) {
  const element = h("div", { class: figures.length > 2 ? "trio" : "pair" }, ...figures.map(({ element }) => element));
  element.style.setProperty("--columns", figures.map(({ width }) => `minmax(0, ${width}fr)`).join(" "));
  return element;
}

/** @type {(app: App, text: Text, contents: Contents) => HTMLElement} */
function layOut({ store }, { name, html }, { controls, figures, phrases = [], kind }) {
  // Without a side bar, a chapter reads as an essay in one column.
  const article = h("article", { class: `chapter-${name} ${kind ?? (controls ? "lesson" : "lesson essay")}` });
  // The build made this HTML from the chapter's own text.md, so it is safe.
  article.innerHTML = html;
  /** @type {<Found extends { name: string }>(parts: Found[], name: string) => Found} */
  function find(parts, name) {
    const found = parts.find((part) => part.name === name);
    if (found) return found;
    throw new Error(`The text asks for {{${name}}}. This chapter has ${parts.map((part) => part.name).join(", ")}.`);
  }
  for (const slot of article.querySelectorAll("slot")) {
    const names = slot.name.split(" ");
    slot.replaceWith(
      names.length > 1
        ? row(names.map((name) => find(figures, name)))
        : find([...figures, ...phrases], slot.name).element,
    );
  }
  for (const link of article.querySelectorAll("a[data-settings]"))
    link.setAttribute("href", writeLink(store.stateOf(`chapter=${name}&${link.getAttribute("data-settings")}`)));
  const opening = article.querySelector(".opening");
  opening?.replaceChildren(
    h("div", {}, ...opening.querySelectorAll(":scope > :not(.formula)")),
    h("div", { class: "formulas" }, ...opening.querySelectorAll(".formula")),
  );
  return article;
}

/**
 * Computes and draws these parts of a chapter, and gives the facts that they show.
 * @type {(parts: Part[], state: State, data: Data, signal: AbortSignal) => Promise<Facts>}
 */
export async function drawParts(parts, state, data, signal) {
  /** @type {Facts} */
  const facts = {};
  const running = [...new Set(parts.map((part) => part.data))].map(async (compute) => {
    const sharing = parts.filter((part) => part.data === compute);
    /** @param {unknown} value */
    async function show(value) {
      for (const part of sharing) {
        if (signal.aborted) return;
        const drawing = part.show(value, state);
        // Figures that draw at once are updated together, so that the browser lays the page out only once.
        if (drawing instanceof Promise) await drawing;
      }
    }
    const value = await compute({ state, data, signal, preview: show });
    await show(value);
    Object.assign(facts, ...sharing.map((part) => part.facts?.(value, state)));
  });
  await Promise.all(running);
  return facts;
}

/** The parts to compute. In a lesson, a figure that is shown alone needs only those that share its work or speak of it. @type {(contents: Contents, state: State) => Part[]} */
function partsFor({ phrases = [], figures, kind }, state) {
  const all = [...phrases, ...figures];
  const alone = kind ? undefined : figures.find(({ name }) => name === state.figure);
  const isNeeded = (/** @type {Part} */ { data, element }) =>
    data === alone?.data || element.dataset.about?.split(" ").includes(state.figure);
  return alone ? all.filter(isNeeded) : all;
}

/** A note that is written during the work changes the state, and nothing that the figures show. @param {State} state */
const viewOf = (state) => writeLink({ ...state, answers: "" });

/**
 * @param {App} app
 * @param {Chapter} chapter
 */
export function openPage(app, chapter) {
  const contents = chapter.open(app);
  const article = layOut(app, chapter.text, contents);
  const exercises = addExercises(app, chapter.text, article);
  app.watch(exercises.show);

  return {
    article,
    contents,
    showAnswers: exercises.showAnswers,
    /** @type {(state: State, data: Data, signal: AbortSignal) => Promise<void>} */
    async update(state, data, signal) {
      const facts = await drawParts(partsFor(contents, state), state, data, signal);
      if (!signal.aborted && viewOf(state) === viewOf(app.store.state)) exercises.show(state, facts);
    },
  };
}
