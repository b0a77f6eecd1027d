/** One method's rates, their means over further draws, and its warnings. */

/** @import { Clustering, Warning } from "../base/types.js" */
/** @import { Means } from "../workers/types.js" */

import { percent } from "../base/format.js";
import { fill, h } from "../ui/dom.js";
import { term } from "../ui/terms.js";

const METRICS = /** @type {const} */ ([
  ["ccr", "clustered right"],
  ["dcr", "pairs linked"],
  ["tdr", "links true"],
]);

export function createScores() {
  const cells = METRICS.map(([metric, plain]) => {
    const [value, mean] = [h("span", { "data-metric": metric }), h("span", { "data-metric": `mean-${metric}` })];
    const name = h("dt", {}, term(metric.toUpperCase()), h("span", {}, ` ${plain}`));
    return { metric, value, mean, element: h("div", {}, name, h("dd", {}, value, mean)) };
  });
  const list = h("dl", { class: "scores result" }, ...cells.map((cell) => cell.element));
  return {
    element: list,

    /** @param {Clustering} result */
    show({ method, metrics }) {
      list.classList.remove("old");
      for (const { metric, value, mean, element } of cells) {
        element.hidden = metrics.ccr === null && metric !== "dcr";
        value.textContent = percent(metrics[metric]);
        Object.assign(value.dataset, { method, value: metrics[metric] });
        mean.dataset.method = method;
      }
    },

    /** @param {Means | undefined} means */
    showMeans(means) {
      for (const { metric, mean } of cells) {
        const estimate = means?.[metric];
        mean.textContent = estimate ? `mean ${percent(estimate.mean)}` : "";
        mean.title = estimate
          ? `95% interval ${percent(Math.max(0, estimate.low))} to ${percent(Math.min(1, estimate.high))}`
          : "";
        Object.assign(mean.dataset, { value: estimate?.mean ?? null, count: estimate?.count ?? 0 });
      }
    },
  };
}

/** A line that names the warnings, and opens to show their full text. */
export function createWarnings() {
  const [summary, list] = [h("summary"), h("ul")];
  const element = h("details", { class: "warnings", hidden: true }, summary, list);
  return {
    element,
    /** @param {Warning[]} warnings */
    show(warnings) {
      element.hidden = warnings.length === 0;
      summary.textContent = `${warnings.length > 1 ? "Warnings" : "Warning"}: ${warnings.map(({ code }) => code.replaceAll("-", " ")).join(", ")}`;
      fill(list, ...warnings.map(({ code, message }) => h("li", { "data-warning": code }, message)));
    },
  };
}
