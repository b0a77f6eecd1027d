/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA, methodField } from "../../state/fields.js";
import { number, vector } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const motion = {
  name: "motion",
  label: "Motion",
  about: "Telling moving bodies apart, from tracks that appear and vanish.",
  fields: {
    ...CAMERA,
    method: methodField("method", "auto"),
    first: vector("end of body 1", "0.8,0.5"),
    second: vector("end of body 2", "0.5,-0.1"),
    third: vector("end of body 3", "-0.7,-0.6"),
    turn: number({ label: "tumbling", min: 0, max: 2, default: 1, slider: { min: 0, max: 2, step: 0.05 } }),
    lost: number({
      label: "share of frames lost",
      min: 0,
      max: 0.8,
      default: 0.4,
      slider: { min: 0, max: 0.8, step: 0.05 },
    }),
  },
  defaults: { sigma: 0.005, lambda: 0.001 },
  firstRecipe: 3,
  usesSearch: ({ method }) => method === "auto",
};

/** @typedef {import("../../state/state.js").StateWith<typeof motion.fields>} State */
