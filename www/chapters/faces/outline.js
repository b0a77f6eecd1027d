/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { COMPARISON } from "../../state/fields.js";
import { flag, parameter } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const faces = {
  name: "faces",
  label: "Faces",
  about: "The paper's experiment on images of faces.",
  fields: {
    ...COMPARISON,
    rank: parameter("rank", { slider: { min: 0, max: 15, step: 1 }, hint: "0 keeps every pixel." }),
    each: flag("best σ for each draw", false, "Otherwise one σ serves all draws with the same number of people."),
  },
  takes: "labelled",
  defaults: { trials: 10, people: 16 },
  usesSearch: ({ methods }) => methods.split(",").includes("auto"),
};

/** @typedef {import("../../state/state.js").StateWith<typeof faces.fields>} State */
