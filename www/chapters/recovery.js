/** Theorem 3.2: the chance of many true and few false discoveries. */

/** @import { Row, Tables } from "../core/types.js" */
/** @import { State } from "../state/fields.js" */
/** @import { Chapter } from "./types.js" */

import { createChart } from "../charts/chart.js";
import { hover, methodCurves, methodKey, methodKeys, shareAxis, withInterval } from "../charts/series.js";
import { experimentCommand } from "../share/command.js";
import { control, group } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { counted, percent } from "../ui/format.js";
import { theme } from "../views/theme.js";
import { createCaption, createSweep, formula, layOut, modelControls, paragraph, studyOf } from "./lesson.js";

const TITLE = "How many true neighbours?";

/**
 * @param {Tables} tables
 * @param {State} state
 */
function verdict({ events, corruption }, { kt, kf }) {
  const [plain, weighted] = events.rows.filter((row) => row.event === 3);
  const outcome =
    weighted.low > plain.high
      ? "the weights help"
      : weighted.high < plain.low
        ? "the weights hurt"
        : "the intervals overlap";
  const levels = corruption.rows.filter((row) => row.method === "reweighted");
  const lost = levels.findIndex((row) => row.low <= plain.high);
  const reach =
    lost === 0
      ? "Even with the prior intact, they are not clearly ahead."
      : `They stay clearly ahead ${lost < 0 ? "however much" : `while up to ${Math.round(100 * levels[lost - 1].corruption)}%`} of the prior is corrupted: here that is what “accurate enough” means.`;
  return (
    `At least ${kt} true and at most ${kf} false discoveries have the chance ${percent(plain.mean)} without weights and ` +
    `${percent(weighted.mean)} with them, so **${outcome}**. ${reach}`
  );
}

function theorem() {
  return h(
    "section",
    { class: "prose card theorem" },
    h("h2", {}, "What Theorem 3.2 says"),
    paragraph(
      "**Assume** that signals are uniform on the unit spheres of fixed subspaces, that the noise is Gaussian with a small enough σ, that the affinities are below about K / log N, and that each subspace has enough points for its dimension. Take τ = 2σ and λ ≥ 0.707σ / ‖c̃‖₁. **Then (a)**, with the product over all points but the k_t − 1 true and k_f false ones of least weight,",
    ),
    formula("bound"),
    paragraph(
      "so small weights make event 1 rare. **(b)** Event 2 has a chance of at least 1 minus terms that are small when some true neighbour has a weight near 0 and all but k_f false ones have weights near 1. **(c)** Event 3 has a chance of at least the bound (b) minus the bound (a).",
    ),
    paragraph(
      "**The bounds cannot be drawn.** The paper shows that the constants C, γ_j, α_0, α_1 and K, the largest σ and the least density exist, and gives no values for them. The figures above simulate the events instead.",
    ),
  );
}

/** @type {Chapter} */
export const recovery = {
  title: TITLE,
  figures: { events: "the three events", prior: "a decaying prior", joint: "true and false counts" },
  solutions: ({ trials }) => trials / 2,
  command: (state) => experimentCommand(state, ["affinity", "sigma", "epsilon", "kt", "kf", "corruption", "trials"]),
  open(app) {
    const [chances, prior, counts] = [createChart("events"), createChart("prior"), createChart("joint")];
    const caption = createCaption();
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
      element: layOut({
        chapter: "recovery",
        title: TITLE,
        prose: [
          "Take one point of a fresh draw, and count its true discoveries T and its false ones F. The paper's theorem is about three events, for numbers k_t and k_f that you choose. Event 1 is a graph that starves, and event 3 is the one we want.",
          "The theorem favours weights when the **prior**, the result of step one, is “accurate enough”. To test that, corrupt it: each of its coefficients then moves to a random point with the chance that you set.",
        ],
        formulas: ["eventOne", "eventTwo", "eventThree"],
        body: [h("div", { class: "pair" }, chances.element, prior.element), caption.element, counts.element, theorem()],
        tries: [
          ["Lower the noise to 0.2 and ask for four true neighbours. Who wins now?", { sigma: 0.2, kt: 4 }],
          ["Corrupt half of the prior, and watch the false discoveries arrive.", { corruption: 0.5 }],
          [
            "Bring the subspaces close at low noise, where weights remove false links.",
            { affinity: 0.86, sigma: 0.1, epsilon: 0.01, kt: 3, kf: 1 },
          ],
        ],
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
