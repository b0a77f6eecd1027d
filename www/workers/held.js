/** The data that a worker holds between tasks, and the jobs and the analysis that it has made of that data. */

/** @import { Options } from "../base/types.js" */
/** @import { Analysed, Source, Stand } from "./types.js" */

import * as core from "../generated/core.js";

/** Two methods stand side by side, so two prepared jobs are worth keeping. */
const KEPT_JOBS = 2;

/**
 * Where the API has the word "auto" for an option, the core has a flag.
 * @param {Options} options
 */
export const spelledForCore = (options) =>
  Object.fromEntries(
    Object.entries(options).flatMap(([name, value]) => {
      if (value === undefined) return [];
      return [value === "auto" && ["sigma", "epsilon"].includes(name) ? [`auto_${name}`, true] : [name, value]];
    }),
  );

/** @param {Source} source */
export function made(source) {
  if ("damage" in source) return core.Source.damaged(source.model, source.damage, source.filled);
  if ("model" in source) return core.Source.synthetic(source.model);
  if ("room" in source) return core.Source.room(source.room.sigma, source.room.seed);
  const { values, dimension, labels } = source;
  return values instanceof Float32Array
    ? core.Source.single(values, dimension, labels)
    : core.Source.given(values, dimension, labels);
}

export class Held {
  /** @type {core.Source | undefined} */
  #source;
  /** @type {Map<string, core.Job>} with the one that was used last at the end */
  #jobs = new Map();

  /** @type {core.Analysis | undefined} */
  #analysis;
  /** @type {Set<string>} the keys of the further points that the analysis knows */
  #offered = new Set();

  /**
   * @param {Source | Analysed} source replaces the data that the tasks work on
   * @param {(copied: unknown) => void} free
   */
  hold(source, free) {
    for (const stale of [...this.#jobs.values(), this.#source, this.#analysis]) stale?.free();
    this.#jobs.clear();
    this.#offered.clear();
    this.#source = this.#analysis = undefined;
    if ("saved" in source) {
      this.#analysis = core.Analysis.open(source.saved);
      free(source);
      return;
    }
    this.#source = made(source);
    free(source);
    if (!("basis" in source)) return;
    const { about, options, result, coefficients } = source.basis;
    const { rows, columns, values } = coefficients;
    this.#analysis = new core.Analysis(this.#source, about, spelledForCore(options), result, rows, columns, values);
  }

  get analysis() {
    if (!this.#analysis) throw new Error("The worker holds no analysis.");
    return this.#analysis;
  }

  /** Brings the analysis to some edits, and may say what could not be used. @param {Stand} stand */
  follow({ edits, level, added }) {
    for (const { source, about } of added.filter(({ source }) => !this.#offered.has(source.key))) {
      this.analysis.offer(made(source), about);
      this.#offered.add(source.key);
    }
    return this.analysis.follow(edits, level);
  }

  /** The analysis with these edits. @param {Stand} stand */
  at(stand) {
    this.follow(stand);
    return this.analysis;
  }

  get source() {
    if (!this.#source) throw new Error("The worker holds no data.");
    return this.#source;
  }

  /** @param {import("./types.js").Order} order */
  job({ options, drawn }) {
    const key = JSON.stringify([options, !!drawn]);
    const kept = this.#jobs.get(key);
    this.#jobs.delete(key);
    for (const [oldest, stale] of this.#jobs) {
      if (this.#jobs.size < KEPT_JOBS) break;
      stale.free();
      this.#jobs.delete(oldest);
    }
    const job = kept ?? new core.Job(this.source, spelledForCore(options), !!drawn);
    this.#jobs.set(key, job);
    return job;
  }
}
