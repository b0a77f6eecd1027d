/** What a worker that holds an analysis can be asked to do. A task gets the edits as they stand, so any such worker can do it. */

/** @import { Action, Added, Colouring, Edited, Outline, Review, Stand } from "./types.js" */

import { made } from "./held.js";

/** @param {import("./held.js").Held} held */
export const analysisTasks = (held) => ({
  /** @type {() => Edited} those that the analysis was opened with */
  stand: () => held.analysis.stand(),
  /** @type {(stand: Stand) => { edited: Edited, outline: Outline }} */
  outline: (stand) => ({ edited: held.analysis.stand(held.follow(stand)), outline: held.analysis.outline() }),
  /** @type {(stand: Stand, directions: number | undefined) => Review} with `directions`, it has portraits */
  review: (stand, directions) => held.at(stand).review(directions),
  /** @type {(stand: Stand, action: Action) => Edited} */
  act: (stand, action) => held.at(stand).act(action),
  /** @type {(stand: Stand, added: Added, reading: string, files: string) => Edited} */
  add: (stand, { source, about }, reading, files) => held.at(stand).add(made(source), about, reading, files),
  /** @type {(stand: Stand, model: Uint8Array, name: string) => Edited} */
  applyModel: (stand, model, name) => held.at(stand).applyModel(model, name),
  /** @type {(state: Float64Array, stage: number, stages: number) => { state: Float64Array, places: Float64Array }} */
  layOut: (state, stage, stages) => held.analysis.layOut(state, stage, stages),
  /** @type {(stand: Stand) => Float64Array} */
  map: (stand) => held.at(stand).map(),
  /** @type {(stand: Stand) => Int32Array} */
  labels: (stand) => held.at(stand).labels(),
  /** @type {(stand: Stand) => import("./types.js").ClusterSummary[]} */
  clusters: (stand) => held.at(stand).clusters(),
  /** @type {(stand: Stand, table: "labels" | "points" | "clusters" | "svg") => Uint8Array} */
  table: (stand, table) => held.at(stand).table(table),
  /** @type {(stand: Stand, places: Float64Array, colouring: Colouring | undefined) => string} */
  svg: (stand, places, colouring) => held.at(stand).svg(places, colouring),
  /** @type {(stand: Stand) => Uint8Array} */
  model: (stand) => held.at(stand).model(),
  /** @type {(stand: Stand) => string} */
  saved: (stand) => held.at(stand).saved(),
});
