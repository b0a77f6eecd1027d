/** The table of clusters against the true classes. */

/** @import { State } from "./outline.js" */
/** @import { App, Compute } from "../../ui/types.js" */
/** @import { Shown, Subject } from "./types.js" */

import { counted, fixed, letters, percent } from "../../base/format.js";
import { NO_LABEL } from "../../base/sets.js";
import { fill, h } from "../../ui/dom.js";
import { createFigure, header } from "../../ui/figure.js";
import { scroller, table, tableRow } from "../../ui/table.js";
import { term } from "../../ui/terms.js";
import { markPicked, picker } from "./clusters.js";
import { onChange } from "./subject.js";

/** With more cells than this, each cluster lists only the classes that it holds. */
const MOST_CELLS = 2000;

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
      if (truth[i] !== NO_LABEL) counts.get(id)?.set(truth[i], (counts.get(id)?.get(truth[i]) ?? 0) + 1);
    const ranked = (/** @type {number} */ id) => [...(counts.get(id) ?? [])].sort((a, b) => b[1] - a[1]);
    // The columns start with each cluster's main class, in the order of the rows, so that agreement shows as a diagonal.
    const order = [...new Set([...split.clusters.map(({ id }) => ranked(id)[0]?.[0] ?? NO_LABEL), ...truth])].filter(
      (k) => k !== NO_LABEL,
    );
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
      onSplit([split, state.edits], () => (truth ? build(subject, truth) : fill(scores)));
      onPick([split, state.edits, state.pick], () => markPicked(holder, subject));
    },
  });
  figure.element.hidden = true;
  return figure;
}
