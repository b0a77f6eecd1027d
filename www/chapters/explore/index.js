/** One result, for someone who wants to know what their clusters are. */

/** @import { Options } from "../../base/types.js" */
/** @import { Data } from "../../sources/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Slot } from "../../ui/runner.js" */
/** @import { App, Chapter } from "../../ui/types.js" */
/** @import { Found, Subject } from "./types.js" */

import { counted, letters } from "../../base/format.js";
import { clusterCommand } from "../../share/command.js";
import { openExportDialog } from "../../share/result.js";
import { problemOf, writeLink } from "../../state/link.js";
import { control } from "../../ui/controls.js";
import { offerText } from "../../ui/dialog.js";
import { button, fill, h } from "../../ui/dom.js";
import { downloadBytes } from "../../ui/download.js";
import { turn } from "../../ui/runner.js";
import { createWarnings } from "../../views/scores.js";
import { restore, solve } from "../../workers/solve.js";
import { layOut } from "../document.js";
import { explainChoice } from "../explain.js";
import { introduction, labControls, optionsOf, solutionsOf } from "../settings.js";
import { createMap } from "./map.js";
import { createPoint } from "./point.js";
import { DIRECTIONS, portraitKind } from "./portraits.js";
import { givenNames, onChange, subjectOf } from "./subject.js";
import { createClasses, createClusters } from "./tables.js";
import text from "./text.md";
import { methodOf, steadiness, verdictOf } from "./verdict.js";

/** How often the map is drawn while it settles. */
const STAGES = 15;
/** What is said about one result's clusters, and would be false of another's. */
const UNSAID = { names: "", level: 0, pick: "" };

/** @type {(app: App<State>, data: Data, options: Options, signal: AbortSignal) => Promise<Found>} */
async function find({ pool, library, store, notices }, data, options, signal) {
  const { source } = data;
  const [call, stored] = [{ source, signal }, library.stored.resultFor(store.state, options)];
  const solution = await (stored
    ? restore(pool, source, options, stored, signal)
    : solve(pool, source, options, { signal, drawn: true, onProgress: (share) => notices.progress(share) }));
  // A large result takes long to receive, and as long to send on.
  await turn();
  const [{ values, labels: truth, warnings = [] }, explored] = await Promise.all([
    "values" in source ? { ...source, warnings: [] } : pool.run("contents", [], call),
    pool.run("explore", [solution.coefficients, solution.result], call),
  ]);
  return { data, options, solution, values, truth, warnings, ...explored };
}

/** @type {(app: App<State>, subject: Subject, places: Float64Array | undefined) => Promise<Uint8Array>} */
function csvOf({ pool }, { packed, level, data, split, state }, places) {
  const [given, length] = [givenNames(state), Math.max(...split.clusters.map(({ id }) => id)) + 1];
  const clusters = Array.from({ length }, (_, id) => given[letters(id)] ?? "");
  return pool.run("explorationCsv", [
    packed,
    level,
    { points: data.names ?? [], columns: data.columns ?? [], clusters },
    places,
  ]);
}

