/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA } from "../../state/fields.js";
import { choice, number, vector, viewing } from "../../state/kinds.js";

/** @satisfies {import("../../state/state.js").Outline} */
export const start = {
  name: "start",
  label: "Start",
  about: "Where subspaces come from, and why a sparse sum finds them.",
  fields: {
    ...CAMERA,
    light: vector("light", "0.5,0.35"),
    time: viewing(
      number({ label: "frame", min: 1, max: 40, default: 1, integer: true, slider: { min: 1, max: 40, step: 1 } }),
    ),
    bodies: choice("bodies", "2", { 2: "two", 3: "three" }),
    angle: number({ label: "angle", min: 0, max: 180, default: 55, integer: true }),
    clean: vector("clean point", "0.47,1.42"),
    noisy: vector("noisy point", "0.66,1.36"),
    tolerance: number({
      label: "tolerance τ",
      min: 0,
      max: 2,
      default: 0,
      slider: { min: 0, max: 2, step: 0.01 },
      hint: "How far the sum may miss the point.",
    }),
  },
  defaults: { sigma: 0.42, epsilon: 0.001 },
};

/** @typedef {import("../../state/state.js").StateWith<typeof start.fields>} State */
