/** The box for the reader's own weighting rule, and its curve. The core reads the formula; the page never runs it. */

/** @import { State } from "../state/state.js" */
/** @import { App } from "../ui/types.js" */
/** @import { Sheet } from "../views/surface.js" */
/** @import { Curve } from "../workers/types.js" */

import { figure } from "../base/format.js";
import { control } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { drawLine, Surface, write } from "../views/surface.js";

const PAPER_RULE = "eps / (abs(c) + eps)";
export const CURVE = "Your weight against the coefficient of step one, with the paper's as a dashed line.";

/** The curve is drawn at these coefficients, from −1 to 1. They lie closest near 0, where most rules are steep. */
const COEFFICIENTS = Float64Array.from({ length: 161 }, (_, k) => (k / 80 - 1) ** 3);

/** @type {(app: App, formula: string, epsilon: number, signal?: AbortSignal) => Promise<Curve>} */
export const curveOf = ({ pool }, formula, epsilon, signal) =>
  pool.run("curve", [formula || PAPER_RULE, epsilon, COEFFICIENTS], { signal });

/** @type {(sheet: Sheet, curve: Curve) => void} */
export function drawCurve(sheet, { own, paper }) {
  const [{ width, height, theme }, most] = [sheet, Math.max(...own, ...paper)];
  const [left, right, top, bottom] = [34, width - 8, 8, height - 18];
  /** @type {(c: number, weight: number) => number[]} */
  const at = (c, weight) => [left + ((right - left) * (c + 1)) / 2, bottom - ((bottom - top) * weight) / most];
  const line = (/** @type {number[]} */ weights) => weights.map((weight, k) => at(COEFFICIENTS[k], weight));
  drawLine(sheet, { colour: theme.line }, at(-1, most), at(-1, 0), at(1, 0));
  drawLine(sheet, { colour: theme.accent, width: 2.5 }, ...line(own));
  drawLine(sheet, { colour: theme.muted, width: 1.25, dash: [5, 3] }, ...line(paper));
  for (const weight of [0, most]) write(sheet, figure(weight), left - 5, at(0, weight)[1], { align: "right" });
  for (const c of [-1, 0, 1]) write(sheet, c ? figure(c) : "c = 0", at(c, 0)[0], bottom + 10, { align: "center" });
}

/**
 * A formula with a mistake stays in the box, with the core's message under it, and the last good one stays in force.
 * @param {App<any>} app
 * @param {boolean} [hasCurve]
 * @param {object} [more] settings that come with a formula
 */
export function ruleBox(app, hasCurve = true, more = {}) {
  const [fault, surface] = [h("p", { class: "problem", role: "status" }), new Surface(drawCurve)];
  let [turn, drawn, inForce, mistaken] = [0, "", "", ""];

  /** @param {string} text */
  async function set(text) {
    const [own, weights] = [++turn, text.trim()];
    const problem = weights && (await curveOf(app, weights, app.store.state.epsilon)).fault;
    if (own !== turn) return;
    [fault.textContent, mistaken] = [problem ?? "", problem ? text : ""];
    box?.setAttribute("aria-invalid", String(!!problem));
    if (!problem) app.store.set({ ...(weights && more), weights }, { step: true });
  }
  const element = control(app, "weights", { set: (text) => app.notices.attempt(() => set(text)) });
  const box = element.querySelector("input");
  box?.setAttribute("placeholder", PAPER_RULE);
  element.classList.add("rule");
  element.append(fault, surface.canvas);
  surface.canvas.setAttribute("aria-label", CURVE);

  app.watch((/** @type {State} */ { weights, epsilon }) => {
    if (weights !== inForce) [inForce, mistaken, fault.textContent] = [weights, "", ""];
    if (box && mistaken) box.value = mistaken;
    const key = hasCurve && weights ? `${epsilon} ${weights}` : "";
    surface.canvas.hidden = !key;
    if (key === drawn) return;
    drawn = key;
    if (key)
      app.notices.attempt(() =>
        curveOf(app, weights, epsilon).then((own) => key === drawn && surface.show(own, CURVE)),
      );
  });
  return element;
}
