/** The card above the map: the verdict, and the choice of the level, the number of clusters and the method. */

/** @import { App } from "../../ui/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Subject } from "./types.js" */

import { counted, trustText } from "../../base/format.js";
import { writeLink } from "../../state/link.js";
import { control } from "../../ui/controls.js";
import { button, fill, h, setPressed } from "../../ui/dom.js";
import { createWarnings } from "../../views/scores.js";
import { explainChoice } from "../explain.js";
import { verdictOf } from "./verdict.js";

/** @type {(app: App<State>, subject: Subject) => HTMLElement[]} */
const levelButtons = ({ store }, { levels, answer }) =>
  levels.map(({ found, clusters, stability }, k) => {
    const onclick = () => store.set({ level: k === answer ? 0 : found, pick: "" });
    const trust = stability === null ? "edited" : trustText(stability);
    const about = stability === null ? `edited from ${found}` : `trust ${trust}`;
    const title = `${counted(clusters, "cluster")}, ${about}${k === answer ? ": the answer" : ""}`;
    const attributes = { type: "button", onclick, title, "data-level": found, class: k === answer && "answer" };
    return h("button", attributes, h("strong", {}, String(clusters)), " ", h("span", {}, trust));
  });

/** @param {App<State>} app */
export function createFindings(app) {
  /** @type {Subject | undefined} */
  let shown;
  const verdict = h("p", { class: "verdict caption result", role: "status" });
  const levels = h("div", { class: "levels", role: "group", "aria-label": "Levels", "data-control": "level" });
  const key = h("p", { class: "headings" }, h("strong", {}, "clusters"), h("span", {}, "trust"));
  const count = control(app, "clusters", { field: { control: "text", label: "or any count" } });
  const why = button("Why this?", () => shown && explainChoice(app, shown.solution));
  const choices = [count, control(app, "method"), why];
  for (const choice of choices) choice.classList.add("on-request");
  const [compare, warnings] = [h("a", { class: "on-page" }, "Compare two methods"), createWarnings()];
  const [row, lab] = [
    h("div", { class: "buttons" }, levels, ...choices, compare),
    app.store.stateOf("chapter=lab").chapter,
  ];

  return {
    element: h("section", { class: "card findings", "aria-label": "Verdict" }, verdict, row, warnings.element),
    /** @param {import("./types.js").Shown} subject */
    show(subject) {
      const { state, data, solution } = subject;
      if (subject.found !== shown?.found || subject.key !== shown.key)
        fill(levels, ...(subject.levels.length > 1 ? [key, ...levelButtons(app, subject)] : []));
      shown = subject;
      for (const [k, own] of [...levels.querySelectorAll("[data-level]")].entries())
        setPressed(own, k === subject.level);
      if (verdict.textContent !== verdictOf(subject)) verdict.textContent = verdictOf(subject);
      // A first look is shown while the work goes on, and is not dimmed as an outdated result is.
      verdict.classList.toggle("result", !subject.sampledFrom);
      why.hidden = !solution.result.choice;
      // With this attribute the link acts as the navigation does: it takes the file along, and the lab chooses a σ for it.
      compare.toggleAttribute("data-chapter", !!data.name);
      const own = { chapter: lab, left: "reweighted", right: "auto", view: "graph" };
      compare.href = writeLink({ ...state, ...own, exercise: 0, figure: "", zoom: 1 });
      warnings.show([...subject.warnings, ...solution.result.warnings]);
    },
  };
}
