/** Computes what this chapter's figures show: the result, the reader's work on it, its clusters' portraits, and then the map. */

/** @import { Options } from "../../base/types.js" */
/** @import { Data } from "../../sources/types.js" */
/** @import { Slot } from "../../ui/runner.js" */
/** @import { App, Compute } from "../../ui/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Found, Placed, Shown, Subject, Work } from "./types.js" */

import { join } from "../../base/bytes.js";
import { letters } from "../../base/format.js";
import { hasGraph } from "../../base/options.js";
import { hashOf } from "../../base/sets.js";
import { readJournal, spell } from "../../state/journal.js";
import { leftOff } from "../../state/link.js";
import { turn } from "../../ui/runner.js";
import { solutionOf } from "../../views/picture.js";
import { solve } from "../../workers/solve.js";
import { optionsOf } from "../options.js";
import { NEAREST, place, withAdded } from "./adding.js";
import { firstSample } from "./first-look.js";
import { levelOf } from "./naming.js";
import { DIRECTIONS, portraitKind } from "./portraits.js";
import { namesOf, subjectOf } from "./subject.js";
import { replay } from "./work.js";

/** @typedef {{ signal: AbortSignal, onProgress?: (share: number) => void }} Call */

/** How many times the map is drawn while it settles. */
const STAGES = 15;
/** Each stage is sent all the links, so a map of more points than this has few stages. */
const MANY = 30_000;

/** The shares of the progress bar between which each stage lies. */
const SHARES = { look: [0, 0.06], solve: [0.06, 0.8], describe: [0.8, 0.9], map: [0.9, 1] };

/** Shows the progress of a stage. @type {(app: App, stage: keyof typeof SHARES) => (share: number) => void} */
function progressOf({ notices }, stage) {
  const [from, to] = SHARES[stage];
  return (share) => notices.progress(from + share * (to - from));
}

/** @type {(app: App, data: Data, options: Options, signal: AbortSignal) => Promise<Found>} */
async function find(app, data, options, signal) {
  const solved = await solutionOf(app, data, options, { signal, onProgress: progressOf(app, "solve") });
  return described(app, data, options, solved, { signal, onProgress: progressOf(app, "describe") });
}

/**
 * A method without a graph has no links to draw a map by, so each point's nearest neighbours stand in for them.
 * @type {(pool: App["pool"], data: Data, options: Options, solution: Found["solution"], signal: AbortSignal) => Promise<Found["solution"]>}
 */
async function withStandIn(pool, { source }, options, solution, signal) {
  const { links, levels } = await pool.run("standIn", [solution.result.labels, options], { source, signal });
  return { ...solution, coefficients: links, edges: links, result: { ...solution.result, levels } };
}

/** @type {(app: App, data: Data, options: Options, solution: Found["solution"], call: Call) => Promise<Found>} */
async function described({ pool }, data, options, solved, { signal, onProgress }) {
  const { source } = data;
  const solution = hasGraph(solved.result.method) ? solved : await withStandIn(pool, data, options, solved, signal);
  // A large result takes long to receive, and as long to send on, so the browser handles input in between.
  await turn();
  const [{ values, labels: truth, warnings = [] }, explored] = await Promise.all([
    "values" in source ? { ...source, warnings: [] } : pool.run("contents", [], { source, signal }),
    pool.run("explore", [solution.coefficients, solution.result], { source, signal, onProgress }),
  ]);
  // Clusters that happen to be equal, but of other points, are not the same.
  const some = new Float64Array(values.subarray(0, 1000)).map((x) => x || 0);
  const digest = hashOf([
    new Uint32Array(some.buffer),
    ...explored.exploration.levels.map(({ labels }) => labels),
  ]).slice(8);
  return { data, options, solution, solved, digest, values, truth, warnings, ...explored };
}

/** @type {(app: App, found: Found, work: Work, level: number, signal: AbortSignal) => Promise<import("../../workers/types.js").Review>} */
function reviewOf({ pool }, { solution, packed }, work, level, signal) {
  const [{ source }, labels] = [work.data, join(work.labels, Uint32Array)];
  const links = withAdded(solution.coefficients, work);
  return pool.run("review", [source.count, links, packed, labels, Uint32Array.from(work.novel), level, namesOf(work)], {
    source,
    signal,
  });
}

