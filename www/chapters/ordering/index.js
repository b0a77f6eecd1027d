/** Section VI, item III: the points in turn, with their priors fused. */

/** @import { State } from "./outline.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { Chapter } from "../../ui/types.js" */

import { counted, listed } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { curve, hover, methodKey, RATE_LABELS, rateAxis, withInterval } from "../../charts/series.js";
import { clusterCommand, experimentCommand } from "../../share/command.js";
import { control, group } from "../../ui/controls.js";
import { h } from "../../ui/dom.js";
import { theme } from "../../ui/theme.js";
import { factsOf, takePictures } from "../../views/picture.js";
import { layOut } from "../document.js";
import { createCaption, createSweep, modelControls, openInLab, studyOf } from "../lesson.js";
import text from "./text.md";
import { createWalk } from "./walk.js";

const FUSIONS = ["none", "random", "neighbours"];

const keys = () => [
  { ...methodKey("reweighted"), label: "no fusion" },
  { label: "in a random order", colour: theme().muted, dash: "2 3" },
  { ...methodKey("ordered"), label: "along neighbours" },
];

/** @type {(state: State, method: "ordered" | "reweighted") => import("../../base/types.js").Options} */
const optionsOf = ({ sigma, epsilon, seed, subspaces }, method) => ({
  method,
  sigma,
  epsilon,
  clusters: subspaces,
  normalize: false,
  seed,
});

/** @param {Row[]} gains of one rate */
function verdict(gains) {
  const sentences = Object.entries({ fusion: "Fusion", order: "Following neighbours" }).map(([effect, subject]) => {
    /** @type {(verb: string, holds: (row: Row) => boolean) => string} */
    const where = (verb, holds) => {
      const rows = gains.filter((row) => row.effect === effect && row.trials > 1);
      const runs = rows.flatMap((row, k) => {
        if (!holds(row) || (k > 0 && holds(rows[k - 1]))) return [];
        const last = rows.find((_, at) => at >= k && !(rows[at + 1] && holds(rows[at + 1])));
        return last === row ? `${row.sigma}` : `${row.sigma} to ${last?.sigma}`;
      });
      return runs.length > 0 ? `**${verb}** it at σ = ${listed(runs)}` : "";
    };
    const found = [where("raises", (row) => row.low > 0), where("lowers", (row) => row.high < 0)].filter(Boolean);
    return `${subject} ${found.join(", and ") || "makes no clear difference"}.`;
  });
  return sentences.join(" ");
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { walk: "the walk", ccr: "CCR", dcr: "DCR", tdr: "TDR" },
  leading: { any: ["affinity", "epsilon"], walk: [] },
  solutions: ({ trials }) => 36 * trials,
  command: (state) =>
    `${clusterCommand(state, optionsOf(state, "ordered"))}\n${experimentCommand(state, ["affinity", "epsilon", "trials"])}`,
  open(app) {
    const [walk, runSweep] = [createWalk(app), createSweep(app)];
    const [walkSlot, chartSlot, ...slots] = [0, 1, 2, 3].map(() => app.slot());
    const charts = ["ccr", "dcr", "tdr"].map((metric) => ({
      metric,
      chart: createChart(metric),
      caption: createCaption(),
    }));
    for (const { chart, caption } of charts) chart.element.append(caption.element);

    return {
      controls: [
        group("Method", [control(app, "epsilon"), control(app, "trials")]),
        modelControls(app, "sigma", "affinity"),
      ],
      element: layOut(app, text, {
        walk: walk.element,
        rates: h("div", { class: "trio" }, ...charts.map(({ chart }) => chart.element)),
      }),

      async update(state, signal, data) {
        for (const { chart } of charts) chart.mark(state.sigma, `σ = ${state.sigma}`);
        const sides = [optionsOf(state, "ordered"), optionsOf(state, "reweighted")];
        const walking = walkSlot
          .run([data.source.key, sides, state.mistake], (signal) =>
            Promise.all([
              takePictures(app, data, sides, slots, signal),
              app.pool.run("walk", [sides[0], state.mistake], { source: data.source, signal }),
            ]),
          )
          .then(([[ordered, reweighted], walked]) => {
            signal.throwIfAborted();
            const harm = { "reweighted.harm": walked.harm[0], "ordered.harm": walked.harm[1] };
            Object.assign(app.facts, factsOf(ordered, "ordered"), factsOf(reweighted, "reweighted"), harm);
            walk.show(state, ordered, walked);
          });

        /** @param {Tables} tables */
        const draw = ({ curves, gains }) =>
          Promise.all(
            charts.map(({ metric, chart, caption }) => {
              const rows = curves.rows.filter((row) => row.metric === metric && row.trials > 0);
              for (const row of rows) if (row.sigma === 0.3) app.facts[`${row.fusion}.${metric}`] = row.mean;
              caption.show(verdict(gains.rows.filter((row) => row.metric === metric)));
              const { affinity, epsilon } = state;
              return chart.show({
                title: `${metric.toUpperCase()}, ${counted(curves.rows[0].trials, "draw")}`,
                table: curves,
                rows,
                pick: ({ sigma }) => openInLab(app, { sigma, affinity, epsilon, left: "reweighted", right: "ordered" }),
                legend: keys,
                summary: `${RATE_LABELS[metric]} against the noise. ${caption.element.textContent}`,
                plot: (Plot) => ({
                  x: { label: "noise σ", domain: [0.03, 0.47], ticks: 5 },
                  y: rateAxis(metric, rows),
                  marks: [
                    FUSIONS.map((fusion, k) =>
                      curve(
                        Plot,
                        rows.filter((row) => row.fusion === fusion),
                        keys()[k],
                        { x: "sigma" },
                      ),
                    ),
                    hover(
                      Plot,
                      rows,
                      { x: "sigma" },
                      (row) => `${keys()[FUSIONS.indexOf(row.fusion)].label}, σ = ${row.sigma}\n${withInterval(row)}`,
                    ),
                  ],
                }),
              });
            }),
          );
        // The curves depend neither on σ nor on the turn.
        const study = studyOf(state, { epsilon: state.epsilon }, { sigma: 0 });
        await Promise.all([walking, chartSlot.run(study, (signal) => runSweep({ study, draw }, signal))]);
      },
    };
  },
};