/** @param {App<State>} app */
function createLevels({ store }) {
  const [element, onResult] = [
    h("div", { class: "levels", role: "group", "aria-label": "Levels", "data-control": "level" }),
    onChange(),
  ];
  return {
    element,
    /** @param {Subject} subject */
    show({ exploration: { levels, answer }, level }) {
      onResult([levels], () => {
        const buttons = levels.map(({ clusters: { length }, stability }, k) => {
          const onclick = () => store.set({ level: k === answer ? 0 : length, pick: "" });
          const title = `${counted(length, "cluster")}, stability ${steadiness(stability)}${k === answer ? ": the answer" : ""}`;
          const attributes = { type: "button", onclick, title, "data-level": length, class: k === answer && "answer" };
          return h("button", attributes, h("strong", {}, String(length)), " ", h("span", {}, steadiness(stability)));
        });
        fill(element, ...(levels.length > 1 ? buttons : []));
      });
      for (const [k, own] of [...element.children].entries()) own.setAttribute("aria-pressed", String(k === level));
    },
  };
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { map: "the verdict and the map", clusters: "the table of clusters", classes: "clusters against classes" },
  leading: { any: ["clusters"], map: [] },
  solutions: (state) => solutionsOf(state.method, state),
  command: (state, data) => `${clusterCommand(state, optionsOf(state, state.method, data))} --format points`,
  open(app) {
    const { store, pool, notices } = app;
    const [map, point, clusters, classes] = [createMap(app), createPoint(app), createClusters(app), createClasses(app)];
    const [levels, warnings, method] = [createLevels(app), createWarnings(), control(app, "method")];
    const count = control(app, "clusters", { field: { control: "text", label: "or any count" } });
    const [lead, verdict, compare] = [
      h("span"),
      h("p", { class: "verdict caption", role: "status" }),
      h("a", {}, "Compare two methods"),
    ];
    /** @type {[Slot<Found>, Slot<Float64Array[]>, Slot<Float64Array>]} */
    const [foundSlot, portraitSlot, mapSlot] = [app.slot(), app.slot(), app.slot()];
    /** @type {{ subject: Subject, places?: Float64Array, isSettled?: boolean } | undefined} */
    let shown;
    /** @type {Map<string, string>} the names given under earlier settings */
    const setAside = new Map();

    /** @type {(label: string, run: (subject: Subject) => unknown) => HTMLButtonElement} */
    const offer = (label, run) =>
      button(label, async () => {
        try {
          if (shown) await run(shown.subject);
        } catch (error) {
          notices.tell(Object(error).message, { error: true });
        }
      });
    const why = offer("Why this graph?", (subject) => explainChoice(app, subject.solution));
    const savePoints = offer("Points as CSV", async (own) =>
      downloadBytes("points.csv", await csvOf(app, own, shown?.places)),
    );
    const tools = [
      savePoints,
      offer("Table as CSV", async (subject) => downloadBytes("clusters.csv", await csvOf(app, subject, undefined))),
      offer("Method", (subject) => offerText("Method, for a paper", methodOf(subject), "Edit it to suit your text.")),
      offer("Export", (own) => openExportDialog(app, { ...own, picture: own.solution, savePicture: map.savePicture })),
    ];

    /** Names stay with the settings under which they were given. @param {State} state */
    function mended(state) {
      const before = shown?.subject.state;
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

    /** @type {(found: Found, seed: number, signal: AbortSignal) => Promise<Float64Array>} */
    async function settle({ solution, data }, seed, signal) {
      /** @type {{ state: Float64Array, places: Float64Array }} */
      let last = { state: new Float64Array(), places: new Float64Array() };
      const stages = matchMedia("(prefers-reduced-motion: reduce)").matches ? 1 : STAGES;
      const { source } = data;
      // Sending a large graph and drawing its map each get a turn of their own, so that input is never kept waiting long.
      await turn();
      const links = await pool.run("mapLinks", [source.count, solution.coefficients], { source, signal });
      for (let stage = 0; stage < stages; stage++) {
        await turn();
        last = await pool.run("map", [source.count, links, seed, last.state, stage, stages], { signal });
        if (shown?.subject.solution !== solution) continue;
        Object.assign(shown, { places: last.places });
        map.show(shown.subject, last.places);
      }
      return last.places;
    }

    return {
      controls: labControls(app, ["method"]),
      element: layOut(app, text, {
        data: lead,
        map: h(
          "div",
          { class: "figure explored", "data-figure": "map" },
          h(
            "section",
            { class: "card findings", "aria-label": "Verdict" },
            verdict,
            h("div", { class: "buttons" }, levels.element, count.element, method.element, why, compare),
            warnings.element,
          ),
          map.element,
          point.element,
        ),
        clusters: h(
          "section",
          { class: "card stage figure", "data-figure": "clusters" },
          h(
            "header",
            {},
            h("h2", {}, "The clusters"),
            h("div", { class: "tools", "data-control": "export" }, ...tools),
          ),
          clusters.element,
        ),
        classes: classes.element,
      }),

      async update(given, signal, data) {
        for (const own of [method, count]) own.show(given);
        const options = optionsOf(given, given.method, data);
        const key = [data.source.key, options, app.library.stored.key];
        const found = await foundSlot.run(key, (signal) => find(app, data, options, signal));
        signal.throwIfAborted();
        const subject = subjectOf(found, mended(given));
        const { split, state, solution } = subject;
        const portraits = await portraitSlot.run([key, subject.level], async (signal) =>
          portraitKind(subject)
            ? pool.run("portraits", [Uint32Array.from(split.labels), data.images ? DIRECTIONS : 0], {
                source: data.source,
                signal,
              })
            : [],
        );
        signal.throwIfAborted();

        shown = { ...(shown?.subject.solution === solution && shown), subject };
        fill(lead, ...introduction(state, data));
        if (verdict.textContent !== verdictOf(subject)) verdict.textContent = verdictOf(subject);
        why.hidden = !solution.result.choice;
        // The frame takes a file along to the lab, and chooses a σ for it.
        compare.toggleAttribute("data-chapter", !!data.name);
        compare.href = writeLink({
          ...state,
          chapter: store.stateOf("chapter=lab").chapter,
          view: "graph",
          left: "reweighted",
          right: "auto",
          exercise: 0,
          figure: "",
          zoom: 1,
        });
        warnings.show([...found.warnings, ...solution.result.warnings]);
        for (const part of [levels, point, classes]) part.show(subject);
        clusters.show(subject, portraits);
        if (shown.places) map.show(subject, shown.places);
        savePoints.disabled = !shown.isSettled;
        const places = await mapSlot.run(key, (signal) => settle(found, state.seed, signal));
        signal.throwIfAborted();
        if (shown.places !== places) map.show(subject, places);
        Object.assign(shown, { places, isSettled: true });
        savePoints.disabled = false;
        const [ccr, ari, nmi] = split.scores ?? [];
        Object.assign(app.facts, { ccr, ari, nmi, clusters: split.clusters.length, stability: split.stability });
      },
    };
  },
};
