/** The data that a state names: the model, the built-in digits, or the user's file. */

/** @import { Pool } from "../core/pool.js" */
/** @import { Source } from "../core/types.js" */
/** @import { State } from "../state/fields.js" */
/** @import { UserData } from "./record.js" */

import { givenSource, syntheticSource } from "../core/solve.js";
import { part } from "../parts.js";
import { waitFor } from "../runner.js";
import { quoted } from "../ui/format.js";
import { fetchData, locate } from "./hosted.js";
import { pickFile } from "./import.js";
import { unpackFromLink, userData } from "./record.js";

const KEPT = 3;

/** @typedef {{ width: number, height: number, values: Float64Array, dark: boolean }} Images `dark`: high values are ink */

/**
 * @typedef {object} Data
 * @property {Source} source
 * @property {number | undefined} classes the number of true clusters, if they are known
 * @property {string[]} [classNames]
 * @property {Images} [images]
 * @property {string} [name] of the user's file
 */

/** @param {State} state */
export const isSynthetic = (state) => state.chapter !== "lab" || state.data === "synthetic" || state.data === "r3";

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
  /** @type {Map<string, UserData>} the user's last few data sets, by fingerprint or address, so that Back finds them */
  #kept = new Map();
  /** @type {Set<string>} the addresses on other origins that the user has allowed */
  #allowed = new Set();
  /** @type {{ chosen: string, data: Data } | undefined} */
  #digits;
  #pool;

  /** @param {Pool} pool */
  constructor(pool) {
    this.#pool = pool;
  }

  /**
   * @param {UserData} data
   * @param {string} [key]
   */
  keep(data, key = data.fingerprint) {
    this.#kept.delete(key);
    this.#kept.set(key, data);
    for (const oldest of [...this.#kept.keys()].slice(0, -KEPT)) this.#kept.delete(oldest);
    return data;
  }

  get latest() {
    return [...this.#kept.values()].at(-1);
  }

  /**
   * The user's data that a state names, if it is here.
   * @param {State} state
   */
  fileOf(state) {
    return this.#kept.get(state.data === "file" ? state.fingerprint || state.points : state.data);
  }

  /**
   * @param {State} state
   * @param {AbortSignal} signal
   * @param {() => void} retry called once the user has given what was missing
   * @returns {Promise<Data>}
   */
  async get(state, signal, retry) {
    if (isSynthetic(state)) {
      const model = modelOf(state);
      return { source: syntheticSource(model), classes: model.dims?.length ?? model.subspaces };
    }
    if (state.data === "digits") return this.#loadDigits(state.digits);
    const kept = this.fileOf(state);
    if (kept) return kept;
    if (state.data === "file") {
      if (state.points) return this.keep(await unpackFromLink(state.points), state.fingerprint || state.points);
      const wanted = state.name
        ? `the file ${quoted(state.name)} (fingerprint ${state.fingerprint})`
        : "a file of yours";
      throw waitFor(`This link needs ${wanted}. It stays on this device.`, { label: "Choose the file", run: pickFile });
    }
    const place = locate(state.data);
    if (place.foreign && !this.#allowed.has(place.url.href)) {
      const run = () => {
        this.#allowed.add(place.url.href);
        retry();
      };
      throw waitFor(`This link's data is on another site, ${place.url.host}, which will see your request.`, {
        label: "Load it",
        run,
      });
    }
    const contents = await this.#pool.run("read", [await fetchData(place, signal)], { signal });
    return this.keep(userData(place.name, contents), state.data);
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
