/** The lab: two methods side by side, on the same data and the same layout. */

/** @import { Options } from "../../base/types.js" */
/** @import { Trace } from "../../workers/types.js" */
/** @import { Data } from "../../sources/types.js" */
/** @import { Slot } from "../../ui/runner.js" */
/** @import { State } from "./outline.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { App, Chapter } from "../../ui/types.js" */

import { counted, quoted } from "../../base/format.js";
import { clusterCommand } from "../../share/command.js";
import { openExportDialog } from "../../share/result.js";
import { SETTINGS } from "../../state/fields.js";
import { control, group } from "../../ui/controls.js";
import { button, fill, h } from "../../ui/dom.js";
import { turn } from "../../ui/runner.js";
import { hint, meaningOf } from "../../ui/terms.js";
import { createInspector } from "../../views/inspector.js";
import { factsOf, groupName, takePictures } from "../../views/picture.js";
import { MANY } from "../../views/pixels.js";
import { pngButton, savePng } from "../../views/png.js";
import { createScores, createWarnings } from "../../views/scores.js";
import { createPreviews, createViewer, legendOf, showLegend } from "../../views/viewer.js";
import { chooseSigma } from "../../workers/solve.js";
import { layOut } from "../document.js";
import { explainChoice } from "../explain.js";
import { introduction, labControls, optionsOf, solutionsOf } from "../settings.js";
import { createMeans } from "./means.js";
import text from "./text.md";

const ABOUT = {
  l1: "step one alone",
  lasso: "one λ for all points",
  "two-step": "each point its own λ",
  reweighted: "its own λ and weights",
  ordered: "ours: priors fused in turn",
  omp: "greedy: best fit first",
  auto: "our extension",
  tsc: "the largest |cosines|",
};

const VERDICTS = { subspaces: "subspaces", groups: "groups, not subspaces", none: "no structure" };

/**
 * @param {App<State>} app
 * @param {"left" | "right"} side
 */
function createSide(app, side) {
  const method = control(app, side);
  const meaning = hint("this method", "");
  const about = h("span", { class: "note" });
  const [scores, warnings, viewer, previews] = [
    createScores(),
    createWarnings(),
    createViewer(app),
    createPreviews(app),
  ];
  const inspector = createInspector();
  const heading = h("h2", { class: "side-name" });
  const means = createMeans(app, scores.showMeans);
  /** @type {Slot<Trace>} */
  const traceSlot = app.slot();

  /** @type {Omit<Parameters<typeof openExportDialog>[1], "savePicture"> | undefined} */
  let shown;
  const savePicture = () => savePng(app.store.state.view, [[heading.textContent ?? "", viewer.surface]]);
  const why = button("Why this graph?", () => shown && explainChoice(app, shown.picture), {
    class: "link",
    hidden: true,
  });
  const exporter = button("Export", () => shown && openExportDialog(app, { ...shown, savePicture }));

  return {
    /** @returns {import("../../views/png.js").Stack} */
    stack: () => inspector.stack().map(([title, surface]) => [`${heading.textContent} · ${title}`, surface]),
    method,
    stopMeans: means.stop,
    panel: h(
      "section",
      { class: "card side", "data-side": side, "data-figure": side, "aria-label": `Method on the ${side}` },
      h(
        "header",
        {},
        method.element,
        heading,
        meaning,
        about,
        why,
        means.element,
        h("div", { class: "tools", "data-control": "export" }, exporter),
      ),
      scores.element,
      h("div", { class: "views" }, viewer.element, previews.element),
      warnings.element,
    ),
    follow: h("div", { "data-side": side }, h("h3", { class: "side-name" }), inspector.element),

    /**
     * @param {Data} data
     * @param {Options} options
     * @param {number} point
     * @param {Picture} picture
     */
    trace({ source, images }, options, point, { winner, result: { choice, coefficients } }) {
      const chosen = choice?.sigma
        ? { ...options, sigma: choice.sigma, epsilon: choice.epsilon ?? undefined }
        : options;
      // A stored result has the coefficients, and no way to find them again.
      const stored = coefficients?.filter(([i]) => i === point).map(([, j, value]) => [j, value]);
      return traceSlot.run([source.key, options, point, stored], async (signal) => {
        const input = stored ? chosen : options;
        const trace = await app.pool.run("trace", [input, point, winner, !!images && !stored], { source, signal });
        return stored ? { ...trace, coefficients: /** @type {[number, number][]} */ (stored) } : trace;
      });
    },

    /**
     * @param {State} state
     * @param {Data} data
     * @param {Options} options
     * @param {{ picture: Picture, trace: Trace, point: number }} subject
     */
    show(state, data, options, subject) {
      const { result, scene } = subject.picture;
      for (const name of [heading, this.follow.firstChild]) Object.assign(name ?? {}, { textContent: result.method });
      meaning.dataset.meaning = meaningOf(result.method);
      about.textContent = [
        (options.clusters || result.method === "auto") && ABOUT[result.method],
        !options.clusters && `${counted(result.clusters, "cluster")} found`,
        result.verdict && VERDICTS[result.verdict],
      ]
        .filter(Boolean)
        .join(" · ");
      shown = { data, options, picture: subject.picture };
      why.hidden = !result.choice;
      scores.show(result);
      Object.assign(this.panel, { result, coefficients: subject.picture.coefficients });
      warnings.show([...scene.warnings, ...result.warnings]);
      viewer.show(subject.picture, state);
      previews.show(subject.picture, state);
      inspector.show(subject);
      means.show(data.source, options);
    },
  };
}

