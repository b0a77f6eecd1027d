/** Theorem 3.2: the chance of many true and few false discoveries. */

/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Chapter } from "../../ui/types.js" */

import { counted, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { hover, methodCurves, methodKey, methodKeys, shareAxis, withInterval } from "../../charts/series.js";
import { experimentCommand } from "../../share/command.js";
import { control, group } from "../../ui/controls.js";
import { h } from "../../ui/dom.js";
import { theme } from "../../ui/theme.js";
import { layOut } from "../document.js";
import { createCaption, createSweep, modelControls, studyOf } from "../lesson.js";
import text from "./text.md";

/**
 * @param {Tables} tables
 * @param {State} state
 */
function verdict({ events, corruption }, { kt, kf, corruption: corrupted }) {
  const [plain, weighted] = events.rows.filter((row) => row.event === 3);
  const outcome =
    weighted.low > plain.high
      ? "the weights help"
      : weighted.high < plain.low
        ? "the weights hurt"
        : "there is no clear winner";
  const levels = corruption.rows.filter((row) => row.method === "reweighted");
  const lost = levels.findIndex((row) => row.low <= plain.high);
  const share = (/** @type {number} */ value) => `${Math.round(100 * value)}%`;
  const reach =
    lost === 0
      ? "Even an intact prior does not put them clearly ahead in this setting."
      : lost < 0
        ? "They stay clearly ahead however much of the prior is corrupted."
        : lost === 1
          ? `They need an intact prior: with ${share(levels[1].corruption)} of it corrupted, their lead is gone.`
          : `They lead for as long as no more than ${share(levels[lost - 1].corruption)} of the prior is corrupted, which is what “accurate enough” means in this setting.`;
  return (
    `With ${corrupted > 0 ? `${share(corrupted)} of the prior corrupted` : "the prior intact"}, a point finds at least ${kt} true and at most ${kf} false neighbours in ` +
    `${percent(plain.mean)} of the draws without weights, and in ${percent(weighted.mean)} with them. So here **${outcome}**. ${reach}`
  );
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { events: "the three events", prior: "a decaying prior", joint: "true and false counts" },
  leading: { any: ["corruption", "sigma"], events: ["kt", "corruption"] },
  solutions: ({ trials }) => trials / 2,
  command: (state) => experimentCommand(state, ["affinity", "sigma", "epsilon", "kt", "kf", "corruption", "trials"]),
  open(app) {
    const [chances, prior, counts] = [createChart("events"), createChart("prior"), createChart("joint")];
    const caption = createCaption("events prior");
    const runSweep = createSweep(app);
    const names = /** @type {const} */ (["kt", "kf", "corruption", "epsilon", "trials"]);

    return {
      controls: [
        group(
          "Events and weights",
          names.map((name) => control(app, name)),
        ),
        modelControls(app, "sigma", "affinity"),
      ],
      element: layOut(app, text, {
        events: h("div", { class: "pair" }, chances.element, prior.element),
        verdict: caption.element,
        joint: counts.element,
      }),

      update(state, signal) {
        const { kt, kf } = state;
        const eventName = (/** @type {number} */ event) =>
          [`1: T < ${kt}, F ≤ ${kf}`, `2: F ≤ ${kf}`, `3: T ≥ ${kt}, F ≤ ${kf}`][event - 1];
        prior.mark(state.corruption, `${Math.round(100 * state.corruption)}%`);

        /** @param {Tables} tables */
        function draw(tables) {
          const { events, joint, corruption } = tables;
          caption.show(verdict(tables, state));
          for (const { method, event, mean } of events.rows) app.facts[`${method}.chance${event}`] = mean;
          const most = (/** @type {string} */ column, /** @type {number} */ least) =>
            Math.max(least, ...joint.rows.map((row) => row[column]));
          const [right, top, peak] = [most("true", 6), most("false", 3), most("share", 0)];
          /** @type {(column: string, by: number) => (row: Row) => number} */
          const edge = (column, by) => (row) => row[column] + by;
          const modes = methodKeys(joint.rows).map(({ label }) => {
            const mode = joint.rows.filter((row) => row.method === label).reduce((a, b) => (b.share > a.share ? b : a));
            return `${label} most often finds ${mode.true} true and ${mode.false} false (${percent(mode.share)})`;
          });
          return Promise.all([
            chances.show({
              title: `The three events, ${counted(events.rows[0].trials, "draw")}`,
              table: events,
              legend: () =>
                methodKeys(events.rows).map((key, k) => ({
                  colour: key.colour,
                  block: true,
                  label: `${k ? "lower" : "upper"} bar: ${key.label}`,
                })),
              summary: events.rows.map((row) => `Event ${row.event}, ${row.method}: ${withInterval(row)}.`).join(" "),
              plot(Plot) {
                const place = { fy: "event", y: "method" };
                return {
                  marginLeft: 104,
                  marginRight: 46,
                  marginTop: 8,
                  x: shareAxis("probability, with its 95% interval", { domain: [0, 1] }),
                  y: { axis: null, domain: ["two-step", "reweighted"] },
                  fy: { label: null, axis: "left", tickFormat: eventName, padding: 0.25 },
                  color: { type: "identity" },
                  marks: [
                    Plot.barX(events.rows, {
                      ...place,
                      x: "mean",
                      fill: (row) => methodKey(row.method).colour,
                      fillOpacity: 0.75,
                    }),
                    Plot.ruleY(events.rows, { ...place, x1: "low", x2: "high", stroke: theme().ink, strokeWidth: 2 }),
                    Plot.text(events.rows, {
                      ...place,
                      x: "high",
                      text: (row) => percent(row.mean),
                      dx: 5,
                      textAnchor: "start",
                    }),
                    hover(
                      Plot,
                      events.rows,
                      { ...place, x: "mean" },
                      (row) => `${row.method}, event ${row.event}\n${withInterval(row)}`,
                    ),
                  ],
                };
              },
            }),
            prior.show({
              title: "Event 3 as the prior decays",
              table: corruption,
              pick: (row) => app.store.set({ corruption: row.corruption }),
              legend: () => methodKeys(corruption.rows),
              summary: `The chance of event 3 against the corruption of the prior. ${caption.element.textContent}`,
              plot: (Plot) => ({
                x: shareAxis("corrupted share of the prior", { domain: [0, 1], grid: false }),
                y: shareAxis("probability", { domain: [0, 1] }),
                marginRight: 20,
                marks: [
                  methodCurves(Plot, corruption.rows, { x: "corruption" }),
                  hover(
                    Plot,
                    corruption.rows,
                    { x: "corruption" },
                    (row) => `${row.method}, corruption ${row.corruption}\n${withInterval(row)}`,
                  ),
                ],
              }),
            }),
            counts.show({
              title: "True and false discoveries together",
              table: joint,
              legend: () => [
                { label: "deeper is likelier", colour: theme().accent, block: true },
                { label: "event 3", colour: theme().ink, dash: "4 3" },
              ],
              summary: `The joint distribution of true and false counts: ${modes.join("; ")}.`,
              plot(Plot, width) {
                const place = { fx: "method", x: "true", y: "false" };
                const box = {
                  x1: edge("true", -0.5),
                  x2: edge("true", 0.5),
                  y1: edge("false", -0.5),
                  y2: edge("false", 0.5),
                };
                const depth = (/** @type {Row} */ row) => 0.06 + 0.5 * Math.sqrt(row.share / peak);
                const labelled = joint.rows.filter((row) => row.share >= 0.005 && width / right > 70 && top < 11);
                const whole = (/** @type {number} */ last) => ({
                  domain: [-0.5, last + 0.5],
                  ticks: Math.min(last, 8),
                  tickFormat: "d",
                });
                return {
                  marginTop: 24,
                  x: { label: "true discoveries T", ...whole(right) },
                  y: { label: "false discoveries F", ...whole(top) },
                  fx: { label: null, domain: ["two-step", "reweighted"] },
                  color: { type: "identity" },
                  opacity: { type: "identity" },
                  marks: [
                    Plot.frame({ stroke: theme().line }),
                    Plot.rect(joint.rows, {
                      fx: "method",
                      ...box,
                      fill: (row) => methodKey(row.method).colour,
                      fillOpacity: depth,
                      inset: 0.5,
                    }),
                    Plot.text(labelled, { ...place, text: (row) => `${Math.round(100 * row.share)}%` }),
                    Plot.rect(kt > right ? [] : [0], {
                      x1: kt - 0.5,
                      x2: right + 0.5,
                      y1: -0.5,
                      y2: Math.min(kf, top) + 0.5,
                      stroke: theme().ink,
                      strokeWidth: 1.5,
                      strokeDasharray: "4 3",
                    }),
                    hover(
                      Plot,
                      joint.rows,
                      place,
                      (row) => `${row.true} true, ${row.false} false\n${percent(row.share)}`,
                    ),
                  ],
                };
              },
            }),
          ]);
        }
        const view = { kt, kf, corruption: state.corruption };
        return runSweep({ study: studyOf(state, { epsilon: state.epsilon }), view, draw }, signal);
      },
    };
  },
};
