/** Section IV-B and Figure 11 of the paper: faces under changing light. */

/** @import { Data } from "../../sources/types.js" */
/** @import { App, Chapter, Compute, Figure } from "../../ui/types.js" */
/** @import { Sheet } from "../../views/surface.js" */
/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, listed, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import {
  curves,
  factsOfRows,
  measured,
  methodKeys,
  RATE_LABELS,
  rateAxis,
  readOff,
  rowsWith,
  withInterval,
} from "../../charts/series.js";
import { fileButtons } from "../../import/import.js";
import { builtInCommand, fileArguments, flags } from "../../share/command.js";
import { group } from "../../ui/controls.js";
import { button, buttons, h } from "../../ui/dom.js";
import { createFigure, header, sharedCaption } from "../../ui/figure.js";
import { createBoard } from "../../views/board.js";
import { drawThumbnail } from "../../views/thumbnails.js";
import { comparisonControls, comparisonFlags, comparisonOf, UNPAIRED } from "../comparison.js";
import { createExperiment, isGain, isLoss, studyOf } from "../experiment.js";
import text from "./text.md";

const MOST_PEOPLE = 7;

/** @param {State} state */
const isRendered = ({ data }) => ["synthetic", "heads", "r3", "scene"].includes(data);

/** Which of the experiment's rows to show: it tunes σ, and perhaps ε, for each draw or each number of people. @param {State} state */
const readingOf = ({ best, each }) => `${best ? "both" : "sigma"}-per-${each ? "draw" : "count"}`;

/** @param {Data} data */
function labelled(data) {
  if ((data.classes ?? 0) > 1) return data;
  throw new Error("This chapter needs labelled data with at least two classes. Open a file that has labels.");
}

/** @type {(tables: Tables, state: State) => string} */
function verdict(tables, state) {
  const gains = rowsWith(tables.gains.rows, { reading: readingOf(state) });
  if (gains.length === 0) return UNPAIRED;
  const sentences = ["ccr", "tdr"].map((metric) => {
    const found = Object.entries({ higher: isGain, lower: isLoss }).flatMap(([word, test]) => {
      const rows = rowsWith(gains, { metric }).filter(test);
      return rows.length > 0 ? `**clearly ${word}** with ${listed(rows.map((row) => String(row.people)))} people` : [];
    });
    return `its ${metric.toUpperCase()} is ${found.join(" and ") || "**not clearly different**"}`;
  });
  return `The paper finds \`reweighted\` ahead of \`two-step\` in CCR and TDR. On this data ${sentences.join(", and ")}. Any other difference could be chance.`;
}

/** A row of images for each of the first three classes. @type {(sheet: Sheet, data: Data) => void} */
function drawSamples(sheet, { source, images }) {
  if (!images || !("labels" in source) || !source.labels) return;
  const { labels } = source;
  const side = sheet.height / 3;
  for (const row of [0, 1, 2]) {
    const members = [...labels.keys()].filter((i) => labels[i] === row);
    const across = Math.min(members.length, Math.floor(sheet.width / side));
    for (let k = 0; k < across; k++) {
      const [x, y] = [(sheet.width - across * side) / 2 + (k + 0.5) * side, (row + 0.5) * side];
      const member = members[Math.floor((k * members.length) / across)];
      drawThumbnail(sheet, images, member, x, y, side - 2, sheet.theme.cluster(row));
    }
  }
}

/** @param {App<State>} app */
function samples(app) {
  const [heading, note, board] = [h("h2"), h("span", { class: "note" }), createBoard(drawSamples)];
  return createFigure(app, {
    name: "images",
    title: "the images",
    kind: "stage samples",
    size: { smallest: [20, 8.625] },
    leading: ["seed"],
    data: async ({ data }) => labelled(data),
    header: header(heading, note),
    panels: [board.element],
    draw(data, state) {
      const rendered = isRendered(state);
      const count = counted(data.source.count, data.images ? "image" : "point");
      heading.textContent = rendered ? "Rendered heads, not photographs" : (data.name ?? "Handwritten digits");
      note.textContent = `${count} of ${data.classes} ${rendered ? "people" : "classes"}`;
      board.element.hidden = !data.images;
      board.show(data, `${heading.textContent}: ${note.textContent}. A row is shown for each of the first three.`);
    },
  });
}

