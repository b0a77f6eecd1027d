/** Theorem 3.2 of the paper: the chance of many true and few false discoveries. */

/** @import { App, Chapter, Compute, Figure } from "../../ui/types.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import {
  barKeys,
  curves,
  factsOfRows,
  hover,
  METHOD_BARS,
  methodKey,
  rowsWith,
  shareAxis,
  withInterval,
} from "../../charts/series.js";
import { experimentCommand } from "../../share/command.js";
import { group } from "../../ui/controls.js";
import { sharedCaption } from "../../ui/figure.js";
import { theme } from "../../ui/theme.js";
import { createExperiment, studyOf } from "../experiment.js";
import { modelControls } from "../settings.js";
import text from "./text.md";

const METHODS = ["two-step", "reweighted"];

const share = (/** @type {number} */ value) => `${Math.round(100 * value)}%`;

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
  const reach =
    lost === 0
      ? "Even an intact prior does not put them clearly ahead in this setting."
      : lost < 0
        ? "They stay clearly ahead however much of the prior is corrupted."
        : lost === 1
          ? `They need an intact prior: with ${share(levels[1].corruption)} of it corrupted, their lead is gone.`
          : `They clearly lead for as long as no more than ${share(levels[lost - 1].corruption)} of the prior is corrupted, which is what “accurate enough” means in this setting.`;
  return (
    `With ${corrupted > 0 ? `${share(corrupted)} of the prior corrupted` : "the prior intact"}, a point finds at least ${kt} true and at most ${kf} false neighbours in ` +
    `${percent(plain.mean)} of the draws without weights, and in ${percent(weighted.mean)} with them. So here **${outcome}**. ${reach}`
  );
}

/** @type {(app: App<State>, data: Compute<State, Tables>) => Figure} */
const chances = (app, data) =>
  createChart(app, {
    name: "events",
    title: "the three events",
    size: { smallest: [20, 13.5] },
    leading: ["kt", "corruption"],
    data,
    facts: ({ events }) => factsOfRows(events.rows, (row) => `${row.method}.chance${row.event}`),
    chart({ events: table }, { kt, kf }) {
      const [{ rows }, place] = [table, { fy: "event", y: "method" }];
      const names = [`1: T < ${kt}, F ≤ ${kf}`, `2: F ≤ ${kf}`, `3: T ≥ ${kt}, F ≤ ${kf}`];
      return {
        heading: `The three events, ${counted(rows[0].trials, "draw")}`,
        table,
        legend: barKeys(rows, [`upper bar: ${METHODS[0]}`, `lower bar: ${METHODS[1]}`]),
        summary: rows.map((row) => `Event ${row.event}, ${row.method}: ${withInterval(row)}.`).join(" "),
        plot: (Plot) => ({
          marginLeft: 104,
          marginRight: 46,
          marginTop: 8,
          x: shareAxis("probability, with its 95% interval", { domain: [0, 1] }),
          y: { axis: null, domain: METHODS },
          fy: { label: null, axis: "left", tickFormat: (event) => names[event - 1], padding: 0.25 },
          color: { type: "identity" },
          marks: [
            Plot.barX(rows, { ...place, x: "mean", ...METHOD_BARS }),
            Plot.ruleY(rows, { ...place, x1: "low", x2: "high", stroke: theme().ink, strokeWidth: 2 }),
            Plot.text(rows, { ...place, x: "high", text: (row) => percent(row.mean), dx: 5, textAnchor: "start" }),
            hover(
              Plot,
              rows,
              { ...place, x: "mean" },
              (row) => `${row.method}, event ${row.event}\n${withInterval(row)}`,
            ),
          ],
        }),
      };
    },
  });

/** @type {(app: App<State>, data: Compute<State, Tables>) => Figure} */
function prior(app, data) {
  const tip = (/** @type {Row} */ row) => `${row.method}, corruption ${row.corruption}\n${withInterval(row)}`;
  return createChart(app, {
    name: "prior",
    title: "a decaying prior",
    size: { smallest: [20, 13.5] },
    data,
    marker: ({ corruption }) => [corruption, share(corruption)],
    chart: (tables, state) => ({
      heading: "Event 3 as the prior decays",
      table: tables.corruption,
      pick: ({ corruption }) => app.store.set({ corruption }),
      legend: METHODS.map(methodKey),
      summary: `The chance of event 3 against the corruption of the prior. ${verdict(tables, state).replaceAll("**", "")}`,
      plot: (Plot) => ({
        x: shareAxis("corrupted share of the prior", { domain: [0, 1], grid: false }),
        y: shareAxis("probability", { domain: [0, 1] }),
        marginRight: 20,
        marks: curves(Plot, tables.corruption.rows, METHODS.map(methodKey), { x: "corruption" }, tip),
      }),
    }),
  });
}

