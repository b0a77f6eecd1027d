/** The table of clusters, and that of clusters against classes. */

/** @import { State } from "./outline.js" */
/** @import { App, Compute } from "../../ui/types.js" */
/** @import { Cluster } from "../../workers/types.js" */
/** @import { Shown, Subject } from "./types.js" */

import { counted, fixed, letters, percent } from "../../base/format.js";
import { button, fill, h, setPressed } from "../../ui/dom.js";
import { createFigure, header } from "../../ui/figure.js";
import { scroller, table, tableRow } from "../../ui/table.js";
import { term } from "../../ui/terms.js";
import { explore } from "./outline.js";
import { memberButton, portraitKind, portraitOf } from "./portraits.js";
import { givenNames, onChange } from "./subject.js";

/** With more cells than this, each cluster lists only the classes that it holds. */
const MOST_CELLS = 2000;

/** @type {(app: App<State>, text: string, pick: string, id: number) => HTMLElement} a button that selects points, or clears that selection */
function picker({ store }, text, pick, id) {
  const element = button(text, () => store.set({ pick: store.state.pick === pick ? "" : pick }), { "data-pick": pick });
  element.style.setProperty("--own", `var(--cluster-${id % 10})`);
  return element;
}

/** @type {(element: HTMLElement, subject: Subject) => void} */
function markPicked(element, { state }) {
  for (const own of element.querySelectorAll("[data-pick]"))
    setPressed(own, own.getAttribute("data-pick") === state.pick);
}

/** @type {(app: App<State>, id: number) => HTMLInputElement} */
function nameBox({ store, notices }, id) {
  const box = h("input", {
    type: "text",
    maxlength: 40,
    placeholder: "name it",
    "aria-label": `Name of ${letters(id)}`,
  });
  box.addEventListener("change", () => {
    const names = explore.fields.names.parse(
      JSON.stringify({ ...givenNames(store.state), [letters(id)]: box.value.trim() }),
    );
    if (names === undefined) notices.tell("The link has no room for more names. Shorten some of them.");
    else store.set({ names });
  });
  return box;
}

/** @param {App<State>} app */
export function createClusters(app) {
  const element = h("div", { class: "clusters" });
  const [onSplit, onNames, onPick] = [onChange(), onChange(), onChange()];
  /** @type {Map<number, HTMLInputElement>} */
  const boxes = new Map();

  /** @type {(subject: Subject, portraits: Float64Array[]) => void} */
  function build(subject, portraits) {
    const { split, data, exploration, level } = subject;
    const [kind, coarser] = [portraitKind(subject), exploration.levels[level - 1]];
    /** @type {(points: number[]) => HTMLElement} */
    const members = (points) =>
      h("div", { class: "members" }, ...points.map((i) => memberButton(app.store, subject, i)));
    /** @type {(column: [number, number]) => HTMLElement} */
    const column = ([j, by]) =>
      h(
        "li",
        {},
        `${by > 0 ? "high" : "low"} `,
        h("strong", {}, data.columns?.[j] ?? `column ${j + 1}`),
        ` (${fixed(by, 1)})`,
      );
    const hasSplit = (/** @type {Cluster} */ { parent }) =>
      split.clusters.filter((other) => other.parent === parent).length > 1;
    /** @type {[Node | string, (cluster: Cluster) => Node | string | false | undefined][]} */
    const all = [
      ["name", ({ id }) => boxes.set(id, nameBox(app, id)).get(id)],
      ["size", ({ size }) => size.toLocaleString("en")],
      ["dimension", ({ dimension }) => dimension?.toString()],
      [term("cohesion"), ({ stability }) => fixed(stability, 2)],
      [
        `among ${coarser?.clusters.length}`,
        (own) => own.parent !== null && hasSplit(own) && `part of ${letters(own.parent)}`,
      ],
      [kind ?? "", (own) => kind && portraitOf(subject, own, portraits[own.id])],
      [
        term("contrast", "set apart by"),
        ({ columns }) => !data.images && !data.tracks && columns.length > 0 && h("ul", {}, ...columns.map(column)),
      ],
      ["most typical", ({ typical }) => members(typical)],
      ["most doubtful", ({ doubtful }) => members(doubtful)],
    ];
    boxes.clear();
    const columns = all
      .map(([name, cell]) => ({ name, cells: split.clusters.map(cell) }))
      .filter(({ cells }) => cells.some(Boolean));
    const rows = split.clusters.map(({ id }, k) => {
      const own = columns.map(({ cells }) => cells[k]);
      return tableRow(own, picker(app, letters(id), letters(id), id), { "data-cluster": letters(id) });
    });
    fill(element, scroller("Clusters", table(["cluster", ...columns.map(({ name }) => name)], rows)));
  }

  return {
    element,
    /** @type {(subject: Subject, portraits: Float64Array[]) => void} */
    show(subject, portraits) {
      const { split, state, point } = subject;
      onSplit([split], () => build(subject, portraits));
      onNames([split, state.names], () => {
        const names = givenNames(state);
        for (const [id, box] of boxes) box.value = names[letters(id)] ?? "";
      });
      onPick([split, state.pick, point], () => {
        markPicked(element, subject);
        element.querySelector(".here")?.classList.remove("here");
        element.querySelector(`[data-cluster=${letters(split.labels[point])}]`)?.classList.add("here");
      });
    },
  };
}

