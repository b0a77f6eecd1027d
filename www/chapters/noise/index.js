/** Figures 9 and 10: the three rates against the noise. */

/** @import { State } from "./outline.js" */
/** @import { Row } from "../../workers/types.js" */
/** @import { Chapter } from "../../ui/types.js" */

import { counted, listed, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { hover, methodCurves, methodKeys, RATE_LABELS, rateAxis, withInterval } from "../../charts/series.js";
import { experimentCommand } from "../../share/command.js";
import { comparisonControls, comparisonFlags, comparisonOf } from "../comparison.js";
import { layOut } from "../document.js";
import { createCaption, createSweep, meanAt, modelControls, openInLab, studyOf } from "../lesson.js";
import text from "./text.md";

const FIGURES = [
  {
    metric: "ccr",
    title: "Points clustered right (Fig. 9)",
    more: "clusters more points right",
    fewer: "clusters fewer right",
  },
  { metric: "dcr", title: "Discoveries (Fig. 10a)", more: "makes more discoveries", fewer: "makes fewer" },
  {
    metric: "tdr",
    title: "Share of true discoveries (Fig. 10b)",
    more: "has the larger share of true discoveries",
    fewer: "has the smaller share",
  },
];

/**
 * Where a paired difference is clearly of one sign, as runs of σ for each affinity.
 * @param {Row[]} gains
 * @param {(row: Row) => boolean} holds
 */
function places(gains, holds) {
  /** @type {Map<string, number[]>} */
  const affinitiesBy = new Map();
  for (const affinity of new Set(gains.map((row) => row.affinity))) {
    const rows = gains.filter((row) => row.affinity === affinity);
    const clear = rows.map((row) => row.trials > 1 && holds(row));
    const runs = rows.flatMap((row, k) => {
      if (!clear[k] || clear[k - 1]) return [];
      const last = [...clear, false].indexOf(false, k) - 1;
      return last === k ? `${row.sigma}` : `${row.sigma}–${rows[last].sigma}`;
    });
    if (runs.length > 0) affinitiesBy.set(listed(runs), [...(affinitiesBy.get(listed(runs)) ?? []), affinity]);
  }
  return [...affinitiesBy]
    .map(([runs, affinities]) => `σ = ${runs} (ρ = ${listed(affinities.map(String))})`)
    .join("; ");
}

/**
 * @param {Row[]} gains
 * @param {(typeof FIGURES)[number]} figure
 */
function verdict(gains, { more, fewer }) {
  if (gains.length === 0) return "Choose both `two-step` and `reweighted` to compare them draw by draw.";
  const [up, down] = [places(gains, (row) => row.low > 0), places(gains, (row) => row.high < 0)];
  if (!up && !down) return "These draws show no clear difference between `reweighted` and `two-step`.";
  const [gain, loss] = [`**${more}** at ${up}`, `**${fewer}** at ${down}`];
  if (up && down)
    return `Compared with \`two-step\`, \`reweighted\` ${gain}. It ${loss}. Elsewhere the difference could be chance.`;
  return `Compared with \`two-step\`, \`reweighted\` ${up ? gain : loss}. Elsewhere the difference could be chance.`;
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { ccr: "CCR", dcr: "DCR", tdr: "TDR" },
  leading: { any: ["epsilon", "trials"] },
  solutions: ({ trials, methods, best }) =>
    30 * trials * (methods.split(",").length + (methods.includes("auto") ? 20 : 0) + (best ? 11 : 0)),
  command: (state) => experimentCommand(state, ["trials"], comparisonFlags(state)),
  open(app) {
    const parts = FIGURES.map((figure) => ({
      figure,
      chart: createChart(figure.metric, "faceted"),
      caption: createCaption(),
    }));
    for (const { chart, caption } of parts) chart.element.append(caption.element);
    const runSweep = createSweep(app);

    return {
      controls: [comparisonControls(app, "trials"), modelControls(app)],
      element: layOut(app, text, {
        ccr: parts[0].chart.element,
        dcr: parts[1].chart.element,
        tdr: parts[2].chart.element,
      }),

      update(state, signal) {
        /** @param {import("../../workers/types.js").Tables} tables */
        const draw = ({ curves, gains }) =>
          Promise.all(
            parts.map(({ figure: { metric, title }, figure, chart, caption }) => {
              const rows = curves.rows.filter((row) => row.metric === metric && row.trials > 0);
              const draws = curves.rows.reduce((most, row) => Math.max(most, row.trials), 0);
              caption.show(
                verdict(
                  gains.rows.filter((row) => row.metric === metric),
                  figure,
                ),
              );
              for (const { label } of methodKeys(rows)) {
                app.facts[`${label}.${metric}.noisy`] = meanAt(rows, { method: label, affinity: 0.5, sigma: 0.4 });
                app.facts[`${label}.${metric}.close`] = meanAt(rows, { method: label, affinity: 0.86, sigma: 0.3 });
              }
              const means = rows.map((row) => row.mean);
              return chart.show({
                title: `${title}, ${counted(draws, "draw")}`,
                table: curves,
                rows,
                pick: ({ affinity, sigma, method }) => {
                  const used = curves.rows.find(
                    (row) => row.affinity === affinity && row.sigma === sigma && row.epsilon,
                  );
                  openInLab(app, {
                    affinity,
                    sigma,
                    epsilon: used?.epsilon ?? state.epsilon,
                    ...(method !== "reweighted" && { left: method }),
                  });
                },
                legend: () => methodKeys(rows),
                summary: `${RATE_LABELS[metric]} against noise for three affinities, from ${percent(Math.min(...means))} to ${percent(Math.max(...means))}. ${caption.element.textContent}`,
                plot(Plot, width, height) {
                  const stacked = width < 560 && height > 330;
                  const place = { x: "sigma", [stacked ? "fy" : "fx"]: "affinity" };
                  const tickFormat = (/** @type {number} */ affinity) =>
                    `${width < 560 ? "" : "affinity "}ρ = ${affinity}`;
                  const facets = { label: null, domain: [0.02, 0.5, 0.86], tickFormat, padding: stacked ? 0.14 : 0.08 };
                  /** @param {Row} row */
                  const told = (row) =>
                    `${row.method}${row.epsilon ? `, ε = ${row.epsilon}` : ""}\nρ = ${row.affinity}, σ = ${row.sigma}\n${withInterval(row)}`;
                  return {
                    ...(stacked
                      ? { fy: { ...facets, tickRotate: 90 }, marginRight: 26 }
                      : { fx: facets, marginTop: 24 }),
                    x: { label: "noise σ", domain: [0.03, 0.52], ticks: stacked || width >= 560 ? 5 : 2 },
                    y: rateAxis(metric, rows, { ticks: 4 }),
                    marks: [methodCurves(Plot, rows, place), hover(Plot, rows, place, told)],
                  };
                },
              });
            }),
          );
        return runSweep({ study: studyOf(state, comparisonOf(state)), draw }, signal);
      },
    };
  },
};
