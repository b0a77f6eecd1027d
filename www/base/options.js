/** What the core's table says about methods and their options. */

/** @import { Method } from "./types.js" */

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

/** Whether a method links points. The others label them directly. @param {string} method */
export const hasGraph = (method) => !table.withoutGraph.includes(method);

/** The methods' names in menus. */
export const METHOD_LABELS = /** @type {Record<Method, string>} */ ({
  ...Object.fromEntries(table.methods.map((name) => [name, name])),
  ssc: "ssc (SSC)",
});

/** @type {Record<string, Record<string, string[]>>} */
const PRESETS = table.presets;

/** Whether a preset sets one of a method's options. @type {(preset: string, method: string, option: string) => boolean} */
export const isPreset = (preset, method, option) =>
  [option, option === "lambda" ? "alpha" : option].some((name) => PRESETS[preset]?.[method].includes(name));
