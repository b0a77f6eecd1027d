/** Finds the data that a state names: the paper's model, the built-in digits, or the user's file. */

/** @import { Pool } from "../workers/pool.js" */
/** @import { Loaded } from "../workers/examine.js" */
/** @import { Data } from "./types.js" */
/** @import { State } from "../state/state.js" */
/** @import { UserData } from "./record.js" */

import { fromBase64, through } from "../base/bytes.js";
import { waitFor } from "../base/errors.js";
import { listed, quoted } from "../base/format.js";
import { additionsIn } from "../state/link.js";
import { numbered, syntheticSource } from "../workers/solve.js";
import { isCalled, neededFiles, readAsLinked } from "./files.js";
import { fetchData, locate } from "./hosted.js";
import { unpackFromLink, userData } from "./record.js";
import { Stored } from "./stored.js";

const KEPT = 3;

/** @param {State} state */
export const isSynthetic = ({ chapter, data }) =>
  chapter.takes === "any" ? data === "synthetic" || data === "r3" : !chapter.takes;

/** The plane and two lines. @type {(settings: { sigma: number, seed: number }) => Data} */
export function roomOf({ sigma, seed }) {
  const room = { sigma, seed };
  const source = { key: JSON.stringify({ room }), count: 64, dimension: 3, room };
  return { source, classes: 3, classNames: ["plane", "line 1", "line 2"] };
}

/** @param {State} state */
export function modelOf({ chapter, data, subspaces, dim, ambient, density, affinity, sigma, seed, planes, lines }) {
  return chapter.takes === "any" && data === "r3"
    ? { dims: [...Array(planes).fill(2), ...Array(lines).fill(1)], ambient: 3, density, affinity, sigma, seed }
    : { subspaces, dim, ambient, density, affinity, sigma, seed };
}

/** @type {import("../state/state.js").Mend} */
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

/** Whether a state shows data of the user's, and none that is built in. @param {Pick<State, "data">} state */
export const isOwn = ({ data }) => data === "file" || /[./]/.test(data);

/** @param {Pick<State, "data" | "fingerprint" | "points" | "files" | "read">} state */
const keyOf = ({ data, fingerprint, points, files, read }) =>
  [data === "file" ? fingerprint || points : data, files, read].join("\n");

export class Library {
  stored = new Stored();
  /** @type {Map<string, UserData>} the points that were added to some clusters, by fingerprint */
  added = new Map();
  /** @type {Loaded[]} files that were given for the present link, while it waits for more */
  gathered = [];
  /** @type {{ file: Loaded, fingerprint: string, isOffered: boolean } | undefined} a saved model for points that are being clustered */
  model;
  /** @type {State | undefined} the last state that showed a file of the user's */
  latest;
  /** @type {Map<string, UserData>} the user's last few data sets, so that Back finds them */
  #kept = new Map();
  /** @type {Set<string>} the addresses on other origins that the user has allowed */
  #allowed = new Set();
  /** @type {{ key: string, data: Data } | undefined} the last built-in set */
  #builtIn;
  #pool;
  #pickFile;

  /**
   * @param {Pool} pool
   * @param {(isFolder: boolean) => void} pickFile asks the user for files or a folder
   */
  constructor(pool, pickFile) {
    this.#pickFile = pickFile;
    this.#pool = pool;
  }

