/** What the parts of this chapter share. */

/** @import { Data } from "../../sources/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Scene, Solution, Split } from "../../workers/types.js" */

/**
 * A result, explored.
 * @typedef {object} Found
 * @property {Data} data
 * @property {import("../../base/types.js").Options} options
 * @property {Solution} solution
 * @property {import("../../workers/types.js").Exploration} exploration
 * @property {Uint8Array} packed the exploration, as the core takes it back
 * @property {Uint32Array | null} truth
 * @property {Float64Array} values
 * @property {Scene["warnings"]} warnings
 */

/**
 * The same, as the reader looks at it.
 * @typedef {Found & { state: State, level: number, split: Split, point: number, picked: number[] | undefined,
 *   clusterName(id: number): string, className(k: number): string, pointName(i: number): string }} Subject
 */

export {};
