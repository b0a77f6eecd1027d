/** The chapters, in the order of the course. Each loads when it is first opened. */

/** @import { State } from "../state/fields.js" */
/** @import { Chapter } from "../ui/types.js" */

import * as lab from "./lab/index.js";

/** @type {Record<State["chapter"], () => Promise<{ chapter: Chapter }>>} */
const CHAPTERS = {
  start: () => import("./start/index.js"),
  spectral: () => import("./spectral/index.js"),
  lab: async () => lab,
  lambda: () => import("./lambda/index.js"),
  dual: () => import("./dual/index.js"),
  noise: () => import("./noise/index.js"),
  epsilon: () => import("./epsilon/index.js"),
  recovery: () => import("./recovery/index.js"),
  faces: () => import("./faces/index.js"),
  ordering: () => import("./ordering/index.js"),
  explore: () => import("./explore/index.js"),
};

/** @param {State["chapter"]} name */
export const loadChapter = async (name) => (await CHAPTERS[name]()).chapter;

/** @returns {Promise<Record<State["chapter"], Chapter>>} */
export async function loadChapters() {
  const loading = Object.entries(CHAPTERS).map(async ([name, load]) => [name, (await load()).chapter]);
  return Object.fromEntries(await Promise.all(loading));
}