/** @type {(app: App<State>, data: Compute<State, Tables>, metric: string) => Figure} */
function rate(app, data, metric) {
  /** @type {(tables: Tables, state: State) => Row[]} */
  const rowsOf = (tables, state) => measured(tables.curves, { reading: readingOf(state), metric });
  /** @param {Row} row */
  const tip = (row) =>
    `${row.method}, ${row.people} people${row.sigma === null ? "" : `, σ = ${row.sigma}`}\n${withInterval(row)}`;
  return createChart(app, {
    name: metric,
    title: metric.toUpperCase(),
    leading: ["rank", "trials"],
    data,
    facts: (tables, state) =>
      factsOfRows(rowsWith(rowsOf(tables, state), { people: MOST_PEOPLE }), ({ method }) => `${method}.${metric}`),
    chart(tables, state) {
      const rows = rowsOf(tables, state);
      const read = readOff(methodKeys(rows), rowsWith(rows, { people: MOST_PEOPLE }), `with ${MOST_PEOPLE} people`);
      return {
        heading: `${metric.toUpperCase()}, ${counted(tables.curves.rows[0].trials, "draw")}`,
        table: tables.curves,
        rows,
        legend: read.legend,
        summary: `${RATE_LABELS[metric]} against the number of people. ${rows.map((row) => `${row.method} with ${row.people}: ${percent(row.mean)}`).join(", ")}.`,
        plot: (Plot) => ({
          x: { label: "number of people", domain: [1.8, MOST_PEOPLE + 0.2], ticks: 6, tickFormat: "d" },
          y: rateAxis(metric, rows),
          marks: [read.rings(Plot, { x: "people" }), curves(Plot, rows, methodKeys(rows), { x: "people" }, tip)],
        }),
      };
    },
  });
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: ({ trials, methods, best }) => 50 * trials * (methods.split(",").length + (best ? 3 : 0)),
  size: ({ rank }, { source, classes = 1 }) => ({
    count: Math.ceil(source.count * Math.min(1, MOST_PEOPLE / classes)),
    dimension: Math.min(source.dimension, rank * MOST_PEOPLE || Infinity),
  }),
  command(state) {
    const { people, rank, trials, seed } = state;
    const piped = state.data === "digits" ? `${builtInCommand(state)} | ` : "";
    const data = isRendered(state) ? flags({ people }) : ` ${piped ? "-" : fileArguments(state)}`;
    return `${piped}subspace-lab experiment faces${data}${flags({ rank, trials, seed, ...comparisonFlags(state), epsilon: state.epsilon })}`;
  },
  open(app) {
    const data = createExperiment(app, (state, data) => ({
      study: studyOf(state, { ...comparisonOf(state), rank: state.rank }),
      source: labelled(data).source,
    }));
    const back = button("Back to the rendered heads", () =>
      app.store.set({ data: "synthetic", name: "", fingerprint: "", read: "", points: "" }),
    );
    app.watch((state) => back.toggleAttribute("hidden", isRendered(state)));
    return {
      controls: [
        comparisonControls(app, "each", "trials"),
        group(app, "Data", [["people", isRendered], "rank", "seed", buttons("data", ...fileButtons(), back)]),
      ],
      figures: [samples(app), ...["ccr", "tdr", "dcr"].map((metric) => rate(app, data, metric))],
      phrases: [sharedCaption({ name: "verdict", about: ["ccr", "tdr"], data, caption: verdict })],
    };
  },
};
