/** The card beside the map: the search, the selected points, and the chosen point. */

/** @import { State } from "./outline.js" */
/** @import { App } from "../../ui/types.js" */
/** @import { Subject } from "./types.js" */

import { counted, fixed } from "../../base/format.js";
import { NO_LABEL } from "../../base/sets.js";
import { button, fill, h } from "../../ui/dom.js";
import { longList } from "../../ui/list.js";
import { term } from "../../ui/terms.js";
import { createSelectionBar } from "./edit-bar.js";
import { hasTexts, memberButton } from "./portraits.js";
import { onChange } from "./subject.js";

/** @type {Record<string, [one: string, many?: string]>} what the points of each named selection are called */
const NOUNS = {
  outliers: ["likely outlier"],
  aside: ["point set aside", "points set aside"],
  added: ["added point"],
  novel: ["point that fits nowhere", "points that fit nowhere"],
};

/** The chosen point's neighbours in the graph, from the heaviest link down. @param {Subject} subject */
export function neighboursOf({ edges, point }) {
  /** @type {number[]} */
  const own = [];
  for (let k = 0; k < edges.rows.length; k++) if (edges.rows[k] === point || edges.columns[k] === point) own.push(k);
  own.sort((a, b) => edges.values[b] - edges.values[a]);
  return [...new Set(own.map((k) => edges.rows[k] + edges.columns[k] - point))];
}

/**
 * @param {App<State>} app
 * @param {import("./editor.js").Editor} editor
 */
export function createPoint(app, editor) {
  const { store } = app;
  /** @type {Subject | undefined} */
  let shown;
  const [about, top, members, lists] = [
    h("div"),
    h("header", { role: "status" }),
    h("div"),
    h("div", { class: "buttons" }),
  ];
  const bar = createSelectionBar(app, editor);
  /** @type {(subject: Subject, points: number[], first: number) => HTMLElement} */
  const list = (subject, points, first) => longList(points, (i) => memberButton(store, subject, i), first);
  const box = h("input", {
    type: "text",
    maxlength: 200,
    placeholder: "Search the names and texts",
    "aria-label": "Search the names and texts",
  });
  box.addEventListener("input", () => store.set({ find: box.value, pick: "" }));
  box.addEventListener("keydown", ({ key }) => {
    const [subject, text] = [shown, box.value.trim().toLowerCase()];
    if (key !== "Enter" || !subject || !text) return;
    const name = (/** @type {number} */ i) => subject.pointName(i).toLowerCase();
    const first =
      subject.order.find((i) => name(i) === text) ??
      subject.order.find((i) => `${name(i)} ${subject.textOf(i).toLowerCase()}`.includes(text));
    if (first !== undefined) store.set({ point: first + 1 });
  });
  app.watch(({ find }) => box.value === find || Object.assign(box, { value: find }));
  const heading = h("h2", { tabindex: -1 });
  const [onPoint, onPick] = [onChange(), onChange()];

  /** @param {Subject} subject */
  function describe(subject) {
    const { point, split, truth, data, outliers, clusterName, pointName, textOf } = subject;
    const [runnerUp, neighbours] = [split.runner_up[point], neighboursOf(subject)];
    const hadFocus = about.contains(document.activeElement);
    const others = data.others?.filter((_, k) => k !== subject.textColumn) ?? [];
    /** @type {[Node | string, string | false | null][]} */
    const facts = [
      ["cluster", split.labels[point] === NO_LABEL ? "set aside" : clusterName(split.labels[point])],
      ["runner-up", runnerUp === null ? "none is linked to it" : clusterName(runnerUp)],
      [term("confidence"), fixed(split.confidence[point], 2)],
      ["true class", truth && subject.className(truth[point])],
      ["outlier", outliers.includes(point) && "likely"],
      ["name", textOf(point) !== pointName(point) && pointName(point)],
      ...others.map(({ name, values }) => /** @type {[string, string]} */ ([name, values[point]])),
    ];
    heading.textContent = /^\d+$/.test(textOf(point)) ? `Point ${textOf(point)}` : textOf(point);
    fill(
      about,
      data.images && memberButton(store, subject, point, 64),
      h("dl", {}, ...facts.flatMap(([name, value]) => (value ? [h("dt", {}, name), h("dd", {}, value)] : []))),
      h(
        "header",
        {},
        h("h3", {}, counted(neighbours.length, "neighbour")),
        button("Select this point", () => editor.toggle(point), { "data-control": "edit", class: "link" }),
      ),
      list(subject, neighbours, 10),
    );
    if (hadFocus) heading.focus();
  }

  /** @param {Subject} subject */
  function listPicked(subject) {
    const { picked, state, outliers, added, novel, split } = subject;
    const aside = split.labels.length - split.clusters.reduce((sum, { size }) => sum + size, 0);
    const counts = Object.entries({ outliers: outliers.length, aside, added, novel: novel.length });
    const offers = counts.flatMap(([pick, count]) =>
      count > 0 && pick !== state.pick
        ? button(`List ${counted(count, ...NOUNS[pick])}`, () => store.set({ pick }))
        : [],
    );
    const hadFocus = [top, lists].some((part) => part.contains(document.activeElement));
    const noun = NOUNS[state.pick] ?? (state.pick ? ["selected point"] : ["match", "matches"]);
    const clear = picked && button("Clear", () => store.set({ pick: "", find: "" }));
    fill(top, picked && h("h3", {}, counted(picked.length, ...noun)), clear);
    fill(members, picked && list(subject, picked, 20));
    fill(lists, ...offers);
    if (hadFocus) (clear ?? offers[0] ?? box).focus();
  }

  const selection = h("div", { "data-selection": true }, top, bar.element, members);
  const element = h(
    "section",
    { class: "card aside chosen-point", "aria-label": "Points" },
    box,
    selection,
    heading,
    about,
    lists,
  );
  return {
    element,
    /** @param {Subject} subject */
    show(subject) {
      shown = subject;
      const { split, point, state } = subject;
      element.classList.toggle("texts", hasTexts(subject));
      bar.show(subject);
      onPoint([split, point, state.edits], () => describe(subject));
      onPick([split, state.pick, state.find], () => listPicked(subject));
    },
  };
}
