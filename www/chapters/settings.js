/** The settings that the lab and `explore` share: their controls, and the options and words that they stand for. */

/** @import { Method, Options } from "../base/types.js" */
/** @import { Data } from "../sources/types.js" */
/** @import { State } from "../state/state.js" */
/** @import { App } from "../ui/types.js" */

import { counted } from "../base/format.js";
import { pickFile, pickFolder, review } from "../import/import.js";
import { isSynthetic } from "../sources/library.js";
import { SETTINGS } from "../state/fields.js";
import { defaults, showing } from "../state/state.js";
import { control, group } from "../ui/controls.js";
import { button, h } from "../ui/dom.js";

/**
 * Only what the method uses, so that other changes do not solve it again.
 * @param {State} state
 * @param {Method} method
 * @param {Pick<Data, "classes">} data
 * @returns {Options}
 */
export function optionsOf(state, method, data) {
  const greedy = method === "omp" || method === "tsc";
  return {
    method,
    ...(method === "lasso" && { lambda: state.lambda }),
    ...(greedy && { neighbours: state.neighbours }),
    ...(method !== "lasso" &&
      method !== "auto" &&
      (!greedy || (method === "omp" && state.tau)) && { sigma: state.autosigma ? "auto" : state.sigma }),
    ...(["reweighted", "ordered"].includes(method) && { epsilon: state.autoepsilon ? "auto" : state.epsilon }),
    clusters: state.clusters === "known" ? data.classes : Number(state.clusters) || undefined,
    normalize: state.normalize,
    pca: state.pca || undefined,
    affine: state.affine,
    seed: state.seed,
  };
}

/** @type {(method: string, state: State) => number} */
export const solutionsOf = (method, { autosigma, autoepsilon }) =>
  method === "auto" ? 10 : (autosigma ? 5 : 1) * (autoepsilon ? 4 : 1);

/**
 * What the data is, as the start of a sentence.
 * @param {State} state
 * @param {Data} data
 */
export function introduction(state, { source, classes = 0, name }) {
  const points = counted(source.count, "point");
  const digits = h("a", { href: "https://doi.org/10.24432/C50P49", target: "_blank", rel: "noopener" }, "UCI digits");
  return (
    {
      synthetic: [
        `These ${points} lie near ${counted(classes, "hidden subspace")} of a ${source.dimension}-dimensional space`,
      ],
      scene: [`These ${points} lie near a plane and two lines in space`],
      r3: [`These ${points} lie near ${counted(state.planes, "plane")} and ${counted(state.lines, "line")} in space`],
      heads: [`These ${points} are rendered images of ${classes} heads under changing light, not photographs`],
      digits: [`These ${points} are 8 × 8 images (`, digits, ", Alpaydin and Kaynak, CC BY 4.0)"],
    }[state.data] ?? [`These ${points} of dimension ${source.dimension} come from `, h("strong", {}, name)]
  );
}

/** Whether the lab itself adds the noise. @param {State} state */
const isNoisy = (state) => isSynthetic(state) || state.data === "scene";

/** @param {App} app */
function newDataButton({ store, pool, notices }) {
  const next = () =>
    pool.run("freshSeed", []).then(
      (seed) => store.set({ seed }, { step: true }),
      (error) => notices.tell(error.message, { error: true }),
    );
  return button("New data", next, { "data-control": "seed" });
}

/**
 * @template {State} Own
 * @param {App<Own>} chapterApp
 * @param {(keyof Own)[]} methodFields the chapter's fields that each choose a method
 */
export function labControls(chapterApp, methodFields) {
  /** @type {App} */
  const app = chapterApp;
  /** @type {(state: State) => Method[]} */
  const methodsOf = (state) => methodFields.map((name) => Reflect.get(state, name));
  const { store } = app;
  /** @param {State["data"]} data */
  function choose(data) {
    const file = data === "file" ? app.library.latest : { name: "", fingerprint: "" };
    if (!file) {
      source.show(store.state);
      pickFile();
      return;
    }
    if ("source" in file) app.library.keep(file);
    const methods = Object.fromEntries(methodFields.map((name) => [name, chapterApp.store.state[name]]));
    const kept = { ...(data !== "file" && methods), ...showing(store.state) };
    store.set({ ...defaults(store.state.chapter, data), ...kept, name: file.name, fingerprint: file.fingerprint });
  }
  const source = control(app, "data", { set: choose });
  const newData = newDataButton(app);
  const files = () => app.library.fileOf(store.state)?.files;
  const reread = button("Change how it is read", () =>
    review(app, files() ?? [], JSON.parse(store.state.read || "{}"), store.state),
  );
  const openers = [button("Open files", pickFile), button("Folder", pickFolder), reread];
  for (const opener of openers) opener.dataset.control = "data";
  const buttons = {
    element: h("div", { class: "buttons" }, newData, ...openers),
    /** @param {State} state */
    show(state) {
      newData.hidden = !isNoisy(state) && state.data !== "heads";
      reread.hidden = !files();
    },
  };
  const counts = Object.fromEntries(Array.from({ length: 39 }, (_, k) => [k + 2, String(k + 2)]));

  /** @type {(data: State["data"]) => (state: State) => boolean} */
  const on = (data) => (state) => state.data === data;
  /** @type {(...methods: Method[]) => (state: State) => boolean} */
  const using =
    (...methods) =>
    (state) =>
      methodsOf(state).some((method) => methods.includes(method));
  return [
    group("Data", [
      source,
      [control(app, "sigma"), isNoisy],
      [control(app, "affinity"), (state) => state.data === "synthetic" || (state.data === "r3" && state.planes === 0)],
      [control(app, "subspaces"), on("synthetic")],
      [control(app, "dim"), on("synthetic")],
      [control(app, "ambient"), on("synthetic")],
      [control(app, "planes"), on("r3")],
      [control(app, "lines"), on("r3")],
      [control(app, "density"), isSynthetic],
      [control(app, "people"), on("heads")],
      [control(app, "digits"), on("digits")],
      control(app, "seed"),
      buttons,
    ]),
    group("Method", [
      [
        control(app, "sigma", { field: { label: "assumed noise σ" } }),
        (state) => !isNoisy(state) && !state.autosigma && methodsOf(state).some((method) => method !== "auto"),
      ],
      [control(app, "epsilon"), (state) => using("reweighted", "ordered")(state) && !state.autoepsilon],
      [control(app, "autosigma"), using("l1", "two-step", "reweighted", "ordered")],
      [control(app, "autoepsilon"), using("reweighted", "ordered")],
      [control(app, "lambda"), using("lasso")],
      [control(app, "neighbours"), using("omp", "tsc")],
      [control(app, "tau"), using("omp")],
      control(app, "clusters", { field: { choices: { ...SETTINGS.clusters.choices, ...counts } } }),
      control(app, "pca"),
      control(app, "normalize"),
      [control(app, "affine"), (state) => state.affine || !isNoisy(state)],
    ]),
  ];
}
