/** A lecturer's question, which a link carries, and the student's answer to it. */

import { keyOfQuestion } from "../state/answers.js";
import { writeLink } from "../state/link.js";
import { WHOLE } from "../state/state.js";
import { button, h } from "./dom.js";
import { createNote } from "./note.js";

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
    return [keyOfQuestion(question), { question, link }];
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
      const { question } = store.state;
      element.hidden = !question;
      if (question) note.show();
      if (words.textContent === question) return;
      words.textContent = question;
      unfold(!!answers.all[keyOfQuestion(question)]);
    },
  };
}
