/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { TRIALS } from "../../state/fields.js";
import { flag, number, vector } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const dual = {
  name: "dual",
  label: "Geometry",
  about: "The LASSO as a projection, and what weights do to it.",
  fields: {
    ...TRIALS,
    y1: vector("y_1", "1,0.2"),
    y2: vector("y_2", "0.3,1"),
    y3: vector("y_3", "1.5,0.4"),
    prior1: number({ label: "step one |c̃_1|", min: 0, max: 2, default: 0.02, slider: { min: 0, max: 1, step: 0.01 } }),
    prior2: number({ label: "step one |c̃_2|", min: 0, max: 2, default: 0.91, slider: { min: 0, max: 1, step: 0.01 } }),
    lemma: flag("show Lemma 2.2", true),
    cloud: flag("show the cloud", true),
    candidate: vector("y1", "1,0.2"),
    target: vector("y3", "1.6,1.3"),
  },
  defaults: { trials: 2000, lambda: 0.5, sigma: 0.5 },
};

/** @typedef {import("../../state/state.js").StateWith<typeof dual.fields>} State */
