/** The types that this chapter's files share. */

/** @import { Data } from "../../sources/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Analysed, Outline, Review, Scene, Solution, Stand, Values } from "../../workers/types.js" */

/**
 * A result, of which the analyst can make an analysis.
 * @typedef {object} Found
 * @property {Data} data
 * @property {import("../../base/types.js").Options} options
 * @property {Solution} solution
 * @property {Analysed} analysed
 * @property {Uint32Array | null} truth
 * @property {Values} values
 * @property {Scene["warnings"]} warnings
 * @property {Float64Array} [laid] its map, once that has settled
 */

/**
 * The one value from which the screen is made: a result, what the core says of it after the edits, and the point and the
 * selection that the state asks for. Its data has any added points at the end.
 * @typedef {Found & Outline & Review & {
 *   found: Found, stand: Stand, state: State, point: number, picked: number[] | undefined, words: Map<number, string>,
 *   clusterName(id: number): string, className(k: number): string, pointName(i: number): string, textOf(i: number): string }} Subject
 */

/**
 * What the figures show. The map's `places` come last, and move until it has settled. `sampledFrom` is
 * the number of all the points, if this is a first look at a few of them.
 * @typedef {Subject & { places?: Float64Array, isSettled?: boolean, sampledFrom?: number }} Shown
 */

export {};
