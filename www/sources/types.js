/** Data, as the page holds it. */

/** @import { Source, Values } from "../workers/types.js" */

/** @typedef {{ width: number, height: number, values: Values, columnMajor?: boolean, dark?: boolean, range?: number[], colours?: Uint8Array | null }} Images
 *   with `dark`, high values are drawn dark */

/**
 * @typedef {object} Data
 * @property {Source} source
 * @property {number | undefined} classes the number of true clusters, if they are known
 * @property {string[]} [classNames]
 * @property {Images} [images]
 * @property {Values} [tracks] x, y in frame after frame for each point
 * @property {boolean} [hasGaps] whether some values are missing, and so NaN
 * @property {Uint32Array} [pixels] the row and column of each point, from 0, if the points are a cube's pixels
 * @property {string[]} [names] of the points
 * @property {string[]} [columns] the names of the coordinates
 * @property {import("../workers/types.js").Column[]} [others] the columns that are not coordinates
 * @property {number[]} [leftOut] the rows of the file that were left out, from 0. The points' names then show their rows
 * @property {import("../workers/types.js").Contents} [contents] as a file gave it
 * @property {string} [name] of the user's file
 */

export {};
