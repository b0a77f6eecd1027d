/** The types that this chapter's files share. */

/** @import { Data } from "../../sources/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Scene, Solution } from "../../workers/types.js" */

/**
 * A result, with what the core says about its clusters.
 * @typedef {object} Found
 * @property {Data} data
 * @property {import("../../base/types.js").Options} options
 * @property {Solution} solution
 * @property {import("../../workers/types.js").Exploration} exploration
 * @property {Solution} solved the same without the links that stand in for a graph
 * @property {Uint8Array} packed the exploration in the form in which it is passed back to the core
 * @property {string} digest stands for its clusters at all levels, so that edits are never applied to others
 * @property {Uint32Array | null} truth
 * @property {import("../../workers/types.js").Values} values
 * @property {Scene["warnings"]} warnings
 */

/**
 * A result after the reader's edits. Its data has any added points at the end.
 * @typedef {Pick<Found, "data" | "values" | "truth"> & {
 *   labels: Uint32Array[], names: Map<number, string>[], nextId: number, added: number, novel: number[],
 *   nearest: Uint32Array, key: string, edits: import("../../state/journal.js").Edit[] }} Work
 * `labels` and `names` have an entry for each level. `novel` lists the placed points that fit no cluster, and `nearest` a
 * few neighbours of each added point. `key` changes with every edit but a name.
 */

/** @typedef {Pick<Work, "data" | "values" | "truth" | "nearest" | "novel"> & { labels: number[] }} Placed */

/**
 * The one value from which the screen and every export are made: a result, the work on it, and the level, the point and
 * the selection that the state asks for.
 * @typedef {Omit<Found, "packed"> & import("../../workers/types.js").Review & {
 *   found: Found, work: Work, state: State, level: number, point: number, picked: number[] | undefined,
 *   names: Map<number, string>, kin: Map<number, string>, words: Map<number, string>,
 *   clusterName(id: number): string, className(k: number): string, pointName(i: number): string, textOf(i: number): string }} Subject
 */

/**
 * What the figures show. The map's `places` come last, and move until it has settled. `sampledFrom` is
 * the number of all the points, if this is a first look at a few of them.
 * @typedef {Subject & { portraits: Float64Array[], places?: Float64Array, isSettled?: boolean, sampledFrom?: number }} Shown
 */

export {};
