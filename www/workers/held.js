/** The data that a worker holds between tasks, and the jobs that it has prepared from that data. */

/** @import { Options } from "../base/types.js" */
/** @import { Source } from "./types.js" */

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
function made(source) {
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

  /** @param {Source} source replaces the data that the tasks work on */
  hold(source) {
    for (const stale of this.#jobs.values()) stale.free();
    this.#jobs.clear();
    this.#source?.free();
    this.#source = undefined;
    this.#source = made(source);
  }

  get source() {
    if (!this.#source) throw new Error("The worker holds no data.");
    return this.#source;
  }

  /** @param {import("./types.js").Order} order */
  job({ options, drawn }) {
    const key = JSON.stringify([options, drawn]);
    const kept = this.#jobs.get(key);
    this.#jobs.delete(key);
    for (const [oldest, stale] of this.#jobs) {
      if (this.#jobs.size < KEPT_JOBS) break;
      stale.free();
      this.#jobs.delete(oldest);
    }
    const job = kept ?? new core.Job(this.source, spelledForCore(options), drawn);
    this.#jobs.set(key, job);
    return job;
  }
}
