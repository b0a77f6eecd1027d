/** The data that a state names: the model, the built-in digits, or the user's file. */

/** @import { Pool } from "../core/pool.js" */
/** @import { Source } from "../core/types.js" */
/** @import { State } from "../state/fields.js" */

import { givenSource, syntheticSource } from "../core/solve.js";
import { part } from "../parts.js";

/** @typedef {{ width: number, height: number, values: Float64Array, dark: boolean }} Images `dark`: high values are ink */

/**
 * @typedef {object} Data
 * @property {Source} source
 * @property {number | undefined} classes the number of true clusters, if they are known
 * @property {string[]} [classNames]
 * @property {Images} [images]
 */

/** @param {State} state */
export const isSynthetic = (state) => state.data === "synthetic" || state.data === "r3";

/** @param {State} state */
export function modelOf({ chapter, data, subspaces, dim, ambient, density, affinity, sigma, seed, planes, lines }) {
  return chapter === "lab" && data === "r3"
    ? { dims: [...Array(planes).fill(2), ...Array(lines).fill(1)], ambient: 3, density, affinity, sigma, seed }
    : { subspaces, dim, ambient, density, affinity, sigma, seed };
}

/** @type {NonNullable<import("../chapters/types.js").Chapter["mend"]>} */
export function mendModel({ dim, ambient, lines, planes }) {
  if (dim > ambient) {
    return {
      changes: { dim: ambient },
      notice: `A subspace of dimension ${dim} does not fit in ${ambient}. Using ${ambient}.`,
    };
  }
  return lines + planes === 0
    ? { changes: { lines: 1 }, notice: "There must be a line or a plane. Using one line." }
    : undefined;
}

export class Library {
  /** @type {(Data & { name: string }) | undefined} */
  file;
  /** @type {{ chosen: string, data: Data } | undefined} */
  #digits;
  #pool;

  /** @param {Pool} pool */
  constructor(pool) {
    this.#pool = pool;
  }

  /**
   * @param {State} state
   * @returns {Promise<Data | undefined>} undefined if the state names a file that is not here
   */
  async get(state) {
    if (state.chapter === "lab" && state.data === "file") return this.file;
    if (state.chapter === "lab" && state.data === "digits") return this.#loadDigits(state.digits);
    const model = modelOf(state);
    return { source: syntheticSource(model), classes: model.dims?.length ?? model.subspaces };
  }

  /** @param {string} chosen */
  async #loadDigits(chosen) {
    if (this.#digits?.chosen === chosen) return this.#digits.data;
    const [header, ...rows] = (await part("digits")).csv.trim().split(/\r?\n/);
    const text = [header, ...rows.filter((row) => chosen.includes(row.slice(-1)))].join("\n");
    const contents = await this.#pool.run("read", [new TextEncoder().encode(text)]);
    const classNames = [...new Set(chosen)].sort().map((digit) => `digit ${digit}`);
    const images = { width: 8, height: 8, values: contents.values, dark: true };
    this.#digits = { chosen, data: { source: givenSource(contents), classes: classNames.length, classNames, images } };
    return this.#digits.data;
  }
}
