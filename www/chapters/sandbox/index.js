/** Any method, on points that the reader draws. */

/** @import { Data } from "../../sources/types.js" */
/** @import { Chapter } from "../../ui/types.js" */
/** @import { Stroke } from "./drawing.js" */
/** @import { State } from "./outline.js" */

import { counted, percent } from "../../base/format.js";
import { hasGraph, takes } from "../../base/options.js";
import { clusterCommand } from "../../share/command.js";
import { group } from "../../ui/controls.js";
import { button, buttons, h } from "../../ui/dom.js";
import { createFigure } from "../../ui/figure.js";
import { createLegend, showLegend } from "../../ui/legend.js";
import { graph } from "../../views/graph.js";
import { createSolver, factsOf } from "../../views/picture.js";
import { createWarnings } from "../../views/scores.js";
import { givenSource } from "../../workers/solve.js";
import { optionsOf, solutionsOf } from "../options.js";
import { ruleBox } from "../rule.js";
import { methodControls } from "../settings.js";
import { MOST, readDrawing } from "./drawing.js";
import { createEasel } from "./easel.js";
import text from "./text.md";

/** In the plane, the points of a line have all but the same direction, so these warnings would never go away. */
const USUAL = ["duplicate-points", "tied-correlations"];

/** The points, with each stroke as a true cluster. @type {(strokes: Stroke[], drawing: string) => Data} */
function dataOf(strokes, drawing) {
  const values = Float64Array.from(strokes.flatMap(({ points }) => points).flat());
  const labels = Uint32Array.from(strokes.flatMap(({ points }, k) => points.map(() => k)));
  const source = { ...givenSource({ values, dimension: 2, labels }), key: `drawing ${drawing}` };
  return { source, classes: strokes.length, classNames: strokes.map((_, k) => `stroke ${k + 1}`) };
}

/** @param {import("./easel.js").Shown & { refusal?: string }} shown */
function say({ picture, refusal = "" }) {
  if (!picture) return refusal.replace(/[`*_]/g, " ");
  const { count, found, result } = picture;
  const links = hasGraph(result.method)
    ? ` It made ${counted(found.all, "link")}, ${found.false} of them between strokes.`
    : "";
  return `\`${result.method}\` puts the ${counted(count, "point")} in **${counted(result.clusters, "cluster")}**, and **${percent(result.metrics.ccr)}** are with their own stroke.${links}`;
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: (state) => solutionsOf(state.method, state),
  dataOf: async ({ pool }, { drawing }, signal) => dataOf(await readDrawing(pool, drawing, signal), drawing),
  command(state, data) {
    const { values = [], labels = [] } = "values" in data.source ? data.source : {};
    const rows = Array.from(labels ?? [], (label, i) => `${values[2 * i]},${values[2 * i + 1]},${label}`);
    return clusterCommand(state, optionsOf(state, state.method, data), `printf '%s\\n' x,y,label ${rows.join(" ")}`);
  },
  open(app) {
    const { store, pool, notices } = app;
    const [easel, legend, warnings, solve] = [createEasel(app), createLegend(), createWarnings(), createSolver(app)];
    /** @param {(texts: string[]) => string[]} change */
    function redraw(change) {
      const texts = change(store.state.drawing.split("-").filter(Boolean));
      if (texts.length > MOST.strokes) notices.tell(`The sandbox takes ${MOST.strokes} strokes. Remove some first.`);
      else store.set({ drawing: texts.join("-") }, { step: true });
    }
    /** @param {string} kind */
    const add = (kind) => () =>
      notices.attempt(async () => {
        const seed = (await pool.run("freshSeed", [])) % 10_000;
        redraw((texts) => [...texts, kind + seed]);
      });
    const tools = buttons(
      "drawing",
      button("Add a line", add("L")),
      button("Add a cloud", add("C")),
      button("Take back", () => redraw((texts) => texts.slice(0, -1)), { title: "Remove the last stroke" }),
      button("Clear", () => redraw(() => [])),
    );
    const plane = createFigure(app, {
      name: "plane",
      title: "your drawing",
      size: { smallest: [20, 20], tallest: 44, reserve: 22 },
      controls: [tools],
      leading: ["method"],
      async data({ state, data, signal }) {
        const strokes = await readDrawing(pool, state.drawing, signal);
        if (data.source.count < 2) return { strokes, refusal: "Draw some points, or add a line or a cloud." };
        try {
          return { strokes, picture: (await solve(data, [optionsOf(state, state.method, data)]))[0] };
        } catch (error) {
          // Too few points for the settings is a normal state of a drawing, and must not stop the drawing.
          if (typeof Object(error).code !== "string") throw error;
          return { strokes, refusal: String(Object(error).message) };
        }
      },
      panels: [h("div", {}, easel.element, warnings.element)],
      legend,
      caption: say,
      facts: ({ picture }) => (picture ? factsOf(picture) : {}),
      draw(shown, _, caption) {
        easel.show(shown, caption);
        warnings.show(shown.picture?.result.warnings.filter(({ code }) => !USUAL.includes(code)) ?? []);
        showLegend(legend, shown.picture ? graph.legend(shown.picture) : []);
      },
    });
    const options = methodControls(
      app,
      ({ method }) => [method],
      () => false,
      group(app, "Your own rule", [
        ruleBox(app, true, { method: "reweighted" }),
        ["rounds", ({ method }) => takes(method, "rounds")],
      ]),
    );
    return { controls: [group(app, "Sandbox", ["method"]), ...options], figures: [plane] };
  },
};
