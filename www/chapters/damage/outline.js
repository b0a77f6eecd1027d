/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA } from "../../state/fields.js";
import { parameter } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const damage = {
  name: "damage",
  label: "Damage",
  about: "Outliers, corrupted entries and gaps, each with its remedy.",
  fields: {
    ...CAMERA,
    strays: parameter("outliers", { default: 0.3, slider: { min: 0, max: 0.6, step: 0.02 } }),
    corrupted: parameter("corrupted", { default: 0.15, slider: { min: 0, max: 0.6, step: 0.01 } }),
    hidden: parameter("hidden", { default: 0.65, slider: { min: 0, max: 0.85, step: 0.01 } }),
  },
  defaults: { sigma: 0.1, density: 7, ambient: 60, lambda: 0.1, repair: 1 },
};

/** @typedef {import("../../state/state.js").StateWith<typeof damage.fields>} State */
