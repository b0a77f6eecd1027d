/** What the chapters after the lab share: captions, controls, and a sweep that sharpens as trials arrive. */

/** @import { Source, Study, Tables } from "../workers/types.js" */
/** @import { Slot } from "../ui/runner.js" */
/** @import { State } from "../state/state.js" */
/** @import { App } from "../ui/types.js" */

import { modelOf } from "../sources/library.js";
import { control, group } from "../ui/controls.js";
import { fill, h, rich } from "../ui/dom.js";
import { syntheticSource } from "../workers/solve.js";
import { sweep, tabulate } from "../workers/sweep.js";

/** Partial results are drawn no more often than this, and later ones less often still. */
const REDRAW_MS = 250;
/** What a worker holds for an experiment that draws its own data. */
const NO_DATA = syntheticSource({ subspaces: 1, dim: 1, ambient: 1, density: 2 });

/**
 * The sentences under a figure, which are written from its values.
 * @param {string} [about] the figures that it belongs to, if it stands outside them
 */
export function createCaption(about) {
  const element = h("p", { class: "caption figure", "data-about": about });
  return { element, show: (/** @type {string} */ text) => fill(element, ...rich(text)).classList.remove("old") };
}

/**
 * A card with panels side by side, its own controls, and a caption.
 * @param {string} name of the figure in links
 * @param {HTMLElement[]} panels
 * @param {import("../ui/types.js").Control[]} [controls]
 * @param {HTMLElement} [legend]
 */
export function createFigure(name, panels, controls = [], legend = undefined) {
  const caption = createCaption();
  const own = controls.length > 0 && h("div", { class: "own-controls" }, ...controls.map((control) => control.element));
  const row = h("div", { class: "panels" }, ...panels);
  return {
    element: h("section", { class: "card figure plate", "data-figure": name }, row, legend, own, caption.element),
    /**
     * @param {State} state
     * @param {string} text
     * @returns {string} the caption without its markup
     */
    show(state, text) {
      for (const control of controls) control.show(state);
      caption.show(text);
      return caption.element.textContent ?? "";
    },
  };
}

/** @type {(title: string, ...content: HTMLElement[]) => HTMLElement} */
export const titled = (title, ...content) => h("div", {}, h("h3", {}, title), ...content);

/**
 * The controls of the model's size, and any others of the data.
 * @param {App} app
 * @param {(keyof State)[]} first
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
 * @param {State & { trials?: number }} state
 * @param {object} settings
 * @param {object} [model] what differs from the state's model
 * @returns {Study}
 */
export const studyOf = (state, settings, model = {}) => ({
  name: state.chapter.name,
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
    const [values] = await Promise.all([sweeping, import("../charts/plot.js")]);
    signal.throwIfAborted();
    await show(values, true);
  };
}

/**
 * The mean in the first row that has these values.
 * @param {import("../workers/types.js").Row[]} rows
 * @param {Record<string, unknown>} wanted
 * @returns {number}
 */
export const meanAt = (rows, wanted) =>
  rows.find((row) => Object.entries(wanted).every(([column, value]) => row[column] === value))?.mean ?? Number.NaN;

/**
 * Opens a setting in the lab.
 * @param {App} app
 * @param {Partial<import("./lab/outline.js").State>} changes
 */
export function openInLab({ store }, changes) {
  const { subspaces, dim, ambient, density, seed, neighbours, lambda, embed, fit, theme } = store.state;
  // An embed or a slide has no way back, so it stays on its figure.
  if (embed || fit) return;
  const model = { subspaces, dim, ambient, density, seed, neighbours, lambda, theme };
  store.set({ ...store.stateOf("chapter=lab"), ...model, ...changes });
}
