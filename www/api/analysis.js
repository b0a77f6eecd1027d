/** A result with its edits, as the package offers it. The core does the work. */

/** @import { Pool } from "../workers/pool.js" */
/** @import { Action, Added, ClusterSummary, Edited, Stand } from "../workers/types.js" */

import { failure } from "../base/errors.js";

let opened = 0;

/** A cluster is given by its letter, its name or its label, and points by their rows from 0. Calls are done in their order. */
export class Analysis {
  #pool;
  #source;
  #addedOf;
  /** @type {Stand} */
  #stand = { edits: "", level: 0, added: [] };
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();

  /**
   * Use `analyse` or `openAnalysis`.
   * @param {Pool} pool
   * @param {Uint8Array} saved
   * @param {(rows: ArrayLike<ArrayLike<number>>, about: import("./types.js").Describing) => Added} addedOf
   */
  constructor(pool, saved, addedOf) {
    this.#pool = pool;
    this.#source = { key: `saved ${opened++}`, saved };
    this.#addedOf = addedOf;
    /** @type {Promise<unknown>} settles once the result is open */
    this.ready = this.#edit((call) => pool.run("stand", [], call));
  }

  /** @type {<Value>(work: (call: import("../workers/pool.js").Call) => Promise<Value>) => Promise<Value>} */
  #inTurn(work) {
    const done = this.#queue.then(() => work({ source: this.#source }));
    this.#queue = done.catch(() => {});
    return done;
  }

  /** @type {(work: (call: import("../workers/pool.js").Call) => Promise<Edited>) => Promise<string | undefined>} */
  #edit(work) {
    return this.#inTurn(async (call) => {
      const { edits, level, remark } = await work(call);
      Object.assign(this.#stand, { edits, level });
      return remark;
    });
  }

  /** @param {Action} action */
  #act = (action) => this.#edit((call) => this.#pool.run("act", [this.#stand, action], call));

  /** @type {(cluster: string | number, name: string) => Promise<string | undefined>} */
  rename = (cluster, name) => this.#act({ name: { clusters: [String(cluster)], names: [name], typing: false } });
  /** Puts the first into the second. @type {(from: string | number, into: string | number) => Promise<string | undefined>} */
  merge = (from, into) => this.#act({ merge: { from: String(from), into: String(into) } });
  /** @param {string | number} cluster */
  split = (cluster) => this.#act({ split: String(cluster) });
  /** Without `into`, they make a new cluster. @type {(points: Iterable<number>, into?: string | number) => Promise<string | undefined>} */
  move = (points, into) => this.#act({ move: { points: [...points], into: into?.toString() } });
  /** @param {Iterable<number>} points */
  setAside = (points) => this.#act({ aside: [...points] });
  undo = () => this.#act("undo");
  /** Turns to the level that had so many clusters before any edit, or with 0 to the answer. @param {number} count */
  level = (count) => this.#act({ level: count });

  /** Places further points in the clusters. @type {(rows: ArrayLike<ArrayLike<number>>, about?: import("./types.js").Describing) => Promise<string | undefined>} */
  add = (rows, about = {}) =>
    this.#edit(async (call) => {
      const added = this.#addedOf(rows, about);
      const edited = await this.#pool.run("add", [this.#stand, added, "", ""], call);
      this.#stand.added.push(added);
      return edited;
    });

  /** Each point's cluster, or −1 if it is set aside. */
  labels = () => this.#inTurn(async (call) => Array.from(await this.#pool.run("labels", [this.#stand], call)));
  /** From the largest down. @type {() => Promise<ClusterSummary[]>} */
  clusters = () => this.#inTurn((call) => this.#pool.run("clusters", [this.#stand], call));
  /** The x and y of each point in turn, in the unit square. */
  map = () => this.#inTurn((call) => this.#pool.run("map", [this.#stand], call));
  /** The bytes of a model with these clusters and their names. */
  model = () => this.#inTurn((call) => this.#pool.run("model", [this.#stand], call));
  /** The text of the file that the page, the command and Python open. */
  save = () => this.#inTurn((call) => this.#pool.run("saved", [this.#stand], call));
  /** The map as SVG. */
  plot = () => this.table("svg");

  /** As the command's `--format` has it. @param {"csv" | "points" | "clusters" | "svg"} format */
  async table(format) {
    if (!["csv", "points", "clusters", "svg"].includes(format))
      throw failure("bad-option", `The format must be csv, points, clusters or svg, not ${format}.`);
    const table = format === "csv" ? "labels" : format;
    const bytes = await this.#inTurn((call) => this.#pool.run("table", [this.#stand, table], call));
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  }
}
