/** The package's entry point in browsers. Its declarations serve Node too. */

import { defaultWorkers, webWorkers } from "../workers/threads.js";
import { createApi } from "./api.js";

/** @typedef {import("./analysis.js").Analysis} Analysis */
/** @typedef {import("../base/types.js").Clustering} Clustering */
/** @typedef {import("./types.js").Dataset} Dataset */
/** @typedef {import("./types.js").Fitted} Fitted */
/** @typedef {import("../base/types.js").Prediction} Prediction */
/** @typedef {import("../base/types.js").Reading} Reading */
/** @typedef {import("../base/types.js").Method} Method */
/** @typedef {import("../base/types.js").Model & import("../base/types.js").Damage} Model */
/** @typedef {import("../base/types.js").Options & import("./types.js").Running} Options */
/** @typedef {import("./types.js").Sample} Sample */

const api = createApi(webWorkers, defaultWorkers());

/**
 * Clusters points, one a row. It rejects with an Error whose `code` and message name the cause.
 * @type {(rows: ArrayLike<ArrayLike<number>>, options?: Options) => Promise<Clustering>}
 */
export const cluster = api.cluster;

/**
 * Clusters points as `cluster` does, and also gives a model that places new points in those clusters.
 * @type {(rows: ArrayLike<ArrayLike<number>>, options?: Options & import("./types.js").Naming) => Promise<Fitted>}
 */
export const fit = api.fit;

/**
 * Places new points with what `fit` returned, or with the bytes of a saved model.
 * @type {(fitted: Fitted | Uint8Array | ArrayBuffer, rows: ArrayLike<ArrayLike<number>>,
 *   options?: import("./types.js").Naming & { missing?: "keep", signal?: AbortSignal }) => Promise<Prediction>}
 */
export const predict = api.predict;

/**
 * Clusters points as `cluster` does, and gives an analysis in which the clusters can be named, split and merged.
 * @type {(rows: ArrayLike<ArrayLike<number>>, options?: Options & import("./types.js").Describing) => Promise<Analysis>}
 */
export const analyse = api.analyse;

/**
 * Opens a result that the page, the command, Python or an analysis has saved.
 * @type {(saved: string | Uint8Array) => Promise<Analysis>}
 */
export const openAnalysis = api.openAnalysis;

/**
 * Draws points from the paper's synthetic model, and damages them if asked.
 * @type {(model?: Model) => Promise<Sample>}
 */
export const generate = api.generate;

/**
 * Reads a table, a spreadsheet, an array, or images, as the page and the command do.
 * @type {(files: import("./types.js").Files, reading?: Reading) => Promise<Dataset>}
 */
export const read = api.read;

/**
 * The coefficients c, one for each row, that minimise λ Σ w_j |c_j| + ½ ‖target − Σ c_j row_j‖². Without weights, all are 1.
 * @type {import("./types.js").WeightedLasso}
 */
export const weightedLasso = api.weightedLasso;

/**
 * Cuts a graph of so many points into clusters, as every method's last step does. Each edge is [i, j, weight].
 * @type {import("./types.js").SpectralCut}
 */
export const spectralCut = api.spectralCut;

/**
 * Stops the idle workers, which frees their memory. Later calls start new ones.
 * @type {() => void}
 */
export const release = api.release;