/**
 * A fitted figure has no room for the choice of its methods and its view, so there they join the other settings.
 * @param {App<State>} app
 * @returns {import("../../ui/types.js").Control}
 */
function choicesApart(app) {
  const own = group(
    "Shown",
    /** @type {const} */ (["left", "right", "view"]).map((name) => control(app, name)),
  );
  const element = h("div", { class: "groups" });
  return {
    element,
    show(state) {
      if (state.fit !== own.element.isConnected) fill(element, state.fit && own.element);
      own.show(state);
    },
  };
}

/**
 * No one σ suits all data, so a file that is new to the lab gets its own. The link then holds it as a plain number.
 * @type {NonNullable<import("../../ui/types.js").Entry["receive"]>}
 */
export async function receive({ pool, notices, meanwhile }, { source, classes, images, tracks }, state) {
  const { normalize, affine, epsilon, pca } = state;
  const options = { normalize, affine, epsilon, pca: pca || undefined, clusters: classes || undefined };
  const onProgress = (/** @type {number} */ share) => notices.progress(share);
  // If the user cancels, or the data cannot be solved, it is shown all the same.
  const sigma = await meanwhile((signal) => chooseSigma(pool, source, options, { signal, onProgress })).catch(() => {});
  const view = images || tracks ? "items" : "graph";
  const changes = { view, sigma: SETTINGS.sigma.parse(String(sigma?.toPrecision(3))) ?? state.sigma };
  return { ...state, ...changes };
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: {
    sides: "both methods",
    left: "the left method",
    right: "the right method",
    point: "one point, step by step",
  },
  leading: {
    any: ["sigma", "epsilon", "lambda", "neighbours", "affinity"],
    left: ["sigma", "lambda", "neighbours", "affinity"],
  },
  solutions: (state) => [state.left, state.right].reduce((sum, method) => sum + solutionsOf(method, state), 0),
  command: (state, data) =>
    [state.left, state.right].map((method) => clusterCommand(state, optionsOf(state, method, data))).join("\n"),
  open(app) {
    const sides = [createSide(app, "left"), createSide(app, "right")];
    const [lead, legend, whose] = [h("span"), h("ul", { class: "legend" }), h("span", { class: "note" })];
    const chooser = control(app, "point", { field: { label: "Follow point" } });
    const solutionSlots = sides.map(() => app.slot());
    /** @type {Slot<Picture[]>} */
    const pictureSlot = app.slot();
    const key = h("ul", { class: "legend" });
    showLegend(key, [
      ["threshold", "threshold"],
      ["active", "meets it: a neighbour"],
      ["inactive", "below it"],
    ]);
    let solved = "";
    /** @type {Picture[] | undefined} */
    let drawn;

    return {
      controls: [...labControls(app, ["left", "right"]), choicesApart(app)],
      element: layOut(app, text, {
        data: lead,
        sides: h("div", { class: "pair figure", "data-figure": "sides" }, ...sides.map((side) => side.panel), legend),
        point: h(
          "section",
          { class: "card follow figure", "data-figure": "point", "aria-label": "One point, step by step" },
          h(
            "header",
            {},
            chooser.element,
            whose,
            key,
            pngButton("point", () => sides.flatMap((side) => side.stack())),
          ),
          h("div", { class: "pair" }, ...sides.map((side) => side.follow)),
        ),
      }),

      async update(state, signal, data) {
        for (const own of [chooser, ...sides.map((side) => side.method)]) own.show(state);
        const options = [state.left, state.right].map((method) => optionsOf(state, method, data));
        const inputs = [data.source.key, options];
        const point = Math.min(state.point, data.source.count) - 1;
        if (solved !== data.source.key) for (const side of sides) side.stopMeans();
        solved = data.source.key;
        const pictures = await pictureSlot.run([inputs, app.library.stored.key], (signal) =>
          takePictures(app, data, options, solutionSlots, signal),
        );
        signal.throwIfAborted();
        const traces = await Promise.all(sides.map((side, k) => side.trace(data, options[k], point, pictures[k])));
        signal.throwIfAborted();

        fill(lead, ...introduction(state, data));
        showLegend(legend, legendOf(pictures.find((picture) => picture.result.structure) ?? pictures[0], state));
        const beyond = state.point > data.source.count ? `is past the last, so this is point ${point + 1}, ` : "";
        whose.textContent = `${beyond}${data.names ? `${quoted(data.names[point])}, ` : ""}of ${groupName(pictures[0], pictures[0].scene.groups[point])}${pictures[0].scene.labelled ? "" : " on the left"}. Click any point above. Each column below is another point j.`;
        for (const [k, side] of sides.entries()) {
          // With many points a new picture gets a turn of its own, so that input is never kept waiting long.
          if (data.source.count > MANY && pictures !== drawn) await turn();
          signal.throwIfAborted();
          side.show(state, data, options[k], { picture: pictures[k], trace: traces[k], point });
        }
        drawn = pictures;
        Object.assign(app.facts, factsOf(pictures[0], "left"), factsOf(pictures[1], "right"));
      },
    };
  },
};
