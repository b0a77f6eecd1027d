/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA, methodField, searches } from "../../state/fields.js";
import { choice, viewing } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const lab = {
  name: "lab",
  label: "Lab",
  about: "Two methods side by side, and one point followed through each.",
  fields: {
    left: methodField("method on the left", "two-step"),
    right: methodField("method on the right", "reweighted"),
    view: viewing(
      choice("view", "graph", {
        items: "Data",
        graph: "Graph",
        space: "3-D",
        matrix: "Matrix",
        embedding: "Spectrum",
      }),
    ),
    ...CAMERA,
  },
  takes: "any",
  defaults: { sigma: 0.4, epsilon: 0.001 },
  byData: {
    scene: { view: "space" },
    r3: { view: "space" },
    heads: { view: "items" },
    file: { left: "reweighted", right: "auto" },
  },
  usesSearch: (state) => [state.left, state.right].includes("auto") || searches(state),
  // Seeing these in the address invites the reader to edit them.
  alwaysWritten: ({ data }) => (data === "synthetic" ? ["affinity", "sigma", "epsilon", "seed"] : []),
};

/** @typedef {import("../../state/state.js").StateWith<typeof lab.fields>} State */
