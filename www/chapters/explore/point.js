/** The card beside the map: a search for points by name, the chosen point, and the list of those selected. */

/** @import { State } from "./outline.js" */
/** @import { App } from "../../ui/types.js" */
/** @import { Subject } from "./types.js" */

import { counted, fixed } from "../../base/format.js";
import { button, fill, h } from "../../ui/dom.js";
import { longList } from "../../ui/list.js";
import { term } from "../../ui/terms.js";
import { memberButton } from "./portraits.js";
import { onChange } from "./subject.js";

/** The chosen point's neighbours in the graph, from the heaviest link down. @param {Subject} subject */
export function neighboursOf({ solution: { edges }, point }) {
  const own = [];
  for (let k = 0; k < edges.rows.length; k++) if (edges.rows[k] === point || edges.columns[k] === point) own.push(k);
  own.sort((a, b) => edges.values[b] - edges.values[a]);
  return [...new Set(own.map((k) => edges.rows[k] + edges.columns[k] - point))];
}

/** @param {App<State>} app */
export function createPoint({ store }) {
  /** @type {Subject | undefined} */
  let shown;
  const [matches, about, selection] = [h("div", { role: "status" }), h("div"), h("div", { "data-selection": true })];
  /** @type {(subject: Subject, points: number[], first: number) => HTMLElement} */
  const list = (subject, points, first) => longList(points, (i) => memberButton(store, subject, i), first);
  const box = h("input", { type: "text", placeholder: "Find a point by name", "aria-label": "Find a point by name" });
  function search() {
    const [subject, text] = [shown, box.value.trim().toLowerCase()];
    fill(matches);
    if (!subject || !text) return [];
    const name = (/** @type {number} */ i) => subject.pointName(i).toLowerCase();
    const all = [...subject.split.labels.keys()].filter((i) => name(i).includes(text));
    const ranked = [...all.filter((i) => name(i) === text), ...all.filter((i) => name(i) !== text)];
    fill(matches, all.length > 0 ? list(subject, ranked, 6) : h("p", { class: "note" }, "No point has such a name."));
    return ranked;
  }
  box.addEventListener("input", search);
  box.addEventListener("keydown", ({ key }) => {
    const [first] = key === "Enter" ? search() : [];
    if (first !== undefined) store.set({ point: first + 1 });
  });
  const heading = h("h2", { tabindex: -1 });
  const [onData, onPoint, onPick] = [onChange(), onChange(), onChange()];

  /** @param {Subject} subject */
  function describe(subject) {
    const { point, split, truth, data, exploration, clusterName } = subject;
    const [runnerUp, neighbours] = [split.runner_up[point], neighboursOf(subject)];
    const hadFocus = about.contains(document.activeElement);
    /** @type {[Node | string, string | false | null][]} */
    const facts = [
      ["cluster", clusterName(split.labels[point])],
      ["runner-up", runnerUp === null ? "none is linked to it" : clusterName(runnerUp)],
      [term("confidence"), fixed(split.confidence[point], 2)],
      ["true class", truth && subject.className(truth[point])],
      ["outlier", exploration.outliers.includes(point) && "likely"],
    ];
    heading.textContent = data.names ? subject.pointName(point) : `Point ${point + 1}`;
    fill(
      about,
      data.images && memberButton(store, subject, point, 64),
      h("dl", {}, ...facts.flatMap(([name, value]) => (value ? [h("dt", {}, name), h("dd", {}, value)] : []))),
      h("h3", {}, counted(neighbours.length, "neighbour")),
      list(subject, neighbours, 10),
    );
    if (hadFocus) heading.focus();
  }

  /** @param {Subject} subject */
  function listPicked(subject) {
    const { picked, state, exploration } = subject;
    const count = exploration.outliers.length;
    const toggle = picked
      ? button("Clear", () => store.set({ pick: "" }))
      : count > 0 && button(`List ${counted(count, "likely outlier")}`, () => store.set({ pick: "outliers" }));
    const hadFocus = selection.contains(document.activeElement);
    const title =
      picked && h("h3", {}, counted(picked.length, state.pick === "outliers" ? "likely outlier" : "selected point"));
    fill(selection, h("header", {}, title, toggle), picked && list(subject, picked, 20));
    if (hadFocus && toggle) toggle.focus();
  }

  return {
    element: h(
      "section",
      { class: "card aside chosen-point", "aria-label": "One point" },
      box,
      matches,
      heading,
      about,
      selection,
    ),
    /** @param {Subject} subject */
    show(subject) {
      shown = subject;
      onData([subject.split], search);
      onPoint([subject.split, subject.point, subject.state.names], () => describe(subject));
      onPick([subject.split, subject.state.pick], () => listPicked(subject));
    },
  };
}