/** @type {(app: App, subject: Subject, signal: AbortSignal) => Promise<Float64Array[]>} */
async function portraitsOf({ pool }, subject, signal) {
  if (!portraitKind(subject)) return [];
  const { split, data } = subject;
  return pool.run("portraits", [Uint32Array.from(split.labels), data.images ? DIRECTIONS : 0], {
    source: data.source,
    signal,
  });
}

/**
 * Lays the map out in stages, and shows each one.
 * @type {(app: App, found: Found, seed: number, call: Call, show: (places: Float64Array) => void) => Promise<Float64Array>}
 */
async function settle({ pool }, { solution, data: { source } }, seed, { signal, onProgress }, show) {
  /** @type {{ state: Float64Array, places: Float64Array }} */
  let last = { state: new Float64Array(), places: new Float64Array() };
  const stages = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : source.count > MANY ? 2 : STAGES;
  // Sending a large graph and drawing its map are both slow, so the browser handles input before each.
  await turn();
  onProgress?.(0.1);
  const links = await pool.run("mapLinks", [source.count, solution.coefficients], { source, signal });
  for (let stage = 0; stage < stages; stage++) {
    onProgress?.((stage + 1) / (stages + 1));
    await turn();
    last = await pool.run("map", [source.count, links, seed, last.state, stage, stages], { signal });
    show(last.places);
  }
  return last.places;
}

/**
 * Leaves off edits that were made on other clusters, and turns the field `names` into edits.
 * @type {(app: App<State>, state: State, found: Found) => State}
 */
function fitted({ store, notices }, state, { digest, exploration }) {
  const journal = readJournal(state.edits);
  const isOwn = !state.edits || journal.digest === digest;
  if (isOwn && journal.isWhole && !state.names) return state;
  const names = journal.edits.flatMap(({ kind, texts }) => (kind === "name" ? texts.filter(Boolean) : []));
  if (!isOwn)
    notices.tell(
      `The edits were made on other clusters than these. ${names.length > 0 ? leftOff(names) : "They were left off."}`,
    );
  else if (!journal.isWhole)
    notices.tell("Some of the link's edits cannot be read, and were left out. It may have been cut short.");
  const [given, level] = [JSON.parse(state.names || "{}"), levelOf(exploration, state.level)];
  const ids = exploration.levels[level].clusters.map(({ id }) => id).filter((id) => given[letters(id)]);
  const named =
    ids.length > 0 ? [{ kind: "name", level, ids, sets: [], texts: ids.map((id) => given[letters(id)]) }] : [];
  const edits = [...(isOwn ? journal.edits : []), ...named].map(spell);
  store.mend({ names: "", edits: edits.length > 0 ? [digest, ...edits].join("/") : "", pick: isOwn ? state.pick : "" });
  return store.state;
}

/**
 * @param {App<State>} app
 */
