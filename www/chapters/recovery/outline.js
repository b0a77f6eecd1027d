/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { TRIALS } from "../../state/fields.js";
import { parameter } from "../../state/kinds.js";

const CORRUPTION = parameter("corruption", { slider: { min: 0, max: 1, step: 0.1 } });

/** @satisfies {import("../../state/state.js").Outline} */
export const recovery = {
  name: "recovery",
  label: "Recovery",
  about: "How often a point finds enough true neighbours.",
  fields: {
    ...TRIALS,
    kt: parameter("kt", { slider: { min: 1, max: 8, step: 1 }, hint: "The fewest true neighbours that we ask for." }),
    kf: parameter("kf", { slider: { min: 0, max: 6, step: 1 }, hint: "The most false neighbours that we accept." }),
    corruption: {
      ...CORRUPTION,
      label: "corrupted prior",
      hint: "The chance that each coefficient of step one is moved to a random point.",
      expected: "one of 0, 0.1, …, 1",
      parse: (/** @type {string} */ text) => (Number.isInteger(10 * Number(text)) ? CORRUPTION.parse(text) : undefined),
    },
  },
  defaults: { trials: 4000, sigma: 0.4, epsilon: 0.001 },
};

/** @typedef {import("../../state/state.js").StateWith<typeof recovery.fields>} State */
