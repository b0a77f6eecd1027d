/** One method's rates, their means over further draws, and its warnings. */

/** @import { Warning } from "../base/types.js" */
/** @import { Picture } from "./picture.js" */
/** @import { Means } from "../workers/types.js" */

import { fixed, percent } from "../base/format.js";
import { hasGraph } from "../base/options.js";
import { fill, h } from "../ui/dom.js";
import { term } from "../ui/terms.js";
import { groupName } from "./picture.js";

const METRICS = /** @type {const} */ ([
  ["ccr", "clustered right"],
  ["dcr", "pairs linked"],
  ["tdr", "links true"],
]);

/** Beyond this many true clusters, the least connected ones are shown. */
const MOST_BARS = 12;

/** The mean connectivity, and a bar for each true cluster. Pointing at the bars gives their values. */
function createConnectivity() {
  const value = h("span", { "data-metric": "connectivity" });
  const bars = h("button", { type: "button", class: "term bars", "aria-label": "Each true cluster's connectivity" });
  const element = h("div", { class: "connectivity" }, h("dt", {}, term("connectivity")), h("dd", {}, value, bars));
  return {
    element,
    /** @param {Picture} picture */
    show(picture) {
      const { method, metrics, connectivity = [] } = picture.result;
      const [groups, least] = [
        [...new Set(picture.scene.groups)],
        connectivity.toSorted((a, b) => a - b)[MOST_BARS - 1],
      ];
      const each = [...connectivity.entries()].filter(([, own]) => !(own > least)).slice(0, MOST_BARS);
      element.hidden = connectivity.length === 0;
      value.textContent = fixed(metrics.connectivity ?? 0, 2);
      Object.assign(value.dataset, { method, value: metrics.connectivity });
      const said = each.map(([k, own]) => `${groupName(picture, groups[k]).replace(/[`*_]/g, " ")}: ${fixed(own, 3)}`);
      bars.dataset.meaning = `${each.length < connectivity.length ? "The lowest are" : "It is the mean of"} ${said.join("; ")}.`;
      fill(bars);
      for (const [k, own] of each) {
        const { style } = bars.appendChild(h("span"));
        Object.assign(style, { height: `${100 * Math.min(1, own)}%`, color: `var(--cluster-${groups[k] % 10})` });
      }
    },
  };
}

export function createScores() {
  const connectivity = createConnectivity();
  const cells = METRICS.map(([metric, plain]) => {
    const [value, mean] = [h("span", { "data-metric": metric }), h("span", { "data-metric": `mean-${metric}` })];
    const name = h("dt", {}, term(metric.toUpperCase()), h("span", {}, ` ${plain}`));
    return { metric, value, mean, element: h("div", {}, name, h("dd", {}, value, mean)) };
  });
  const list = h("dl", { class: "scores result" }, ...cells.map((cell) => cell.element), connectivity.element);
  return {
    element: list,

    /** @param {Picture} picture */
    show(picture) {
      const { method, metrics } = picture.result;
      connectivity.show(picture);
      list.classList.remove("old");
      for (const { metric, value, mean, element } of cells) {
        element.hidden = (metrics.ccr === null && metric !== "dcr") || (!hasGraph(method) && metric !== "ccr");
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
