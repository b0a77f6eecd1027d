/** For the chapters in which the reader chooses the methods that an experiment compares. */

/** @import { Method } from "../base/types.js" */

import { takes } from "../base/options.js";
import { COMPARISON } from "../state/fields.js";
import { group } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { term } from "../ui/terms.js";

/** @typedef {import("../state/state.js").StateWith<typeof COMPARISON>} State */

/** The caption when the two methods that it compares are not both chosen. */
export const UNPAIRED = "Choose both `two-step` and `reweighted` to compare them draw by draw.";

/** @param {State} state */
const methodsOf = (state) => /** @type {Method[]} */ (state.methods.split(","));

/** @type {(option: string) => (state: State) => boolean} */
const using = (option) => (state) => methodsOf(state).some((method) => takes(method, option));

/** With `best`, the experiment finds ε for `reweighted` itself. @param {State} state */
const needsEpsilon = (state) =>
  methodsOf(state).some((method) => takes(method, "epsilon") && !(state.best && method === "reweighted"));

/**
 * The choice of methods, and the options of those chosen.
 * @template {State} Own
 * @param {import("../ui/types.js").App<Own>} app
 * @param {(keyof Own & string)[]} last
 */
export function comparisonControls(app, ...last) {
  const terms = Object.keys(COMPARISON.methods.choices ?? {})
    .flatMap((name) => [", ", term(name)])
    .slice(1);
  return group(app, "Methods", [
    "methods",
    h("p", { class: "note terms" }, "About: ", ...terms),
    ["best", (state) => methodsOf(state).includes("reweighted")],
    ["epsilon", needsEpsilon],
    ["lambda", using("lambda")],
    ["neighbours", using("neighbours")],
    ...last,
  ]);
}

/** Those controls as settings of an experiment. @param {State} state */
export const comparisonOf = ({ methods, best, epsilon, lambda, neighbours }) => ({
  methods: methods.split(","),
  best_epsilon: best,
  epsilon,
  lambda,
  neighbours,
});

/** The same as flags of the command. @param {State} state */
export const comparisonFlags = (state) => ({
  methods: state.methods,
  "best-epsilon": state.best,
  epsilon: state.best && !needsEpsilon(state) ? undefined : state.epsilon,
  lambda: state.lambda,
  neighbours: state.neighbours,
});
