/** The name, fields and defaults of this chapter, which the page knows before it loads the rest. */

import { CAMERA, methodField } from "../../state/fields.js";
import { choice, number, vector } from "../../state/kinds.js";

/** @param {number} initial */
const loss = (initial) =>
  number({
    label: "share of frames lost",
    min: 0,
    max: 0.8,
    default: initial,
    slider: { min: 0, max: 0.8, step: 0.05 },
  });

/** What a link of version 0.1 means where it is silent. Its one loss served both figures. */
const EARLIER = { boxes: "small", first: "0.8,0.5", second: "0.5,-0.1", third: "-0.7,-0.6", lost: "0.4" };

/** @satisfies {import("../../state/state.js").Outline} */
export const motion = {
  name: "motion",
  label: "Motion",
  about: "Telling moving bodies apart, from tracks that appear and vanish.",
  fields: {
    ...CAMERA,
    method: methodField("method", "auto"),
    boxes: choice("boxes", "long", { long: "long, side by side", small: "small, far apart" }),
    first: vector("end of body 1", "0.2,0.4"),
    second: vector("end of body 2", "-0.2,0"),
    third: vector("end of body 3", "0.2,-0.45"),
    turn: number({ label: "tumbling", min: 0, max: 2, default: 1, slider: { min: 0, max: 2, step: 0.05 } }),
    lost: loss(0),
    gone: loss(0.4),
  },
  defaults: { sigma: 0.005, lambda: 0.001 },
  firstRecipe: 3,
  usesSearch: ({ method }) => method === "auto",
  alwaysWritten: () => ["boxes"],
  migrate(given) {
    // That version wrote either its recipe or a method other than `auto`.
    if (given.has("boxes") || !(given.has("recipe") ? given.get("recipe") === "3" : given.has("method"))) return;
    for (const [name, value] of Object.entries(EARLIER)) if (!given.has(name)) given.set(name, value);
    given.set("gone", given.get("lost") ?? "");
  },
};

/** @typedef {import("../../state/state.js").StateWith<typeof motion.fields>} State */
