/** The box in which a student writes a few sentences. */

/** @import { Answer } from "../state/answers.js" */

import { MOST_IN_NOTE } from "../state/answers.js";
import { button, h } from "./dom.js";

/**
 * @param {import("./types.js").App} app
 * @param {string} prompt
 * @param {() => [key: string, more?: Answer]} task where the note is kept, and what is kept with it
 */
export function createNote({ answers, showHomework }, prompt, task) {
  const box = h("textarea", { rows: 2, maxlength: MOST_IN_NOTE, placeholder: prompt, "aria-label": prompt });
  box.addEventListener("input", () => answers.set(task()[0], { ...task()[1], note: box.value }));
  const risk = h("span");
  const caution = h("p", { class: "note" }, risk, " ", button("Save them as a file", showHomework, { class: "link" }));
  return {
    element: h("div", { class: "own-words" }, box, button("Homework", showHomework), caution),
    show() {
      const { note = "" } = answers.all[task()[0]] ?? {};
      if (box.value !== note) box.value = note;
      risk.textContent = answers.risk;
      caution.hidden = !answers.risk;
    },
  };
}
