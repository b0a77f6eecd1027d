/** The types of the public API that have no counterpart in Rust. The others are generated, in base/types.ts. */

/** @import { Clustering, Understood, Warning } from "../base/types.js" */

/**
 * @typedef {object} Running
 * @property {ArrayLike<number | string | null>} [labels] Ground truth, used for the metrics alone. Null is not known.
 * @property {"keep"} [missing] NaN and null are missing values either way, and the work uses the observed ones alone.
 * @property {number} [workers] The most workers to use. It never changes the result.
 * @property {AbortSignal} [signal] Cancels the work.
 * @property {(share: number) => void} [onProgress] Receives the share of the work done, from 0 to 1.
 */

/**
 * @typedef {object} Naming
 * @property {string[]} [columns] The name of each column. If both the fit and new points have names, they are matched by them.
 * @property {import("../workers/types.js").Column[]} [others] As `read` gives them. A model finds its categories and texts there.
 * @property {import("../workers/types.js").Encoding} [encoding] As `read` gives it, for a fit.
 */

/**
 * @typedef {object} Fitted
 * @property {Clustering} result The clustering of the points that were given.
 * @property {Uint8Array} model The saved model, as the command's `--save-model` writes it. It holds some of the points.
 */

/** @typedef {{ points: number[][], labels: number[] | null, others: import("../workers/types.js").Column[], encoding?: import("../workers/types.js").Encoding, leftOut: number[], classNames: string[] | null, names: string[] | null, columns: string[] | null, understood: Understood }} Dataset a label is null if it is not known */
/** @typedef {Uint8Array | ArrayBuffer | string | { name: string, bytes: Uint8Array }[]} Files a file's bytes, a table's text, or several files */
/** @typedef {{ points: number[][], labels: number[], warnings: Warning[] }} Sample */

/**
 * @typedef {(rows: ArrayLike<ArrayLike<number>>, target: ArrayLike<number>,
 *   options?: { lambda?: number, weights?: ArrayLike<number>, signal?: AbortSignal }) => Promise<number[]>} WeightedLasso
 * @typedef {(size: number, edges: ArrayLike<ArrayLike<number>>,
 *   options?: { clusters?: number, seed?: number, signal?: AbortSignal }) => Promise<import("../workers/types.js").Cut>} SpectralCut
 */

/** @typedef {{ name?: string, names?: string[], columns?: string[] }} Describing what the data, each point and each column are called */

export {};
