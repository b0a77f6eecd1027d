/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { TRIALS } from "../../state/fields.js";
import { flag, number, viewing } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const ordering = {
  name: "ordering",
  label: "Ordering",
  about: "Solving the points in turn, so that each helps the next.",
  fields: {
    ...TRIALS,
    step: viewing(number({ label: "turn", min: 1, max: 1e6, default: 12, integer: true })),
    mistake: flag(
      "plant a mistake",
      false,
      "The first point's strongest neighbour of step one is swapped for a stranger.",
    ),
  },
  defaults: { trials: 60, sigma: 0.3, affinity: 0.86 },
};

/** @typedef {import("../../state/state.js").StateWith<typeof ordering.fields>} State */
