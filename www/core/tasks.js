/** What a worker can be asked to do. Each task is a thin call into the core. */

/** @import { Metrics, Model, Options } from "../api/types.js" */
/** @import { Contents, Means, Paint, PlaneFigure, Scene, Solution, Source, Study, Trace } from "./types.js" */

import * as core from "../generated/core.js";
import { through } from "./bytes.js";

/** Two methods stand side by side, so two prepared jobs are worth keeping. */
const KEPT_JOBS = 2;

/**
 * Uses an object of the core once, and frees it.
 * @template {{ free(): void }} Held
 * @template Value
 * @param {Held} object
 * @param {(object: Held) => Value} use
 */
function once(object, use) {
  try {
    return use(object);
  } finally {
    object.free();
  }
}

/** @param {BufferSource} wasm gzipped */
export async function startCore(wasm) {
  await core.default({ module_or_path: await through(wasm, new DecompressionStream("gzip")) });
  /** @type {core.Source | undefined} */
  let held;
  /** @type {Map<string, core.Job>} */
  const jobs = new Map();

  function source() {
    if (!held) throw new Error("The worker holds no data.");
    return held;
  }

  /** @param {Options} options */
  function job(options) {
    const key = JSON.stringify(options);
    const kept = jobs.get(key);
    jobs.delete(key);
    for (const [oldest, stale] of [...jobs].slice(0, Math.max(0, jobs.size + 1 - KEPT_JOBS))) {
      stale.free();
      jobs.delete(oldest);
    }
    const job = kept ?? source().job(options);
    jobs.set(key, job);
    return job;
  }

  /**
   * Replaces the data that the tasks work on.
   * @param {Source} next
   */
  function hold(next) {
    for (const stale of jobs.values()) stale.free();
    jobs.clear();
    held?.free();
    held = undefined;
    held =
      "model" in next ? core.Source.synthetic(next.model) : core.Source.given(next.values, next.dimension, next.labels);
  }

  /** @param {Study} study */
  const sweepOf = ({ name, settings }) => new core.Sweep(name, settings);

  const tasks = {
    /** @type {() => Contents} */
    contents: () => source().contents(),
    /** @type {(bytes: Uint8Array) => Contents} */
    read: (bytes) => once(core.Source.read(bytes), (read) => read.contents()),
    /** @type {(options: Options, from: number, to: number) => Float64Array} */
    regress: (options, from, to) => job(options).regress(from, to),
    /** @type {(options: Options, fits: Float64Array, drawn: boolean) => Solution} */
    finish: (options, fits, drawn) => job(options).finish(fits, drawn),
    /** @type {(options: Options, point: number) => Trace} */
    trace: (options, point) => job(options).trace(point),
    /** @type {(sides: { labels: number[], embedding: Float64Array }[]) => { scene: Scene, paints: Paint[] }} */
    stage(sides) {
      const scene = source().scene(Uint32Array.from(sides[sides.length - 1].labels));
      const paints = sides.map((side) => core.paint(Uint32Array.from(side.labels), scene.groups, side.embedding));
      return { scene, paints };
    },
    /** @type {(model: Model, options: Options, seeds: Uint32Array) => Metrics[]} */
    trials: core.trials,
    /** @type {(trials: Metrics[]) => Means} */
    means: core.means,
    /** @type {(settings: object) => PlaneFigure[]} */
    plane: core.plane,
    /** @type {(study: Study) => number} */
    units: (study) => once(sweepOf(study), (sweep) => sweep.units()),
    /** @type {(study: Study, from: number, to: number) => Float64Array} */
    sweep: (study, from, to) => once(sweepOf(study), (sweep) => sweep.run(from, to)),
    /** @type {(study: Study, values: Float64Array) => { table: { name: string, columns: string[], rows: unknown[][] }, csv: string }[]} */
    tables: (study, values) => once(sweepOf(study), (sweep) => sweep.tables(values)),
  };
  return { hold, tasks };
}

/** @typedef {Awaited<ReturnType<typeof startCore>>["tasks"]} Tasks */
