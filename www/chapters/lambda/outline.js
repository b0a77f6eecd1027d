/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA } from "../../state/fields.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const lambda = {
  name: "lambda",
  label: "One λ",
  about: "Why no single penalty suits all points.",
  fields: CAMERA,
};

/** @typedef {import("../../state/state.js").StateWith<typeof lambda.fields>} State */