export function createExploration(app) {
  const { pool, library } = app;
  /** @type {[Slot<Found>, Slot<Placed>, Slot<import("../../workers/types.js").Review>, Slot<Float64Array[]>, Slot<Float64Array>, Slot<Float64Array>]} */
  const [foundSlot, placeSlot, reviewSlot, portraitSlot, mapSlot, addedSlot] = [
    app.slot(),
    app.slot(),
    app.slot(),
    app.slot(),
    app.slot(),
    app.slot(),
  ];
  /** @type {Slot<Work>} */
  const workSlot = app.slot();
  /** @type {Shown | undefined} */
  let shown;
  /** @type {(value: Shown) => Promise<void>} the map can outlast a state, so this is always the latest one's */
  let show;
  /**
   * The last result is kept while the next is found, so that Cancel returns to it at once.
   * @type {{ key: string, found: Found, places?: Float64Array, placed: Map<string, Placed> } | undefined}
   */
  let last;

  /** @type {(found: Found, work: Work, edit: import("../../state/journal.js").Edit) => Promise<Placed>} */
  async function placedIn(found, work, edit) {
    const [[fingerprint = "", name = "", read = "", files = ""], key] = [edit.texts, `${work.key}/${spell(edit)}`];
    const [added, known = new Map()] = [
      library.added.get(fingerprint),
      last?.found === found ? last.placed : undefined,
    ];
    if (!added) {
      library.wanted = { fingerprint, read };
      throw library.ask({ fingerprint, name, files, read: "" }, ", whose points were added to the clusters");
    }
    const placed =
      known.get(key) ??
      (await placeSlot.run([last?.key, key], (signal) => place(pool, found, work, edit.level, added, signal)));
    // Each holds a copy of all the points, so only those that lead to this one are kept.
    for (const other of known.keys()) if (!key.startsWith(other) && !other.startsWith(key)) known.delete(other);
    known.set(key, placed);
    return placed;
  }

  /** With many points, shows what a few of them give. @type {(data: Data, state: State, signal: AbortSignal) => Promise<void>} */
  async function firstLook(whole, state, signal) {
    const data = state.method === "auto" && whole.source.count > MANY && firstSample(whole);
    if (!data) return;
    const options = optionsOf(state, state.method, whole);
    const solved = await solve(pool, data.source, options, {
      signal,
      drawn: true,
      onProgress: progressOf(app, "look"),
    });
    const found = await described(app, data, options, solved, { signal });
    const work = await replay(found, [], (work, edit) => placedIn(found, work, edit));
    const review = await reviewOf(app, found, work, found.exploration.answer, signal);
    const subject = subjectOf(found, work, review, { ...state, level: 0, pick: "", edits: "" });
    const portraits = await portraitsOf(app, subject, signal);
    await show({
      ...subject,
      sampledFrom: whole.source.count,
      portraits,
      places: await settle(app, found, state.seed, { signal }, () => {}),
    });
  }

  /** @type {Compute<State, Shown>} */
  async function compute({ state: asked, data, signal, preview }) {
    show = preview;
    const options = optionsOf(asked, asked.method, data);
    const key = JSON.stringify([
      data.source.key,
      options,
      library.stored.resultFor(asked, options) && library.stored.key,
    ]);
    const found = await foundSlot.run(key, async (signal) => {
      if (last?.key === key) return last.found;
      // The sample may have too few distinct points, say. Then the whole has the last word.
      await firstLook(data, asked, signal).catch(() => signal.throwIfAborted());
      return find(app, data, options, signal);
    });
    signal.throwIfAborted();
    /** @type {NonNullable<typeof last>} */
    const own = last?.key === key ? last : { key, found, placed: new Map() };
    last = own;
    const state = fitted(app, asked, found);
    const work = await workSlot.run([key, state.edits], () =>
      replay(found, readJournal(state.edits).edits, (work, edit) => placedIn(found, work, edit)),
    );
    signal.throwIfAborted();
    const level = levelOf(found.exploration, state.level);
    const review = await reviewSlot.run([key, work.key, level], (signal) => reviewOf(app, found, work, level, signal));
    signal.throwIfAborted();
    const subject = subjectOf(found, work, review, state);
    const portraits = await portraitSlot.run([key, work.key, level], (signal) => portraitsOf(app, subject, signal));
    signal.throwIfAborted();

    const isSame = shown?.found === found && shown.work.added + work.added === 0;
    shown = { ...subject, portraits, places: isSame ? shown?.places : undefined };
    if (!own.places) {
      await show(shown);
      app.markShown(state);
      const stage = (/** @type {Float64Array} */ places) =>
        shown?.found === found && shown.work.added === 0 && show(Object.assign(shown, { places }));
      own.places = await mapSlot.run(key, (signal) =>
        settle(app, found, state.seed, { signal, onProgress: progressOf(app, "map") }, stage),
      );
    }
    const laid = own.places;
    signal.throwIfAborted();
    const places =
      work.added === 0
        ? laid
        : await addedSlot.run([key, work.data.source.key], (signal) =>
            pool.run("addToMap", [laid, work.nearest, NEAREST], { signal }),
          );
    signal.throwIfAborted();
    return Object.assign(shown, { places, isSettled: true });
  }

  return { compute, placed: placedIn };
}
