/** Everything that the views of one method draw from. */

/** @import { Options } from "../base/types.js" */
/** @import { App } from "../ui/types.js" */
/** @import { Paint, Scene, Solution } from "../workers/types.js" */
/** @import { Data } from "../sources/types.js" */
/** @import { Sheet } from "./surface.js" */

import { letters } from "../base/format.js";
import { restore, solve } from "../workers/solve.js";

/**
 * @typedef {Solution & Paint & Pick<Data, "images" | "classNames" | "tracks" | "names"> & {
 *   scene: Scene, order: Uint32Array, isLoose: Uint8Array, wrong: number[], place: Uint32Array,
 *   runs: ReturnType<typeof groupRuns>, found: { all: number, false: number } }} Picture
 * `order` lists the points group after group; `place` is its inverse. `wrong` lists the misclustered
 * points, and `found` counts the discoveries.
 */

/**
 * How a picture is looked at.
 * @typedef {object} Look
 * @property {number} point the chosen point, from 0, or −1
 * @property {number} yaw
 * @property {number} pitch
 * @property {number} [frame] of motion tracks
 * @property {boolean} [small] a preview, without text
 */

/**
 * @typedef {object} View
 * @property {(sheet: Sheet, picture: Picture, look: Look) => (x: number, y: number) => number} draw returns a way to
 *   find the point at a place, or −1
 * @property {(picture: Picture) => string} summary
 * @property {(picture: Picture) => [key: string, text: string][]} legend
 */

/**
 * Solves the data with each set of options, on one shared layout.
 * @param {App} app
 * @param {Data} data
 * @param {Options[]} sides
 * @param {import("../ui/runner.js").Slot<Solution>[]} slots one for each side, so that one can change alone
 * @param {AbortSignal} signal
 * @returns {Promise<Picture[]>}
 */
export async function takePictures({ pool, notices, library, store }, data, sides, slots, signal) {
  const { source } = data;
  const shares = sides.map(() => 1);
  const stored = sides.map((options) => library.stored.resultFor(store.state, options));
  const solving = sides.map((options, k) =>
    slots[k].run([source.key, options, stored[k] && library.stored.key], (signal) => {
      if (stored[k]) return restore(pool, source, options, stored[k], signal);
      /** @param {number} share */
      const onProgress = (share) => {
        shares[k] = share;
        notices.progress(shares.reduce((sum, share) => sum + share) / shares.length);
      };
      shares[k] = 0;
      return solve(pool, source, options, { signal, onProgress, drawn: true });
    }),
  );
  return picturesOf(pool, data, await Promise.all(solving), signal);
}

/**
 * @param {App["pool"]} pool
 * @param {Data} data
 * @param {Solution[]} solutions
 * @param {AbortSignal} signal
 * @returns {Promise<Picture[]>}
 */
export async function picturesOf(pool, data, solutions, signal) {
  const { source, images, classNames, tracks, names } = data;
  // Without ground truth there is no layout to share: each side is drawn by its own clusters.
  if (!data.classes && solutions.length > 1)
    return (await Promise.all(solutions.map((solution) => picturesOf(pool, data, [solution], signal)))).flat();
  const outcomes = solutions.map(({ result, embedding }) => ({ labels: result.labels, embedding }));
  const { scene, paints } = await pool.run("stage", [outcomes], { source, signal });
  const order = scene.groups.map((_, i) => i).sort((a, b) => scene.groups[a] - scene.groups[b] || a - b);
  const place = new Uint32Array(order.length);
  for (let k = 0; k < order.length; k++) place[order[k]] = k;
  const runs = groupRuns(scene, order);
  return solutions.map((solution, k) => {
    const all = solution.coefficients.rows.length;
    const found = { all, false: Math.round(all * (1 - (solution.result.metrics.tdr ?? 1))) };
    const isLoose = new Uint8Array(order.length);
    for (const i of solution.loose) isLoose[i] = 1;
    const wrong = scene.labelled ? [...order].filter((i) => paints[k].colours[i] !== scene.groups[i]) : [];
    return {
      ...solution,
      ...paints[k],
      scene,
      images,
      classNames,
      tracks,
      names,
      order,
      place,
      runs,
      found,
      isLoose,
      wrong,
    };
  });
}

/**
 * What exercises may ask about a picture.
 * @param {Picture} picture
 * @param {string} [side] put before each name
 */
export function factsOf({ result, found, pieces }, side) {
  const facts = { ...result.metrics, clusters: result.clusters, links: found.all, false: found.false, pieces };
  return Object.fromEntries(
    Object.entries(facts).map(([name, value]) => [side ? `${side}.${name}` : name, value ?? Number.NaN]),
  );
}

/**
 * The same points, coloured by their true subspaces, with no graph.
 * @param {Picture} picture
 * @returns {Picture}
 */
export function truthOf(picture) {
  const none = { rows: new Uint32Array(), columns: new Uint32Array(), values: new Float64Array() };
  const { groups, discs } = picture.scene;
  const result = { ...picture.result, clusters: discs.length };
  return {
    ...picture,
    result,
    colours: groups,
    edges: none,
    coefficients: none,
    wrong: [],
    found: { all: 0, false: 0 },
    isLoose: new Uint8Array(groups.length),
  };
}

/**
 * Whether a link between two points is known to cross subspaces.
 * @param {Picture} picture
 * @param {number} i
 * @param {number} j
 */
export const isFalse = ({ scene }, i, j) => scene.labelled && scene.groups[i] !== scene.groups[j];

/**
 * @param {Picture} picture
 * @param {number} group
 */
export const groupName = ({ classNames, scene }, group) =>
  classNames?.[group]?.slice(0, 24).replace(/^[\d.-]+$/, "class $&") ??
  (scene.labelled ? `subspace ${group + 1}` : `cluster ${letters(group)}`);

/**
 * The runs of equal group in `order`.
 * @param {Scene} scene
 * @param {Uint32Array} order
 */
function groupRuns(scene, order) {
  /** @type {{ group: number, from: number, to: number }[]} */
  const runs = [];
  order.forEach((i, place) => {
    if (runs.at(-1)?.group !== scene.groups[i]) runs.push({ group: scene.groups[i], from: place, to: place });
    runs[runs.length - 1].to++;
  });
  return runs;
}

/**
 * Whether the coefficients are similarities, and not the terms of a sum.
 * @param {{ picture: Picture, trace: import("../workers/types.js").Trace }} subject
 */
export const isThresholded = ({ picture, trace }) =>
  trace.lambda === null && ["tsc", "auto"].includes(picture.result.method);
