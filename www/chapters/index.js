/** The chapters, in the order of the course. */

/** @import { State } from "../state/fields.js" */
/** @import { Chapter } from "./types.js" */

import { dual } from "./dual.js";
import { epsilon } from "./epsilon.js";
import { faces } from "./faces.js";
import { lab } from "./lab/index.js";
import { lambda } from "./lambda.js";
import { noise } from "./noise.js";
import { recovery } from "./recovery.js";

/** @type {Record<State["chapter"], Chapter>} */
export const CHAPTERS = { lab, lambda, dual, noise, epsilon, recovery, faces };
