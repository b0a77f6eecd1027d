/** The front page. It opens at the bare address, and is laid out like a chapter that the course does not list. */

import { flag } from "../state/kinds.js";

/** @satisfies {import("../state/state.js").Outline} */
export const front = {
  name: "front",
  label: "Subspace Lab",
  fields: { found: flag("show the subspaces", false) },
  defaults: { data: "scene" },
};

/** @typedef {import("../state/state.js").StateWith<typeof front.fields>} State */
