/** What the lab's first view asks of a worker. Both modules that solve can do these tasks. */

/** @import { Metrics, Model, Options } from "../base/types.js" */
/** @import { Contents, Means, Paint, Scene, Solution, Source, Trace } from "./types.js" */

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

/** @typedef {typeof import("../generated/core.js")} Core */

/**
 * @param {Pick<Core, "default" | "Source" | "Job" | "listen" | "paint" | "trials" | "means" | "freshSeed">} core a module's bindings
 * @param {BufferSource} wasm
 * @param {(share: number) => void} report
 */
export async function startFirst(core, wasm, report) {
  await core.default({ module_or_path: wasm });
  core.listen(report);
  /** @type {import("../generated/core.js").Source | undefined} */
  let held;
  /** @type {Map<string, import("../generated/core.js").Job>} */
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
    if ("damage" in next) held = core.Source.damaged(next.model, next.damage, next.filled);
    else if ("model" in next) held = core.Source.synthetic(next.model);
    else if ("room" in next) held = core.Source.room(next.room.sigma, next.room.seed);
    else if (next.values instanceof Float32Array) held = core.Source.single(next.values, next.dimension, next.labels);
    else held = core.Source.given(next.values, next.dimension, next.labels);
  }

  const tasks = {
    /** @type {() => Contents} */
    contents: () => source().contents(),
    /** @type {(options: Options, earlier: Uint8Array) => Float64Array} the next round's parts, batch and progress */
    plan: (options, earlier) => job(options).plan(earlier),
    /** @type {(options: Options, earlier: Uint8Array, from: number, to: number) => Uint8Array} */
    work: (options, earlier, from, to) => job(options).work(earlier, from, to),
    /** @type {(options: Options, parts: Uint8Array, drawn: boolean) => Solution} */
    finish: (options, parts, drawn) => job(options).finish(parts, drawn),
    /** @type {(options: Options, drawn: boolean) => Solution} all stages of a fixed method */
    solve: (options, drawn) => job(options).finish(job(options).work(new Uint8Array(), 0, 2 ** 31 - 1), drawn),
    /** @type {(options: Options, point: number, winner: Uint8Array, blended: boolean) => Trace} */
    trace: (options, point, winner, blended) => job(options).trace(point, winner, source(), blended),
    /** @type {(sides: { labels: number[], embedding: Float64Array }[]) => { scene: Scene, paints: Paint[] }} */
    stage(sides) {
      const scene = source().scene(Uint32Array.from(sides[sides.length - 1].labels));
      const paints = sides.map((side) => core.paint(Uint32Array.from(side.labels), scene.groups, side.embedding));
      return { scene, paints };
    },
    /** @type {(model: Model, options: Options, seeds: Uint32Array, milliseconds: number) => Metrics[]} */
    trials: (model, options, seeds, milliseconds) => core.trials(model, spelledForCore(options), seeds, milliseconds),
    /** @type {() => number} */
    freshSeed: core.freshSeed,
    /** @type {(trials: Metrics[]) => Means} */
    means: core.means,
  };
  return { hold, tasks, source, job };
}
