/** Section IV-B and Figure 11: faces under changing light. */

/** @import { Row, Tables } from "../../workers/types.js" */
/** @import { Data } from "../../sources/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Chapter } from "../../ui/types.js" */

import { counted, listed, percent } from "../../base/format.js";
import { createChart } from "../../charts/chart.js";
import { hover, methodCurves, methodKeys, RATE_LABELS, rateAxis, withInterval } from "../../charts/series.js";
import { pickFile, pickFolder } from "../../import/import.js";
import { fileArguments, flags } from "../../share/command.js";
import { control, group } from "../../ui/controls.js";
import { button, fill, h } from "../../ui/dom.js";
import { Surface } from "../../views/surface.js";
import { drawThumbnail } from "../../views/thumbnails.js";
import { comparisonControls, comparisonFlags, comparisonOf } from "../comparison.js";
import { layOut } from "../document.js";
import { createCaption, createSweep, meanAt, studyOf } from "../lesson.js";
import text from "./text.md";

const MOST_PEOPLE = 7;

/** @param {State} state */
const isRendered = ({ data }) => ["synthetic", "heads", "r3", "scene"].includes(data);

/** @param {Row[]} gains */
function verdict(gains) {
  if (gains.length === 0) return "Choose both `two-step` and `reweighted` to compare them draw by draw.";
  const sentences = [
    ["ccr", "CCR"],
    ["tdr", "TDR"],
  ].map(([metric, name]) => {
    /** @param {(row: Row) => boolean} holds */
    const where = (holds) => {
      const counts = gains
        .filter((row) => row.metric === metric && row.trials > 1 && holds(row))
        .map((row) => String(row.people));
      return counts.length > 0 ? `with ${listed(counts)} people` : "";
    };
    const [up, down] = [where((row) => row.low > 0), where((row) => row.high < 0)];
    const found = [up && `**higher** ${up}`, down && `**lower** ${down}`].filter(Boolean);
    return `its ${name} is ${found.length > 0 ? found.join(" and ") : "**not clearly different**"}`;
  });
  return `The paper finds \`reweighted\` ahead of \`two-step\` in CCR and TDR. On this data ${sentences.join(", and ")}.`;
}

