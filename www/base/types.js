/** The types of the public API. */

/** @typedef {"l1" | "lasso" | "two-step" | "reweighted" | "ordered" | "omp" | "tsc" | "auto"} Method */

/**
 * @typedef {object} Options
 * @property {Method} [method] Unless given, `reweighted` if there is a `sigma`, and otherwise `auto`.
 * @property {number | "auto"} [sigma] The noise level σ. Step one leaves a residual of 2σ.
 * @property {number | "auto"} [epsilon] The constant ε of the weights; 0.01 unless given.
 * @property {number} [lambda] The penalty of `lasso`; 0.05 unless given.
 * @property {number} [neighbours] Those of `tsc`, and the most of `omp`; 5 unless given, or `omp` has a σ to stop at.
 * @property {number} [clusters] The number of clusters; estimated unless given.
 * @property {boolean} [normalize] Scale the points to unit length; true unless given.
 * @property {number} [pca] First project on this many leading singular directions.
 * @property {boolean} [affine] Add a constant coordinate, for subspaces that do not pass through the origin.
 * @property {number} [seed] The seed of k-means; 1 unless given.
 * @property {boolean} [coefficients] Add the coefficients of both steps and each λ to the result.
 */

/**
 * @typedef {object} Running
 * @property {ArrayLike<number | string>} [labels] Ground truth, used for the metrics alone.
 * @property {number} [workers] The most workers to use. It never changes the result.
 * @property {AbortSignal} [signal] Cancels the work.
 * @property {(share: number) => void} [onProgress] Receives the share of the work done, from 0 to 1.
 */

/**
 * @typedef {object} Model
 * @property {number} [subspaces] The number of subspaces L; 3 unless given.
 * @property {number} [dim] The dimension d of each; 4 unless given.
 * @property {number[]} [dims] One dimension for each subspace, in place of `subspaces` and `dim`.
 * @property {number} [ambient] The ambient dimension n; 100 unless given.
 * @property {number} [density] Points in a subspace for each of its dimensions; 5 unless given.
 * @property {number} [affinity] The affinity ρ of every pair; 0.5 unless given.
 * @property {number} [sigma] The noise level σ; 0.2 unless given.
 * @property {number} [seed] 1 unless given.
 */

/**
 * What you say about a file. Whatever is not said is worked out.
 * @typedef {object} Reading
 * @property {string} [labels] The column, variable or file that holds the ground truth, or "none".
 * @property {"rows" | "columns" | "people" | "pixels"} [points] Which way the points lie.
 * @property {string} [variable] The variable or sheet that holds the points.
 * @property {boolean} [header] Whether a table's first row is a header.
 * @property {"." | ","} [decimal] The decimal mark.
 * @property {string[]} [skip] Columns to leave out, by name or from 1.
 * @property {string[]} [keep] Columns to keep though they look like an identifier, a class or a time.
 * @property {"fill" | "drop"} [missing] What to do about missing values. Without it, they are an error.
 * @property {number} [size] The longer side to which images are reduced; 32 unless given.
 */

/**
 * @typedef {object} Understood
 * @property {string} format
 * @property {string[]} notes Everything that was left out or worked out.
 * @property {Warning[]} warnings What was read as it stands, and may be a mistake.
 * @property {number} missing The number of missing values.
 * @property {[name: string, description: string][]} variables
 * @property {string | null} variable
 * @property {string | null} labels
 * @property {"rows" | "columns" | "people" | "pixels" | null} points
 * @property {boolean | null} header
 * @property {[name: string, role: string][]} columns
 * @property {string[][]} preview
 */

/** @typedef {{ points: number[][], labels: number[] | null, classNames: string[] | null, names: string[] | null, understood: Understood }} Dataset */
/** @typedef {Uint8Array | ArrayBuffer | string | { name: string, bytes: Uint8Array }[]} Files a file's bytes, a table's text, or several files */

/** @typedef {{ code: string, message: string }} Warning */
/** @typedef {{ ccr: number | null, dcr: number, tdr: number | null, ari: number | null, nmi: number | null }} Metrics */
/** @typedef {{ points: number[][], labels: number[], warnings: Warning[] }} Sample */

/**
 * @typedef {object} Clustering
 * @property {Method} method The method that ran.
 * @property {number[]} labels In input order, numbered by first appearance.
 * @property {number} clusters
 * @property {Metrics} metrics All but DCR are null without ground truth.
 * @property {Warning[]} warnings
 * @property {{ regression: number, total: number }} seconds
 * @property {[number, number, number][]} [coefficients] `[i, j, value]`: point i uses point j.
 * @property {[number, number, number][]} [first_step]
 * @property {(number | null)[]} [lambda]
 * @property {Choice} [choice] How the graph, or σ and ε, were chosen.
 * @property {Structure} [structure] What `auto` finds beside the labels.
 * @property {"subspaces" | "groups" | "none"} [verdict] What `auto` takes the data for.
 * @property {Level[]} [levels] Up to eight answers of `auto`, from coarse to fine. One of them is `labels`.
 */

/** @typedef {{ clusters: number, labels: number[], stability: number }} Level the stability is from 0 to 1 */

/** @typedef {{ name: string, clusters: number, gap: number, likelihood: number, score: number }} Tried */

/**
 * @typedef {object} Choice
 * @property {Tried[]} counts The numbers of clusters that `auto` compared, if it was given none.
 * @property {(Tried & { margin: number })[]} candidates
 * @property {number} chosen The winner's place among them.
 * @property {string} reason
 * @property {number} sample The number of points on which they were compared.
 * @property {number[]} moved The points that refinement moved.
 * @property {number | null} sigma
 * @property {number | null} epsilon
 */

/**
 * @typedef {object} Structure
 * @property {{ dimension: number, basis: number[][], clear: boolean }[]} subspaces One for each cluster, or none
 *   unless most are `clear`.
 * @property {number} noise σ, relative to signals of unit length.
 * @property {number[]} confidence For each point, from 0 to 1. It ranks points, and is not calibrated.
 * @property {number[]} outliers
 */

export {};
