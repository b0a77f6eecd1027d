/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA, TRIALS } from "../../state/fields.js";
import { number, text } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const methods = {
  name: "methods",
  label: "Methods",
  about: "The paper's rivals, a rule of your own, and where each method wins.",
  fields: {
    ...CAMERA,
    ...TRIALS,
    starts: text("starting lines", "15,75,150", /^(1[0-7]|\d)?\d(,(1[0-7]|\d)?\d){2}$/, "three whole angles below 180"),
    step: number({ label: "step", min: 0, max: 99, default: 0, integer: true, slider: { min: 0, max: 8, step: 1 } }),
  },
  defaults: { sigma: 0.3, affinity: 0.8, lambda: 0.3, ratio: 0.9, trials: 10 },
  firstRecipe: 3,
  usesSearch: () => true,
};

/** @typedef {import("../../state/state.js").StateWith<typeof methods.fields>} State */