/** A row of images for each of the first few classes. */
function createSamples() {
  /** @type {Data | undefined} */
  let shown;
  const surface = new Surface((sheet) => {
    const { source, images } = shown ?? {};
    if (!images || !source || !("labels" in source) || !source.labels) return;
    const { labels } = source;
    const side = sheet.height / 3;
    for (const row of [0, 1, 2]) {
      const members = [...labels.keys()].filter((i) => labels[i] === row);
      const across = Math.min(members.length, Math.floor(sheet.width / side));
      for (let k = 0; k < across; k++) {
        const [x, y] = [(sheet.width - across * side) / 2 + (k + 0.5) * side, (row + 0.5) * side];
        drawThumbnail(
          sheet,
          images,
          members[Math.floor((k * members.length) / across)],
          x,
          y,
          side - 2,
          sheet.theme.cluster(row),
        );
      }
    }
  });
  const [heading, note] = [h("h2"), h("span", { class: "note" })];
  return {
    element: h(
      "section",
      { class: "card figure stage samples", "data-figure": "images" },
      h("header", {}, heading, note),
      surface.canvas,
    ),
    /** @type {(data: Data, rendered: boolean) => void} */
    show(data, rendered) {
      shown = data;
      fill(heading, rendered ? "Rendered heads, not photographs" : (data.name ?? "Handwritten digits"));
      fill(
        note,
        `${counted(data.source.count, data.images ? "image" : "point")} of ${data.classes} ${rendered ? "people" : "classes"}`,
      );
      surface.canvas.hidden = !data.images;
      surface.describe(`${heading.textContent}: ${note.textContent}. A row is shown for each of the first three.`);
      surface.draw();
    },
  };
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { images: "the images", ccr: "CCR", tdr: "TDR", dcr: "DCR" },
  leading: { any: ["rank", "trials"], images: ["seed"] },
  solutions: ({ trials, methods, best }) => 50 * trials * (methods.split(",").length + (best ? 3 : 0)),
  size: ({ rank }, { source, classes = 1 }) => ({
    count: Math.ceil(source.count * Math.min(1, MOST_PEOPLE / classes)),
    dimension: Math.min(source.dimension, rank * MOST_PEOPLE || Infinity),
  }),
  command(state) {
    const { people, rank, trials, seed } = state;
    const data = isRendered(state) ? flags({ people }) : ` ${fileArguments(state)}`;
    return `subspace-lab experiment faces${data}${flags({ rank, trials, seed, ...comparisonFlags(state), epsilon: state.epsilon })}`;
  },
  open(app) {
    const [samples, caption] = [createSamples(), createCaption("ccr tdr")];
    const charts = ["ccr", "tdr", "dcr"].map((metric) => ({ metric, chart: createChart(metric) }));
    const runSweep = createSweep(app);
    const rendered = button("Back to the rendered heads", () =>
      app.store.set({ data: "synthetic", name: "", fingerprint: "", read: "", points: "" }),
    );
    const buttons = {
      element: h(
        "div",
        { class: "buttons", "data-control": "data" },
        button("Open files", pickFile),
        button("Folder", pickFolder),
        rendered,
      ),
      show: (/** @type {State} */ state) => void rendered.toggleAttribute("hidden", isRendered(state)),
    };

    return {
      controls: [
        comparisonControls(app, "each", "trials"),
        group("Data", [[control(app, "people"), isRendered], control(app, "rank"), control(app, "seed"), buttons]),
      ],
      element: layOut(app, text, {
        images: samples.element,
        rates: h("div", { class: "trio" }, ...charts.map(({ chart }) => chart.element)),
        verdict: caption.element,
      }),

      async update(state, signal, data) {
        if ((data.classes ?? 0) < 2)
          throw new Error("This chapter needs labelled data with at least two classes. Open a file that has labels.");
        samples.show(data, isRendered(state));
        const reading = `${state.best ? "both" : "sigma"}-per-${state.each ? "draw" : "count"}`;
        /** @param {Tables} tables */
        function draw({ curves, gains }) {
          caption.show(verdict(gains.rows.filter((row) => row.reading === reading)));
          const drawing = charts.map(({ metric, chart }) => {
            const rows = curves.rows.filter(
              (row) => row.reading === reading && row.metric === metric && row.trials > 0,
            );
            for (const { label: method } of methodKeys(rows))
              app.facts[`${method}.${metric}`] = meanAt(rows, { method, people: MOST_PEOPLE });
            /** @param {Row} row */
            const told = (row) =>
              `${row.method}, ${row.people} people${row.sigma === null ? "" : `, σ = ${row.sigma}`}\n${withInterval(row)}`;
            return chart.show({
              title: `${metric.toUpperCase()}, ${counted(curves.rows[0].trials, "draw")}`,
              table: curves,
              rows,
              legend: () => methodKeys(rows),
              summary: `${RATE_LABELS[metric]} against the number of people. ${rows.map((row) => `${row.method} with ${row.people}: ${percent(row.mean)}`).join(", ")}.`,
              plot: (Plot) => ({
                x: { label: "number of people", domain: [1.8, MOST_PEOPLE + 0.2], ticks: 6, tickFormat: "d" },
                y: rateAxis(metric, rows),
                marks: [methodCurves(Plot, rows, { x: "people" }), hover(Plot, rows, { x: "people" }, told)],
              }),
            });
          });
          return Promise.all(drawing);
        }
        await runSweep(
          { study: studyOf(state, { ...comparisonOf(state), rank: state.rank }), source: data.source, draw },
          signal,
        );
      },
    };
  },
};