/**
 * The figure of clusters against classes. It is hidden if the data has no classes.
 * @param {App<State>} app
 * @param {Compute<State, Shown>} data
 */
export function createClasses(app, data) {
  const [scores, holder] = [h("dl", { class: "scores result" }), h("div", { class: "classes" })];
  const [onSplit, onPick] = [onChange(), onChange()];

  /** @type {(subject: Subject, truth: Uint32Array) => void} */
  function build({ split, data, clusterName, className }, truth) {
    /** @type {Map<number, Map<number, number>>} */
    const counts = new Map(split.clusters.map(({ id }) => [id, new Map()]));
    for (const [i, id] of split.labels.entries())
      counts.get(id)?.set(truth[i], (counts.get(id)?.get(truth[i]) ?? 0) + 1);
    const ranked = (/** @type {number} */ id) => [...(counts.get(id) ?? [])].sort((a, b) => b[1] - a[1]);
    // The columns start with each cluster's main class, in the order of the rows, so that agreement shows as a diagonal.
    const order = [...new Set([...split.clusters.map(({ id }) => ranked(id)[0][0]), ...truth])];
    const isGrid = split.clusters.length * (data.classes ?? 0) <= MOST_CELLS;
    const rows = split.clusters.map(({ id, size }) => {
      /** @type {(k: number, count: number | undefined) => HTMLElement | undefined} */
      const cell = (k, count) => {
        if (!count) return undefined;
        const own = picker(app, isGrid ? String(count) : `${className(k)}: ${count}`, `${letters(id)}:${k + 1}`, id);
        own.title = `${counted(count, "point")} of ${className(k)} in ${clusterName(id)}`;
        own.style.setProperty("--share", `${Math.round((35 * count) / size)}%`);
        return own;
      };
      const cells = isGrid
        ? order.map((k) => cell(k, counts.get(id)?.get(k)))
        : [h("div", { class: "members" }, ...ranked(id).map(([k, count]) => cell(k, count)))];
      return tableRow(cells, clusterName(id));
    });
    const headings = ["cluster", ...(isGrid ? order.map(className) : ["classes"])];
    fill(holder, scroller("Counts by cluster and class", table(headings, rows)));
    const cells = ["CCR", "ARI", "NMI"].map((name, k) => {
      const value = split.scores?.[k] ?? 0;
      const attributes = { "data-metric": name.toLowerCase(), "data-value": value };
      return h("div", {}, h("dt", {}, term(name)), h("dd", attributes, k === 0 ? percent(value) : fixed(value, 3)));
    });
    fill(scores, ...cells);
  }

  const figure = createFigure(app, {
    name: "classes",
    title: "clusters against classes",
    size: { smallest: [20, 0] },
    leading: ["clusters"],
    data,
    header: header(h("h2", {}, "Clusters against classes"), scores),
    panels: [holder],
    draw(subject) {
      const { split, state, truth } = subject;
      figure.element.hidden = !truth;
      onSplit([split, state.names], () => (truth ? build(subject, truth) : fill(scores)));
      onPick([split, state.names, state.pick], () => markPicked(holder, subject));
    },
  });
  figure.element.hidden = true;
  return figure;
}