/** @type {(app: App<State>, data: Compute<State, Tables>) => Figure} */
const counts = (app, data) =>
  createChart(app, {
    name: "joint",
    title: "true and false counts",
    size: { smallest: [20, 13.5] },
    data,
    chart({ joint: table }, { kt, kf }) {
      const [{ rows }, place] = [table, { fx: "method", x: "true", y: "false" }];
      /** @type {(column: string, least: number) => number} */
      const most = (column, least) => Math.max(least, ...rows.map((row) => row[column]));
      const [right, top, peak] = [most("true", 6), most("false", 3), most("share", 0)];
      const modes = METHODS.map((method) => {
        const mode = rowsWith(rows, { method }).reduce((a, b) => (b.share > a.share ? b : a));
        return `${method} most often finds ${mode.true} true and ${mode.false} false (${percent(mode.share)})`;
      });
      /** @type {(column: string, by: number) => (row: Row) => number} */
      const edge = (column, by) => (row) => row[column] + by;
      const box = { x1: edge("true", -0.5), x2: edge("true", 0.5), y1: edge("false", -0.5), y2: edge("false", 0.5) };
      const event = { x1: kt - 0.5, x2: right + 0.5, y1: -0.5, y2: Math.min(kf, top) + 0.5 };
      const fillOpacity = (/** @type {Row} */ row) => 0.06 + 0.5 * Math.sqrt(row.share / peak);
      /** @param {number} last */
      const whole = (last) => ({ domain: [-0.5, last + 0.5], ticks: Math.min(last, 8), tickFormat: "d" });
      return {
        heading: "True and false discoveries together",
        table,
        legend: [
          { label: "deeper is likelier", colour: theme().accent, block: true },
          { label: "event 3", colour: theme().ink, dash: "4 3" },
        ],
        summary: `The joint distribution of true and false counts: ${modes.join("; ")}.`,
        plot: (Plot, width) => ({
          marginTop: 24,
          x: { label: "true discoveries T", ...whole(right) },
          y: { label: "false discoveries F", ...whole(top) },
          fx: { label: null, domain: METHODS },
          color: { type: "identity" },
          opacity: { type: "identity" },
          marks: [
            Plot.frame({ stroke: theme().line }),
            Plot.rect(rows, { fx: "method", ...box, ...METHOD_BARS, fillOpacity, inset: 0.5 }),
            Plot.text(
              rows.filter((row) => row.share >= 0.005 && width / right > 70 && top < 11),
              { ...place, text: (row) => share(row.share) },
            ),
            Plot.rect(kt > right ? [] : [0], {
              ...event,
              stroke: theme().ink,
              strokeWidth: 1.5,
              strokeDasharray: "4 3",
            }),
            hover(Plot, rows, place, (row) => `${row.true} true, ${row.false} false\n${percent(row.share)}`),
          ],
        }),
      };
    },
  });

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: ({ trials }) => trials / 2,
  command: (state) => experimentCommand(state, ["affinity", "sigma", "epsilon", "kt", "kf", "corruption", "trials"]),
  open(app) {
    const data = createExperiment(app, (state) => ({
      study: studyOf(state, { epsilon: state.epsilon }),
      view: { kt: state.kt, kf: state.kf, corruption: state.corruption },
    }));
    return {
      controls: [
        group(app, "Events and weights", ["kt", "kf", "corruption", "epsilon", "trials"]),
        modelControls(app, "sigma", "affinity"),
      ],
      leading: ["corruption", "sigma"],
      figures: [chances(app, data), prior(app, data), counts(app, data)],
      phrases: [sharedCaption({ name: "verdict", about: ["events", "prior"], data, caption: verdict })],
    };
  },
};
