/** The public API, for any kind of worker. */

/** @import { Spawn } from "../workers/protocol.js" */
/** @import { Clustering, Model, Options, Reading } from "../base/types.js" */
/** @import { Dataset, Files, Running, Sample } from "./types.js" */

import { checked, flatten, MODEL, OPTIONS, READING } from "../base/check.js";
import { failure } from "../base/errors.js";
import { binary } from "../workers/binary.js";
import { examineWith } from "../workers/examine.js";
import { Pool } from "../workers/pool.js";
import { givenSource, numbered, solve } from "../workers/solve.js";

/** What fits the 4 GB that WebAssembly can address. */
const LIMITS = { values: 60e6, bytes: 600e6 };

/** @type {(values: Float64Array, dimension: number) => number[][]} */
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

  return {
    /**
     * @param {ArrayLike<ArrayLike<number>>} rows
     * @param {Options & Running} [given]
     * @returns {Promise<Clustering>}
     */
    async cluster(rows, given = {}) {
      const { labels, workers: lanes, signal, onProgress, ...options } = checked(given, OPTIONS);
      const source = givenSource({ ...flatten(rows), labels: labels ? numbered(labels) : null });
      pool().size = Math.max(pool().size, lanes ?? 0);
      return (await solve(pool(), source, options, { signal, onProgress, lanes })).result;
    },

    /**
     * @param {Model} [given]
     * @returns {Promise<Sample>}
     */
    async generate(given = {}) {
      const model = checked(given, MODEL);
      const source = { key: JSON.stringify(model), count: 0, dimension: 0, model };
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
      const reader = await import("../workers/reader-binary.js");
      const { understood, contents, error } = await examineWith(reader, workers, files, {
        ...checked(reading, READING),
        limits: LIMITS,
      });
      if (!contents) throw failure(error?.code ?? "bad-file", error?.message ?? "");
      const { values, dimension, labels, classNames = null, names = null } = contents;
      return { points: asRows(values, dimension), labels: labels && Array.from(labels), classNames, names, understood };
    },

    release: () => shared?.release(),
  };
}
