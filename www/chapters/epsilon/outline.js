/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { TRIALS } from "../../state/fields.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const epsilon = {
  name: "epsilon",
  label: "Which ε",
  about: "How far to trust the first step.",
  fields: TRIALS,
  defaults: { trials: 80, sigma: 0.4 },
};

/** @typedef {import("../../state/state.js").StateWith<typeof epsilon.fields>} State */
