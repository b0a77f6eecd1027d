/** The types that this chapter's files share. */

/** @import { Data } from "../../sources/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Scene, Solution, Split } from "../../workers/types.js" */

/**
 * A result, with what the core says about its clusters.
 * @typedef {object} Found
 * @property {Data} data
 * @property {import("../../base/types.js").Options} options
 * @property {Solution} solution
 * @property {import("../../workers/types.js").Exploration} exploration
 * @property {Uint8Array} packed the exploration in the form in which it is passed back to the core
 * @property {Uint32Array | null} truth
 * @property {import("../../workers/types.js").Values} values
 * @property {Scene["warnings"]} warnings
 */

/**
 * The same, with the level, the point, the selection and the names that the reader has chosen.
 * @typedef {Found & { state: State, level: number, split: Split, point: number, picked: number[] | undefined,
 *   clusterName(id: number): string, className(k: number): string, pointName(i: number): string }} Subject
 */

/**
 * What the figures show. The map's `places` come last, and move until it has settled. `sampledFrom` is
 * the number of all the points, if this is a first look at a few of them.
 * @typedef {Subject & { portraits: Float64Array[], places?: Float64Array, isSettled?: boolean, sampledFrom?: number }} Shown
 */

export {};
