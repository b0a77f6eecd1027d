/** Computes what this chapter's figures show: the result, its clusters' portraits, and then the map. */

/** @import { Options } from "../../base/types.js" */
/** @import { Data } from "../../sources/types.js" */
/** @import { Slot } from "../../ui/runner.js" */
/** @import { App, Compute } from "../../ui/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Found, Shown, Subject } from "./types.js" */

import { hasGraph } from "../../base/options.js";
import { problemOf, writeLink } from "../../state/link.js";
import { turn } from "../../ui/runner.js";
import { solutionOf } from "../../views/picture.js";
import { solve } from "../../workers/solve.js";
import { optionsOf } from "../options.js";
import { firstSample } from "./first-look.js";
import { DIRECTIONS, portraitKind } from "./portraits.js";
import { subjectOf } from "./subject.js";

/** How many times the map is drawn while it settles. */
const STAGES = 15;
/** Each stage is sent all the links, so a map of more points than this has few stages. */
const MANY = 30_000;
/** The fields that refer to one result's clusters, at the values that they get for a new result. */
const UNSAID = { names: "", level: 0, pick: "" };

/** @type {(app: App, data: Data, options: Options, signal: AbortSignal) => Promise<Found>} */
async function find(app, data, options, signal) {
  const onProgress = (/** @type {number} */ share) => app.notices.progress(share);
  return described(app, data, options, await solutionOf(app, data, options, { signal, onProgress }), signal);
}

/**
 * A method without a graph has no links to draw a map by, so each point's nearest neighbours stand in for them.
 * @type {(pool: App["pool"], data: Data, options: Options, solution: Found["solution"], signal: AbortSignal) => Promise<Found["solution"]>}
 */
async function withStandIn(pool, { source }, options, solution, signal) {
  const { links, levels } = await pool.run("standIn", [solution.result.labels, options], { source, signal });
  return { ...solution, coefficients: links, edges: links, result: { ...solution.result, levels } };
}

/** @type {(app: App, data: Data, options: Options, solution: Found["solution"], signal: AbortSignal) => Promise<Found>} */
async function described({ pool }, data, options, solved, signal) {
  const { source } = data;
  const solution = hasGraph(solved.result.method) ? solved : await withStandIn(pool, data, options, solved, signal);
  // A large result takes long to receive, and as long to send on, so the browser handles input in between.
  await turn();
  const [{ values, labels: truth, warnings = [] }, explored] = await Promise.all([
    "values" in source ? { ...source, warnings: [] } : pool.run("contents", [], { source, signal }),
    pool.run("explore", [solution.coefficients, solution.result], { source, signal }),
  ]);
  return { data, options, solution, values, truth, warnings, ...explored };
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
 * @type {(app: App, subject: Subject, signal: AbortSignal, show: (places: Float64Array) => void) => Promise<Float64Array>}
 */
async function settle({ pool }, { solution, data: { source }, state: { seed } }, signal, show) {
  /** @type {{ state: Float64Array, places: Float64Array }} */
  let last = { state: new Float64Array(), places: new Float64Array() };
  const stages = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : source.count > MANY ? 2 : STAGES;
  // Sending a large graph and drawing its map are both slow, so the browser handles input before each.
  await turn();
  const links = await pool.run("mapLinks", [source.count, solution.coefficients], { source, signal });
  for (let stage = 0; stage < stages; stage++) {
    await turn();
    last = await pool.run("map", [source.count, links, seed, last.state, stage, stages], { signal });
    show(last.places);
  }
  return last.places;
}

/**
 * @param {App<State>} app
 * @returns {Compute<State, Shown>}
 */
export function createExploration(app) {
  const { store, pool, notices } = app;
  /** @type {[Slot<Found>, Slot<Float64Array[]>, Slot<Float64Array>]} */
  const [foundSlot, portraitSlot, mapSlot] = [app.slot(), app.slot(), app.slot()];
  /** @type {Shown | undefined} */
  let shown;
  /** @type {(value: Shown) => Promise<void>} the map can outlast a state, so this is always the latest one's */
  let show;
  /** @type {Map<string, string>} the names given under earlier settings */
  const setAside = new Map();

  /** When the settings change, puts the names aside, and brings back any given under the new ones. @param {State} state */
  function mended(state) {
    const before = shown?.state;
    if (!before || problemOf(before) === problemOf(state)) return state;
    setAside.set(problemOf(before), before.names);
    const isCarried = Object.keys(UNSAID).every((name) => Reflect.get(state, name) === Reflect.get(before, name));
    const names = setAside.get(problemOf(state)) ?? "";
    if (!isCarried || writeLink(state) === writeLink({ ...state, ...UNSAID, names })) return state;
    if (before.names && !names)
      notices.tell("These are other clusters, so your names are put aside until you return to the last settings.");
    store.mend({ ...UNSAID, names });
    return store.state;
  }

  /** With many points, shows what a few of them give. @type {(data: Data, state: State, signal: AbortSignal) => Promise<void>} */
  async function firstLook(whole, state, signal) {
    const data = state.method === "auto" && whole.source.count > MANY && firstSample(whole);
    if (!data) return;
    const options = optionsOf(state, state.method, whole);
    const solution = await solve(pool, data.source, options, { signal, drawn: true });
    const subject = subjectOf(await described(app, data, options, solution, signal), { ...state, ...UNSAID });
    const portraits = await portraitsOf(app, subject, signal);
    const places = await settle(app, subject, signal, () => {});
    await show({ ...subject, sampledFrom: whole.source.count, portraits, places });
  }

  return async ({ state, data, signal, preview }) => {
    show = preview;
    const chosen = optionsOf(state, state.method, data);
    const key = [data.source.key, chosen, app.library.stored.key];
    const found = await foundSlot.run(key, async (signal) => {
      // The sample may have too few distinct points, say. Then the whole has the last word.
      await firstLook(data, state, signal).catch(() => signal.throwIfAborted());
      return find(app, data, chosen, signal);
    });
    signal.throwIfAborted();
    const subject = subjectOf(found, mended(state));
    const portraits = await portraitSlot.run([key, subject.level], (signal) => portraitsOf(app, subject, signal));
    signal.throwIfAborted();

    shown = { ...(shown?.solution === found.solution && shown), ...subject, portraits };
    if (!shown.isSettled) await show(shown);
    const places = await mapSlot.run(key, (signal) =>
      settle(
        app,
        subject,
        signal,
        (places) => shown?.solution === found.solution && show(Object.assign(shown, { places })),
      ),
    );
    signal.throwIfAborted();
    return Object.assign(shown, { places, isSettled: true });
  };
}
