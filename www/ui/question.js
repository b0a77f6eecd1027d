/** A lecturer's question, which a link carries, and the student's answer to it. */

import { codeOf } from "../state/answers.js";
import { problemOf, writeLink } from "../state/link.js";
import { WHOLE } from "../state/state.js";
import { button, h } from "./dom.js";
import { createNote } from "./note.js";

/** @typedef {import("../state/state.js").State} State */

/** @param {State} state */
const keyOf = ({ task }) => `q.${task}`;

/**
 * The code of the question with the figure as the lecturer set it. It then stays in the link, whatever the student changes.
 * Version 0.1 kept an answer under the code of its question alone.
 * @type {(app: import("./types.js").App, state: State) => string}
 */
function taskOf({ store, answers }, state) {
  const { question, chapter, figure } = state;
  const { link } = answers.all[`q.${codeOf(question)}`] ?? {};
  const answered = link === undefined ? undefined : store.stateOf(link);
  if (answered?.chapter === chapter && [answered.figure, ""].includes(figure)) return codeOf(question);
  return codeOf([question, figure, state.exercise, problemOf(state).replace(/&recipe=\d+/, "")].join());
}

/**
 * @param {import("./types.js").App} app
 * @param {() => string} inView the name of the figure that the student is looking at
 */
export function createQuestion(app, inView) {
  const { store, answers } = app;
  const words = h("p", { class: "question", role: "note", "aria-label": "The link's question" });
  const note = createNote(app, "Your answer", () => {
    const { question } = store.state;
    const link = writeLink({ ...store.state, ...WHOLE, figure: inView() ?? "", exercise: 0, answers: "" });
    return [keyOf(store.state), { question, link }];
  });
  /** @param {boolean} isOpen */
  function unfold(isOpen) {
    note.element.hidden = !isOpen;
    toggle.setAttribute("aria-expanded", String(isOpen));
  }
  const toggle = button("Answer", () => {
    unfold(!!note.element.hidden);
    note.element.querySelector("textarea")?.focus();
  });
  const element = h("div", { class: "asked" }, words, toggle, note.element);
  return {
    element,
    show() {
      if (store.state.question && !store.state.task) store.mend({ task: taskOf(app, store.state) });
      const { question, task } = store.state;
      element.hidden = !question;
      if (question) note.show();
      if (element.dataset.task === task) return;
      element.dataset.task = task;
      words.textContent = question;
      unfold(!!answers.all[keyOf(store.state)]);
    },
  };
}
