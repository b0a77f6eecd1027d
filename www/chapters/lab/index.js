/** The lab: two methods side by side, on the same data and the same layout. */

/** @import { Slot } from "../../ui/runner.js" */
/** @import { App, Chapter, Compute, Figure } from "../../ui/types.js" */
/** @import { Trace } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Sides } from "./side.js" */

import { quoted } from "../../base/format.js";
import { clusterCommand } from "../../share/command.js";
import { SETTINGS } from "../../state/fields.js";
import { control, group } from "../../ui/controls.js";
import { fill, h } from "../../ui/dom.js";
import { createFigure, header } from "../../ui/figure.js";
import { createLegend, showLegend } from "../../ui/legend.js";
import { createInspector } from "../../views/inspector.js";
import { createSolver, groupName } from "../../views/picture.js";
import { pngButton } from "../../views/png.js";
import { chooseSigma } from "../../workers/solve.js";
import { optionsOf, solutionsOf } from "../options.js";
import { introduction, labControls } from "../settings.js";
import { createSide, SIZE } from "./side.js";
import text from "./text.md";
import { VIEWS, viewOf } from "./views.js";

const SIDES = /** @type {const} */ (["left", "right"]);

/**
 * Finds the steps by which a method gave one point its coefficients.
 * @type {(app: App, slot: Slot<Trace>, side: Omit<Sides["left"], "trace">) => Promise<Trace>}
 */
function traceOf({ pool }, slot, { data: { source, images }, options, point, picture: { winner, result } }) {
  const { choice, coefficients } = result;
  const chosen = choice?.sigma ? { ...options, sigma: choice.sigma, epsilon: choice.epsilon ?? undefined } : options;
  // An exported result stores its coefficients, but not the search that found them.
  const stored = coefficients?.filter(([i]) => i === point).map(([, j, value]) => [j, value]);
  return slot.run([source.key, options, point, stored], async (signal) => {
    const trace = await pool.run("trace", [stored ? chosen : options, point, winner, !!images && !stored], {
      source,
      signal,
    });
    return stored ? { ...trace, coefficients: /** @type {[number, number][]} */ (stored) } : trace;
  });
}

/** @type {(app: App<State>, data: Compute<State, Sides>) => Figure} */
function onePoint(app, data) {
  const sides = SIDES.map((side) => ({ side, name: h("h3", { class: "side-name" }), inspector: createInspector() }));
  const whose = h("span", { class: "note on-page" });
  const key = createLegend([
    ["threshold", "price"],
    ["active", "gain meets it: a neighbour"],
    ["inactive", "gain too low"],
  ]);
  const png = pngButton("point", () => sides.flatMap(({ name, inspector }) => inspector.stack(name.textContent ?? "")));
  return createFigure(app, {
    name: "point",
    title: "one point, step by step",
    kind: "follow",
    size: { smallest: [10, 2] },
    data,
    header: header(control(app, "point", { field: { label: "Follow point" } }), whose, key, png),
    panels: sides.map(({ side, name, inspector }) => h("div", { "data-side": side }, name, inspector.element)),
    draw(shown, state) {
      const { picture, point, data } = shown.left;
      const beyond = state.point > picture.count ? `is past the last, so this is point ${point + 1}, ` : "";
      const named = data.names ? `${quoted(data.names[point])}, ` : "";
      const group = `${groupName(picture, picture.scene.groups[point])}${picture.scene.labelled ? "" : " on the left"}`;
      whose.textContent = `${beyond}${named}of ${group}. Click any point above. Each column below is another point j.`;
      for (const { side, name, inspector } of sides) {
        name.textContent = shown[side].picture.result.method;
        inspector.show({ ...shown[side], traces: SIDES.map((own) => shown[own].trace) });
      }
    },
  });
}

/**
 * A fitted figure has no room for the choice of its methods and its view, so there they join the side bar.
 * @param {App<State>} app
 */
function choicesApart(app) {
  const [own, element] = [group(app, "Shown", ["left", "right", "view"]), h("div", { class: "groups" })];
  app.watch(({ fit }) => fit !== own.isConnected && fill(element, fit && own));
  return element;
}

/**
 * No one σ suits all data, so a file that is new to the lab gets its own. The link then holds it as a plain number.
 * @type {NonNullable<import("../../ui/types.js").Entry["receive"]>}
 */
export async function receive({ pool, notices, errand }, { source, classes, images, tracks }, state) {
  const { normalize, affine, epsilon, pca } = state;
  const options = { normalize, affine, epsilon, pca: pca || undefined, clusters: classes || undefined };
  const onProgress = (/** @type {number} */ share) => notices.progress(share);
  // If the user cancels, or the data cannot be solved, it is shown all the same.
  const sigma = await errand((signal) => chooseSigma(pool, source, options, { signal, onProgress })).catch(() => {});
  const view = images || tracks || source.dimension <= 3 ? "items" : "graph";
  const changes = { view, sigma: SETTINGS.sigma.parse(String(sigma?.toPrecision(3))) ?? state.sigma };
  return { ...state, ...changes };
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: (state) => [state.left, state.right].reduce((sum, method) => sum + solutionsOf(method, state), 0),
  command: (state, data) =>
    [state.left, state.right].map((method) => clusterCommand(state, optionsOf(state, method, data))).join("\n"),
  open(app) {
    const [solve, legend, traceSlots] = [createSolver(app), createLegend(), SIDES.map(() => app.slot())];
    /** @type {Compute<State, Sides>} */
    async function data({ state, data, signal }) {
      for (const { means } of sides) means.stopUnless(data.source);
      const options = SIDES.map((side) => optionsOf(state, state[side], data));
      const [pictures, point] = [await solve(data, options), Math.min(state.point, data.source.count) - 1];
      signal.throwIfAborted();
      const tracing = pictures.map(async (picture, k) => {
        const side = { data, options: options[k], picture, point };
        return { ...side, trace: await traceOf(app, traceSlots[k], side) };
      });
      const [left, right] = await Promise.all(tracing);
      return { left, right };
    }
    const sides = SIDES.map((side) => createSide(app, side, data));
    const both = createFigure(app, {
      name: "sides",
      title: "both methods",
      size: SIZE,
      data,
      panels: sides.map(({ figure }) => figure.element),
      legend,
      draw({ left, right }, state) {
        const { picture } = [left, right].find(({ picture }) => picture.result.structure) ?? left;
        showLegend(legend, VIEWS[viewOf(picture, state.view)].legend(picture));
      },
    });
    return {
      kind: "lab",
      controls: [...labControls(app, ({ left, right }) => ({ left, right })), choicesApart(app)],
      leading: ["sigma", "epsilon", "lambda", "neighbours", "affinity"],
      figures: [both, ...sides.map(({ figure }) => figure), onePoint(app, data)],
      phrases: [introduction()],
    };
  },
};
