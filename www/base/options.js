/** What the core's table says about methods and their options. */

import table from "./table.json" with { type: "json" };

/** @type {Record<string, string[]>} */
const TAKEN = table.takes;

/**
 * Whether an option, such as "sigma" or "normalize", has any effect on a method.
 * @param {string} method
 * @param {string} option
 */
export const takes = (method, option) => TAKEN[method].includes(option);

/**
 * Whether a method cannot run without σ. One that can stop at a number of neighbours does without.
 * @param {string} method
 */
export const needsSigma = (method) => table.needsSigma.includes(method);
