/** The public API, for any kind of worker. */

/** @import { Spawn } from "../workers/protocol.js" */
/** @import { Clustering, Damage, Model, Options, Prediction, Reading } from "../base/types.js" */
/** @import { Dataset, Describing, Files, Fitted, Naming, Running, Sample } from "./types.js" */

import {
  CUTTING,
  checked,
  FITTING,
  flatten,
  flattenEdges,
  MODEL,
  numberList,
  OPTIONS,
  PREDICTING,
  READING,
  REGRESSING,
} from "../base/check.js";
import { failure } from "../base/errors.js";
import table from "../base/table.json" with { type: "json" };
import { binary } from "../workers/binary.js";
import { examineWith } from "../workers/examine.js";
import { Pool } from "../workers/pool.js";
import { fit, givenSource, listOf, numbered, solve } from "../workers/solve.js";
import { Analysis } from "./analysis.js";

/** What fits the 4 GB that WebAssembly can address. */
const LIMITS = { values: 60e6, bytes: 600e6 };

/** @param {string} name of one of the core's parameters */
const usual = (name) => table.parameters.find((parameter) => parameter.name === name)?.default ?? 0;

/** @type {(values: Float64Array | Float32Array, dimension: number) => number[][]} */
const asRows = (values, dimension) =>
  Array.from({ length: values.length / dimension }, (_, i) =>
    Array.from(values.subarray(i * dimension, (i + 1) * dimension)),
  );

/**
 * @param {(source: string) => Spawn} workers
 * @param {number} size the usual number of workers
 */
export function createApi(workers, size) {
  /** @type {Pool | undefined} */
  let shared;
  const pool = () => (shared ??= new Pool({ binary, workers, size }));

  /**
   * Takes in the points, and tells the core's options from those of running it.
   * @param {ArrayLike<ArrayLike<number>>} rows
   * @param {Options & Running & Naming} given
   */
  function begin(
    rows,
    { labels, workers: lanes, signal, onProgress, columns, others = [], encoding, missing: _, ...options },
  ) {
    const points = flatten(rows, LIMITS.values, true);
    const source = givenSource({ ...points, labels: labels ? numbered(labels) : null });
    pool().size = Math.max(pool().size, lanes ?? 0);
    return {
      source,
      options,
      running: { signal, onProgress, lanes, about: { columns, others, ...(encoding && { encoding }) } },
    };
  }

  /** @param {string | Uint8Array} saved */
  async function openAnalysis(saved) {
    const bytes = typeof saved === "string" ? new TextEncoder().encode(saved) : Uint8Array.from(saved);
    const analysis = new Analysis(pool(), bytes, (rows, about) => ({ source: begin(rows, {}).source, about }));
    await analysis.ready;
    return analysis;
  }

  return {
    openAnalysis,

    /**
     * @param {ArrayLike<ArrayLike<number>>} rows
     * @param {Options & Running & Describing} [given]
     */
    async analyse(rows, { name = "points", names, ...given } = {}) {
      const { source, options, running } = begin(rows, checked(given, FITTING));
      const { result } = await solve(pool(), source, { ...options, coefficients: true }, running);
      const { dimension, values } = source;
      const labels = "labels" in source && source.labels ? listOf(source.labels) : undefined;
      const data = { name, dimension, values: Array.from(values), labels, names, ...running.about };
      return openAnalysis(JSON.stringify({ format: "subspace-lab", version: 1, link: "", data, options, result }));
    },

    /**
     * @param {ArrayLike<ArrayLike<number>>} rows
     * @param {Options & Running} [given]
     * @returns {Promise<Clustering>}
     */
    async cluster(rows, given = {}) {
      const { source, options, running } = begin(rows, checked(given, OPTIONS));
      return (await solve(pool(), source, options, running)).result;
    },

    /**
     * @param {ArrayLike<ArrayLike<number>>} rows
     * @param {Options & Running & Naming} [given]
     * @returns {Promise<Fitted>}
     */
    async fit(rows, given = {}) {
      const { source, options, running } = begin(rows, checked(given, FITTING));
      return fit(pool(), source, options, running);
    },

    /**
     * @param {Fitted | Uint8Array | ArrayBuffer} fitted
     * @param {ArrayLike<ArrayLike<number>>} rows
     * @param {Naming & Pick<Running, "signal" | "missing">} [given]
     * @returns {Promise<Prediction>}
     */
    async predict(fitted, rows, given = {}) {
      const model = fitted instanceof ArrayBuffer ? new Uint8Array(fitted) : (Object(fitted).model ?? fitted);
      if (!(model instanceof Uint8Array)) {
        throw failure("bad-model", "Give what fit() returned, or the bytes of a saved model, and then the points.");
      }
      const { source, running } = begin(rows, checked(given, PREDICTING));
      return pool().run("predict", [model, running.about], { source, signal: running.signal });
    },

    /**
     * @param {Model & Damage} [given]
     * @returns {Promise<Sample>}
     */
    async generate(given = {}) {
      const { outliers, corrupted, hidden, ...model } = checked(given, MODEL);
      const own = { model, damage: checked({ outliers, corrupted, hidden }, MODEL), filled: false };
      const source = { key: JSON.stringify(own), count: 0, dimension: 0, ...own };
      const { values, dimension, labels, warnings } = await pool().run("contents", [], { source });
      return { points: asRows(values, dimension), labels: Array.from(labels ?? []), warnings: warnings ?? [] };
    },

    /**
     * @param {Files} given
     * @param {Reading} [reading]
     * @returns {Promise<Dataset>}
     */
    async read(given, reading = {}) {
      const single = typeof given === "string" ? new TextEncoder().encode(given) : given;
      const files = Array.isArray(single)
        ? single
        : [{ name: "", bytes: single instanceof ArrayBuffer ? new Uint8Array(single) : single }];
      if (!files.every((file) => typeof file?.name === "string" && file.bytes instanceof Uint8Array)) {
        throw failure("bad-input", "Give a file's bytes, a table's text, or an array of { name, bytes }.");
      }
      const { understood, contents, error } = await examineWith(workers, files, {
        ...checked(reading, READING),
        limits: LIMITS,
      });
      if (!contents) throw failure(error?.code ?? "bad-file", error?.message ?? "");
      const { values, dimension, labels, classNames = null, names = null, columns = null } = contents;
      return {
        points: asRows(values, dimension),
        labels: labels && /** @type {number[]} */ (listOf(labels)),
        others: contents.others ?? [],
        encoding: contents.encoding,
        leftOut: contents.leftOut ?? [],
        classNames,
        names,
        columns,
        understood,
      };
    },

    /** @type {import("./types.js").WeightedLasso} */
    async weightedLasso(rows, target, given = {}) {
      const { lambda = usual("lambda"), weights, signal } = checked(given, REGRESSING);
      if (!numberList[0](target)) throw failure("bad-input", `The target must be ${numberList[1]}.`);
      const { source } = begin(rows, {});
      const [own, prices] = [Float64Array.from(target), weights && Float64Array.from(weights)];
      return Array.from(await pool().run("weightedLasso", [own, lambda, prices], { source, signal }));
    },

    /** @type {import("./types.js").SpectralCut} */
    async spectralCut(size, edges, given = {}) {
      const { clusters, seed = usual("seed"), signal } = checked(given, CUTTING);
      if (clusters && clusters > size)
        throw failure("too-many-clusters", `A graph of ${size} points has no ${clusters} clusters. Ask for fewer.`);
      return pool().run("spectralCut", [size, flattenEdges(size, edges), clusters, seed], { signal });
    },

    release: () => shared?.release(),
  };
}
