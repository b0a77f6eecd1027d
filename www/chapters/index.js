/** The one list of chapters. docs/chapters.md says how to add one. */

import { damage } from "./damage/outline.js";
import { dual } from "./dual/outline.js";
import { epsilon } from "./epsilon/outline.js";
import { explore } from "./explore/outline.js";
import { faces } from "./faces/outline.js";
import { lab } from "./lab/outline.js";
import { lambda } from "./lambda/outline.js";
import { methods } from "./methods/outline.js";
import { motion } from "./motion/outline.js";
import { noise } from "./noise/outline.js";
import { ordering } from "./ordering/outline.js";
import { recovery } from "./recovery/outline.js";
import { sandbox } from "./sandbox/outline.js";
import { spectral } from "./spectral/outline.js";
import { start } from "./start/outline.js";

const loadLab = () => import("./lab/index.js");

/**
 * In the order of the course. Each chapter's code loads when it is first opened.
 * @type {import("../ui/types.js").Entry[]}
 */
export const CHAPTERS = [
  { ...start, part: "Basics", load: () => import("./start/index.js") },
  { ...spectral, load: () => import("./spectral/index.js") },
  { ...lab, load: loadLab, receive: async (...given) => (await loadLab()).receive(...given) },
  { ...lambda, part: "The paper", load: () => import("./lambda/index.js") },
  { ...dual, load: () => import("./dual/index.js") },
  { ...noise, load: () => import("./noise/index.js") },
  { ...epsilon, load: () => import("./epsilon/index.js") },
  { ...recovery, load: () => import("./recovery/index.js") },
  { ...faces, load: () => import("./faces/index.js") },
  { ...ordering, load: () => import("./ordering/index.js") },
  { ...methods, part: "The field", load: () => import("./methods/index.js") },
  { ...damage, load: () => import("./damage/index.js") },
  { ...motion, load: () => import("./motion/index.js") },
  { ...sandbox, part: "Tools", load: () => import("./sandbox/index.js") },
  { ...explore, load: () => import("./explore/index.js") },
];
