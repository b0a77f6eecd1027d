/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { number, text } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const spectral = {
  name: "spectral",
  label: "Graphs",
  about: "From links to clusters, by spectral clustering.",
  fields: {
    edits: text("edits", "", /^(\d\d?-\d\d?(,|$)){0,200}$/, "pairs of points such as 3-7, with commas between them"),
    strength: number({
      label: "coefficient of an added edge",
      min: 0.01,
      max: 2,
      default: 0.3,
      slider: { min: 0.01, max: 1, step: 0.05, log: true },
    }),
  },
  defaults: { dim: 2, density: 2.5, ambient: 30, affinity: 0, sigma: 0.05, lambda: 0.05 },
};

/** @typedef {import("../../state/state.js").StateWith<typeof spectral.fields>} State */
