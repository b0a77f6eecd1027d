/** What a worker can be asked to do. Each task is a thin call into the core. */

/** @import { Clustering, Metrics, Model, Options } from "../base/types.js" */
/** @import { Contents, Exploration, Means, Paint, PlaneFigure, Scene, Solution, Source, Study, Trace, Triplets } from "./types.js" */

import * as core from "../generated/core.js";

/** Two methods stand side by side, so two prepared jobs are worth keeping. */
const KEPT_JOBS = 2;

/**
 * The core has flags where the API has the word "auto".
 * @param {Options} options
 */
const spelledForCore = ({ sigma, epsilon, ...rest }) => ({
  ...rest,
  ...(sigma === "auto" ? { auto_sigma: true } : { sigma }),
  ...(epsilon === "auto" ? { auto_epsilon: true } : epsilon !== undefined && { epsilon }),
});

/** @param {BufferSource} wasm */
export async function startCore(wasm) {
  await core.default({ module_or_path: wasm });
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
    const job = kept ?? new core.Job(source(), spelledForCore(options));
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
    if ("model" in next) held = core.Source.synthetic(next.model);
    else if ("room" in next) held = core.Source.room(next.room.sigma, next.room.seed);
    else held = core.Source.given(next.values, next.dimension, next.labels);
  }

  /**
   * @template Value
   * @param {number} count
   * @param {Triplets} coefficients
   * @param {(explorer: core.Explorer) => Value} use
   */
  function explored(count, { rows, columns, values }, use) {
    const explorer = new core.Explorer(count, rows, columns, values);
    const value = use(explorer);
    explorer.free();
    return value;
  }

  const tasks = {
    /** @type {() => Contents} */
    contents: () => source().contents(),
    /** @type {(people: number, seed: number) => Contents} */
    heads: core.heads,
    /** @type {(labels: Uint32Array, names: string[] | undefined) => Uint8Array} */
    labelsCsv: core.labelsCsv,
    /** @type {(count: number, coefficients: Triplets) => string} */
    matrixMarket: (count, { rows, columns, values }) => core.matrixMarket(count, rows, columns, values),
    /** @type {(options: Options, earlier: Uint8Array) => Float64Array} the next round's parts, batch and progress */
    plan: (options, earlier) => job(options).plan(earlier),
    /** @type {(options: Options, earlier: Uint8Array, from: number, to: number) => Uint8Array} */
    work: (options, earlier, from, to) => job(options).work(earlier, from, to),
    /** @type {(options: Options, parts: Uint8Array) => number | undefined} */
    sigma: (options, parts) => job(options).sigma(parts),
    /** @type {(options: Options, parts: Uint8Array, drawn: boolean) => Solution} */
    finish: (options, parts, drawn) => job(options).finish(parts, drawn),
    /** @type {(options: Options, drawn: boolean) => Solution} all stages of a fixed method */
    solve: (options, drawn) => job(options).finish(job(options).work(new Uint8Array(), 0, 2 ** 31 - 1), drawn),
    /** @type {(options: Options, pairs: number[], strength: number) => Solution} */
    edited: (options, pairs, strength) => job(options).edited(Uint32Array.from(pairs), strength),
    /** @type {(options: Options, mistake: boolean) => import("./types.js").Walked} */
    walk: (options, mistake) => job(options).walk(Number(options.sigma), Number(options.epsilon), mistake),
    /** @type {(x: number, y: number) => import("./types.js").Lighting} */
    lighting: core.lighting,
    /** @type {(bodies: number, frames: number) => import("./types.js").Motion} */
    motion: core.motion,
    /** @type {(degrees: number) => import("./types.js").Crossing} */
    crossing: core.crossing,
    /** @type {(x: number, y: number, tolerance: number, onLine: boolean) => import("./types.js").Sums} */
    sums: core.sums,
    /** @type {(options: Options, labels: number[], coefficients: number[][]) => Solution} */
    restore: (options, labels, coefficients) => job(options).restore(Uint32Array.from(labels), coefficients),
    /** @type {(options: Options, point: number, winner: Uint8Array, blended: boolean) => Trace} */
    trace: (options, point, winner, blended) => job(options).trace(point, winner, source(), blended),
    /** @type {(sides: { labels: number[], embedding: Float64Array }[]) => { scene: Scene, paints: Paint[] }} */
    stage(sides) {
      const scene = source().scene(Uint32Array.from(sides[sides.length - 1].labels));
      const paints = sides.map((side) => core.paint(Uint32Array.from(side.labels), scene.groups, side.embedding));
      return { scene, paints };
    },
    /** @type {(coefficients: Triplets, result: Clustering) => { exploration: Exploration, packed: Uint8Array }} */
    explore(coefficients, { labels, levels = [], structure }) {
      const { confidence = [], outliers = [], subspaces = [] } = structure ?? {};
      const dimensions = subspaces.map(({ dimension, clear }) => (clear ? dimension : null));
      const findings = { labels, levels, confidence, outliers, dimensions };
      return explored(labels.length, coefficients, (explorer) => explorer.describe(source(), findings));
    },
    /** @type {(count: number, coefficients: Triplets) => Triplets} */
    mapLinks: (count, coefficients) => explored(count, coefficients, (explorer) => explorer.links(source())),
    /** @type {(count: number, links: Triplets, seed: number, state: Float64Array, stage: number, stages: number) => { state: Float64Array, places: Float64Array }} */
    map: (count, links, ...rest) => explored(count, links, (explorer) => explorer.map(...rest)),
    /** @type {(ids: Uint32Array, directions: number) => Float64Array[]} */
    portraits: (ids, directions) => core.portraits(source(), ids, directions),
    /** @type {(packed: Uint8Array, level: number, names: Record<string, string[]>, places?: Float64Array) => Uint8Array} */
    explorationCsv: core.explorationCsv,
    /** @type {(model: Model, options: Options, seeds: Uint32Array, milliseconds: number) => Metrics[]} */
    trials: (model, options, seeds, milliseconds) => core.trials(model, spelledForCore(options), seeds, milliseconds),
    /** @type {() => number} */
    freshSeed: core.freshSeed,
    /** @type {(trials: Metrics[]) => Means} */
    means: core.means,
    /** @type {(settings: object) => PlaneFigure[]} */
    plane: core.plane,
    /** @type {(study: Study) => number} */
    units: ({ name, settings }) => core.units(name, settings, source()),
    /** @type {(study: Study, from: number, to: number) => Float64Array} */
    sweep: ({ name, settings }, from, to) => core.sweep(name, settings, source(), from, to),
    /** @type {(study: Study, values: Float64Array) => { table: { name: string, columns: string[], rows: unknown[][] }, csv: string }[]} */
    tables: ({ name, settings }, values) => core.tables(name, settings, source(), values),
  };
  return { hold, tasks };
}
