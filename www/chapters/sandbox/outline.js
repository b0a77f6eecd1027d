/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { methodField, searches } from "../../state/fields.js";
import { text } from "../../state/kinds.js";

const STROKE = "([LC]\\d{1,9}|([0-9a-z]{4})+)";

/** @satisfies {import("../../state/state.js").Outline} */
export const sandbox = {
  name: "sandbox",
  label: "Sandbox",
  about: "Draw points in the plane, and watch any method cluster them.",
  fields: {
    method: methodField("method", "ensc"),
    drawing: text(
      "drawing",
      "L1-L2-L3",
      new RegExp(`^(?=.{0,2000}$)(${STROKE}(-${STROKE}){0,39})?$`),
      "a drawing as the sandbox wrote it",
    ),
  },
  defaults: { sigma: 0.03, lambda: 0.3, ratio: 0.8, dim: 1, normalize: true },
  firstRecipe: 3,
  usesSearch: (state) => state.method === "auto" || searches(state),
};

/** @typedef {import("../../state/state.js").StateWith<typeof sandbox.fields>} State */
