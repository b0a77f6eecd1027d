/** What the chapters after the lab share: their layout, and a sweep that sharpens as trials arrive. */

/** @import { Source, Study, Tables } from "../core/types.js" */
/** @import { Slot } from "../runner.js" */
/** @import { State } from "../state/fields.js" */
/** @import { Child } from "../ui/dom.js" */
/** @import { App } from "./types.js" */

import { syntheticSource } from "../core/solve.js";
import { sweep, tabulate } from "../core/sweep.js";
import { modelOf } from "../data/library.js";
import MATHML from "../generated/formulas.json" with { type: "json" };
import { part } from "../parts.js";
import { defaults } from "../state/fields.js";
import { writeLink } from "../state/link.js";
import { control, group } from "../ui/controls.js";
import { fill, h, rich } from "../ui/dom.js";

/** Partial results are drawn no more often than this, and later ones less often still. */
const REDRAW_MS = 250;
/** What a worker holds for an experiment that draws its own data. */
const NO_DATA = syntheticSource({ subspaces: 1, dim: 1, ambient: 1, density: 2 });

/** @param {keyof typeof MATHML} name */
export function formula(name) {
  const element = h("div", { class: "formula" });
  // The build made this MathML from formulas.js.
  element.innerHTML = MATHML[name];
  return element;
}

/** @param {string} text */
export const paragraph = (text) => h("p", {}, ...rich(text));

/** The sentences under a figure, which are written from its values. */
export function createCaption() {
  const element = h("p", { class: "caption figure" });
  return { element, show: (/** @type {string} */ text) => void fill(element, ...rich(text)) };
}

/**
 * @param {object} lesson
 * @param {State["chapter"]} lesson.chapter
 * @param {string} lesson.title
 * @param {string[]} lesson.prose
 * @param {(keyof typeof MATHML)[]} lesson.formulas
 * @param {Child[]} lesson.body
 * @param {[text: string, changes: Partial<State>][]} lesson.tries
 */
export function layOut({ chapter, title, prose, formulas, body, tries }) {
  const links = tries.map(([text, changes]) => {
    const href = writeLink({ ...defaults({ chapter, data: "synthetic", ...changes }), ...changes });
    return h("li", {}, h("a", { href }, ...rich(text)));
  });
  return h(
    "article",
    { class: `lesson chapter-${chapter}` },
    h(
      "header",
      { class: "prose opening" },
      h("div", {}, h("h1", {}, title), ...prose.map(paragraph)),
      h("div", { class: "formulas" }, ...formulas.map(formula)),
    ),
    ...body,
    h("section", { class: "prose tries" }, h("h2", {}, "Try this"), h("ul", {}, ...links)),
  );
}

/**
 * The controls of the model's size, and any others of the data.
 * @param {App} app
 * @param {import("../state/fields.js").Name[]} first
 */
export const modelControls = (app, ...first) =>
  group(
    "Data",
    [...first, .../** @type {const} */ (["subspaces", "dim", "ambient", "density", "seed"])].map((name) =>
      control(app, name),
    ),
  );

/**
 * The experiment of the state's chapter.
 * @param {State} state
 * @param {object} settings
 * @param {object} [model] what differs from the state's model
 * @returns {Study}
 */
export const studyOf = (state, settings, model = {}) => ({
  name: state.chapter,
  settings: { model: { ...modelOf(state), ...model }, trials: state.trials, ...settings },
});

/**
 * Runs an experiment and draws it as it grows.
 * @param {App} app
 * @returns {(job: { study: Study, view?: object, source?: Source, draw(tables: Tables, complete: boolean): unknown },
 *   signal: AbortSignal) => Promise<void>} `view` holds the settings that shape the tables and need no new trials
 */
export function createSweep(app) {
  /** @type {Slot<Float64Array>} */
  const slot = app.slot();
  /** @type {(values: Float64Array, complete: boolean) => Promise<unknown>} */
  let show = async () => {};
  let [asked, drawn] = [0, 0];

  return async ({ study, view, source = NO_DATA, draw }, signal) => {
    const viewed = { ...study, settings: { ...study.settings, ...view } };
    show = async (values, complete) => {
      const turn = ++asked;
      const tables = await tabulate(app.pool, viewed, values, { signal, source });
      // Workers answer in any order, and earlier tables must not replace later ones.
      if (turn < drawn) return;
      drawn = turn;
      await draw(tables, complete);
    };
    const sweeping = slot.run([study, source.key], (signal) => {
      const start = performance.now();
      let due = start + REDRAW_MS;
      /** @type {(values: () => Float64Array, share: number) => void} */
      const onProgress = (values, share) => {
        app.notices.progress(share);
        const now = performance.now();
        if (now < due || share === 0 || share === 1) return;
        due = now + REDRAW_MS + Math.min(750, (now - start) / 4);
        // A partial drawing that fails or is cancelled is followed by the whole one, which reports it.
        show(values(), false).catch(() => {});
      };
      return sweep(app.pool, study, { signal, source, onProgress });
    });
    const [values] = await Promise.all([sweeping, part("charts")]);
    signal.throwIfAborted();
    await show(values, true);
  };
}

/**
 * Opens a setting in the lab.
 * @param {App} app
 * @param {Partial<State>} changes
 */
export function openInLab({ store }, changes) {
  const { subspaces, dim, ambient, density, seed, neighbours, lambda, embed, theme } = store.state;
  // An embed has no way back, so it stays on its figure.
  if (embed) return;
  const model = { subspaces, dim, ambient, density, seed, neighbours, lambda, theme };
  store.set({ ...defaults({ chapter: "lab", data: "synthetic" }), ...model, ...changes });
}
