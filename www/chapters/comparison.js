/** The choice of methods that the sweeping chapters share. */

/** @import { App } from "../ui/types.js" */

import { COMPARISON } from "../state/fields.js";
import { control, group } from "../ui/controls.js";
import { h } from "../ui/dom.js";
import { term } from "../ui/terms.js";

/** @typedef {import("../state/state.js").StateWith<typeof COMPARISON>} State */

/**
 * The choice of methods, and the parameters of those chosen.
 * @template {State} Own
 * @param {App<Own>} app
 * @param {(keyof Own & string)[]} last
 */
export function comparisonControls(app, ...last) {
  /** @type {(...methods: string[]) => (state: State) => boolean} */
  const using =
    (...methods) =>
    (state) =>
      state.methods.split(",").some((method) => methods.includes(method));
  return group("Methods", [
    control(app, "methods"),
    {
      element: h(
        "p",
        { class: "note terms" },
        "About: ",
        ...Object.keys(COMPARISON.methods.choices ?? {}).flatMap((name) => [term(name), " "]),
      ),
      show() {},
    },
    [control(app, "best"), using("reweighted")],
    [control(app, "epsilon"), (state) => using("ordered")(state) || (using("reweighted")(state) && !state.best)],
    [control(app, "lambda"), using("lasso")],
    [control(app, "neighbours"), using("omp", "tsc")],
    ...last.map((name) => control(app, name)),
  ]);
}

/**
 * The settings of an experiment that those controls stand for.
 * @param {State} state
 */
export const comparisonOf = ({ methods, best, epsilon, lambda, neighbours }) => ({
  methods: [...new Set(methods.split(","))],
  best_epsilon: best,
  epsilon,
  lambda,
  neighbours,
});

/** @param {State} state */
export const comparisonFlags = ({ methods, best, epsilon, lambda, neighbours }) => ({
  methods,
  "best-epsilon": best,
  epsilon: best && !methods.includes("ordered") ? undefined : epsilon,
  lambda,
  neighbours,
});