  /**
   * @param {UserData} data
   * @param {Parameters<typeof keyOf>[0]} state one that names it
   * @param {UserData[]} [added]
   */
  keep(data, state, added = []) {
    this.#kept.delete(keyOf(state));
    this.#kept.set(keyOf(state), data);
    for (const oldest of [...this.#kept.keys()].slice(0, -KEPT)) this.#kept.delete(oldest);
    this.add(added);
    return data;
  }

  /** @param {UserData[]} added */
  add(added) {
    for (const own of added) this.added.set(own.fingerprint, own);
  }

  /** The added points that a state's edits name. @param {State} state */
  addedIn(state) {
    return additionsIn(state).flatMap(({ fingerprint }) => this.added.get(fingerprint) ?? []);
  }

  /** Takes note of a state that is shown, so that the reader can return to its file. @param {State} state */
  note(state) {
    const file = this.fileOf(state);
    if (file) this.keep(file, state);
    if (file) this.latest = state;
  }

  /** The data sets that a state names, and that only the user has. The state itself stands for its own. @param {State} state */
  lacking(state) {
    if (state.points && !this.fileOf(state)) return [];
    const own = state.data === "file" && !this.fileOf(state) ? [state] : [];
    return [...own, ...additionsIn(state).filter(({ fingerprint }) => !this.added.has(fingerprint))];
  }

  /** Throws the request for the files that a state still needs, if there are any. @param {State} state */
  #require(state) {
    const lacking = this.lacking(state);
    if (lacking.length === 0) return;
    const all = lacking.flatMap(neededFiles);
    const names = all.filter((name) => !this.gathered.some(isCalled(name)));
    const isFolder = !!names[0]?.endsWith("/");
    const kind = isFolder ? "folder" : names.length > 1 ? "files" : "file";
    const wanted =
      names.length > 0
        ? `the ${kind} ${listed(names.map((name) => quoted(name.replace(/\/$/, ""))))} (fingerprint ${lacking[0].fingerprint})`
        : "a file of yours";
    const also = lacking[0] !== state || names.length < all.length ? "also " : "";
    throw waitFor(`This link ${also}needs ${wanted}. ${names.length > 1 ? "They stay" : "It stays"} on this device.`, {
      label: `Choose the ${kind}`,
      run: () => this.#pickFile(isFolder),
    });
  }

  /**
   * The user's data that a state names, if it has been loaded.
   * @param {State} state
   */
  fileOf(state) {
    return isOwn(state) ? this.#kept.get(keyOf(state)) : undefined;
  }

  /**
   * @param {State} state
   * @param {AbortSignal} signal
   * @param {() => void} retry called once the user has given what was missing
   * @returns {Promise<Data>}
   */
  async get(state, signal, retry) {
    this.#require(state);
    if (isSynthetic(state)) {
      const model = modelOf(state);
      return { source: syntheticSource(model), classes: model.dims?.length ?? model.subspaces };
    }
    if (state.data === "scene" && state.chapter.takes === "any") return roomOf(state);
    if (state.data === "digits") return this.#builtInSet(state.digits, () => digits(state.digits));
    if (["heads", "synthetic", "r3", "scene"].includes(state.data)) {
      return this.#builtInSet(`${state.people} ${state.seed}`, () =>
        this.#pool.run("heads", [state.people, state.seed], { signal }),
      );
    }
    const kept = this.fileOf(state);
    if (kept) return kept;
    if (state.data === "file") {
      const [data, ...added] = await unpackFromLink(state.points);
      return this.keep(data, state, added);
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
    const files = [{ name: place.name, bytes: await fetchData(place, signal) }];
    return this.keep({ ...(await readAsLinked(files, state, place.name, signal)), files }, state);
  }

  /**
   * @param {string} key
   * @param {() => Promise<import("../workers/types.js").Contents>} make
   */
  async #builtInSet(key, make) {
    if (this.#builtIn?.key !== key) {
      const { name: _, images, classes = 0, ...data } = userData("", await make());
      const classNames = data.classNames ?? Array.from({ length: classes }, (_, k) => `head ${k + 1}`);
      this.#builtIn = {
        key,
        data: { ...data, classes, classNames, images: images && { ...images, dark: !!data.classNames } },
      };
    }
    return this.#builtIn.data;
  }
}

/** @param {string} chosen */
async function digits(chosen) {
  const packed = fromBase64((await import("../assets/digits.csv")).default);
  const text = new TextDecoder().decode(await through(packed, new DecompressionStream("gzip")));
  const lines = text.trim().split(/\r?\n/).slice(1);
  const rows = lines.filter((line) => chosen.includes(line.slice(-1))).map((line) => line.split(",").map(Number));
  return {
    values: Float64Array.from(rows.flatMap((row) => row.slice(0, -1))),
    dimension: 64,
    labels: numbered(rows.map((row) => row.at(-1))),
    classNames: Array.from(chosen, (digit) => `digit ${digit}`),
    image: { width: 8, height: 8 },
  };
}
