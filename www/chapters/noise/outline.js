/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { COMPARISON } from "../../state/fields.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const noise = {
  name: "noise",
  label: "Noise",
  about: "Where reweighting wins, as the noise grows.",
  fields: COMPARISON,
  defaults: { epsilon: 0.001 },
  usesSearch: ({ methods }) => methods.split(",").includes("auto"),
};

/** @typedef {import("../../state/state.js").StateWith<typeof noise.fields>} State */
