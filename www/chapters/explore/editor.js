/** What the reader can do to the clusters. Each action adds one edit to the state, and all else follows from that. */

/** @import { UserData } from "../../sources/record.js" */
/** @import { App } from "../../ui/types.js" */
/** @import { Edit } from "../../state/journal.js" */
/** @import { State } from "./outline.js" */
/** @import { Found, Placed, Shown, Work } from "./types.js" */

import { isAbort } from "../../base/errors.js";
import { counted, quoted } from "../../base/format.js";
import { packSet, unpackSet } from "../../base/sets.js";
import { spell } from "../../state/journal.js";
import { problemOf } from "../../state/link.js";
import { membersOf } from "../../views/marks.js";
import { givenSource, solve } from "../../workers/solve.js";

/**
 * @param {App<State>} app
 * @param {(found: Found, work: Work, edit: Edit) => Promise<Placed>} place
 */
export function createEditor(app, place) {
  const { store, notices, library, pool } = app;
  /** @type {Shown | undefined} */
  let shown;
  /** @type {string[]} the journal before each undo, with the latest last */
  let undone = [];
  /** @type {[unknown, unknown]} the last model that was tried, and the result that it was tried on */
  let tried = [undefined, undefined];

  /** Edits refer to what is on the screen, so there are none while that is being replaced. */
  function current() {
    if (shown && !shown.sampledFrom && problemOf(shown.state) === problemOf(store.state)) return shown;
    throw new Error("These clusters are about to be replaced. Wait for the new ones, or cancel.");
  }

  /** @type {(edit: Partial<Edit> & { kind: string }) => Edit} */
  const whole = (edit) => ({ level: current().level, ids: [], sets: [], texts: [], ...edit });

  /** @type {(edit: Partial<Edit> & { kind: string }, more?: Partial<State>) => void} */
  function record(edit, more = { pick: "" }) {
    const [lines, line] = [(store.state.edits || current().digest).split("/"), spell(whole(edit))];
    // The letters of one name are one edit.
    const head = (/** @type {string} */ text) => text.split(":").slice(0, 3).join();
    const isTyping = edit.kind === "name" && head(lines[lines.length - 1]) === head(line);
    undone = [];
    store.set({ edits: [...lines.slice(0, isTyping ? -1 : undefined), line].join("/"), ...more }, { step: !isTyping });
  }

  const canRedo = () => undone.length > 0 && withoutLast(undone[undone.length - 1]) === store.state.edits;
  const withoutLast = (/** @type {string} */ journal) => journal.replace(/\/[^/]*$/, "").replace(/^\w*$/, "");

  /** Clusters one cluster's points alone. @param {number} id */
  async function split(id) {
    const { split, values, data, options, level, clusterName } = current();
    const [members, { dimension }, name] = [
      [...split.labels.keys()].filter((i) => split.labels[i] === id),
      data.source,
      clusterName(id),
    ];
    if (members.length < 4)
      throw new Error(`${name} has too few points to cluster. Select some, and move them to a new cluster.`);
    const own = new Float64Array(members.length * dimension);
    for (const [k, i] of members.entries()) own.set(values.subarray(i * dimension, (i + 1) * dimension), k * dimension);
    const source = givenSource({ values: own, dimension, labels: null });
    const [{ labels }, isForced] = await app.meanwhile(async (signal) => {
      const running = { signal, onProgress: (/** @type {number} */ share) => notices.progress(share) };
      const into = async (/** @type {number | undefined} */ clusters) =>
        (await solve(pool, source, { ...options, clusters }, running)).result;
      const free = await into(undefined);
      const hasClusters = free.clusters > 1 && free.verdict !== "none";
      return /** @type {const} */ ([hasClusters ? free : await into(2), !hasClusters]);
    });
    const parts = membersOf(labels, labels.keys())
      .map((part) => part.map((k) => members[k]))
      .sort((a, b) => b.length - a.length);
    if (parts.length < 2) throw new Error(`The points of ${name} are too alike to be split.`);
    record({ kind: "split", level, ids: [id], sets: parts.slice(1) });
    notices.tell(
      isForced
        ? `${name} shows no clusters of its own, so it was cut in two where it is weakest.`
        : `${name} was split into ${parts.length}.`,
      { brief: !isForced },
    );
  }

  /** Gives all the points the clusters and the names of a saved model. @param {import("../../workers/examine.js").Loaded} file */
  async function applyModel({ name, bytes }) {
    const { data, level } = current();
    const placing = pool.run("predict", [bytes, data.columns], { source: data.source });
    const {
      labels,
      outliers,
      cluster_names = [],
      warnings,
    } = await placing.catch((error) => {
      const waits = error.code === "column-mismatch";
      if (!waits) library.model = undefined;
      throw new Error(
        `${quoted(name)}: ${error.message}${waits ? " The model waits for such points: drop them on the page." : ""}`,
      );
    });
    if (current().data !== data) return;
    library.model = undefined;
    const sets = membersOf(labels, labels.keys());
    const ids = sets.map((set) => labels[set[0]]);
    record({
      kind: "model",
      level,
      ids,
      sets: [...sets, outliers],
      texts: [...ids.map((id) => cluster_names[id] ?? ""), name],
    });
    notices.tell(
      `The points now have the clusters and the names of the model ${quoted(name)}. ${warnings[0]?.message ?? ""}`,
    );
  }

  /** @type {<Input extends unknown[]>(action: (...input: Input) => unknown) => (...input: Input) => Promise<void>} */
  const told =
    (action) =>
    async (...input) => {
      try {
        await action(...input);
      } catch (error) {
        if (isAbort(error)) return;
        app.refresh();
        notices.tell(Object(error).message, { error: true });
      }
    };

  /** @type {(points: Iterable<number>) => void} */
  function select(points) {
    const packed = packSet(points);
    store.set({ pick: packed && `~${packed}`, ...(!packed && { find: "" }) });
  }
  const picked = () => current().picked ?? [];

  return {
    /** @param {Shown} subject */
    show(subject) {
      shown = subject;
      if (!library.model || !subject.isSettled || (tried[0] === library.model && tried[1] === subject.found)) return;
      tried = [library.model, subject.found];
      told(applyModel)(library.model);
    },
    canRedo,
    undo() {
      if (!store.state.edits) return;
      undone = [...(canRedo() ? undone : []), store.state.edits];
      store.set({ edits: withoutLast(store.state.edits), pick: "" }, { step: true });
    },
    redo: () => canRedo() && store.set({ edits: undone.pop(), pick: "" }, { step: true }),
    name: told((/** @type {number[]} */ ids, /** @type {string[]} */ texts) =>
      record({ kind: "name", ids, texts }, {}),
    ),
    merge: told((/** @type {number[]} */ ids) => record({ kind: "merge", ids })),
    split: told(split),
    /** Moves the selected points to a cluster, or to a new one if none is given. */
    move: told((/** @type {number[]} */ ids) =>
      record({ kind: "move", ids, sets: [picked()] }, { pick: "", find: "" }),
    ),
    setAside: told(() => record({ kind: "aside", sets: [picked()] }, { pick: "", find: "" })),
    select: told((/** @type {number[]} */ points, /** @type {boolean} */ isMore) =>
      select([...points, ...(isMore ? picked() : [])]),
    ),
    /** Puts a point into the selection, or takes it out. */
    toggle: told((/** @type {number} */ i) => {
      // A second click may come before the first is shown.
      const own = new Set(store.state.pick[0] === "~" ? unpackSet(store.state.pick.slice(1)) : picked());
      if (!own.delete(i)) own.add(i);
      select(own);
    }),
    adding: {
      /** @param {UserData} data */
      accepts: ({ source, columns }) =>
        !!shown &&
        (source.dimension === shown.data.source.dimension ||
          !!shown.data.columns?.every((name) => columns?.includes(name))),
      /** @type {(data: UserData, read: string, files: string) => Promise<void>} */
      async add(data, read, files) {
        const { found, work } = current();
        const [logged, wanted] = [read, store.state.read].map((own) => !!JSON.parse(own || "{}").log_counts);
        if (logged !== wanted)
          throw new Error(
            `The present points are ${wanted ? "" : "not "}logarithms of counts. Read these in the same way.`,
          );
        library.add([data]);
        const edit = whole({ kind: "add", texts: [data.fingerprint, data.name, read, files] });
        const { labels, novel } = await place(found, work, edit);
        record(edit, { pick: "added", find: "" });
        const strays =
          novel.length > 0
            ? ` ${counted(novel.length, "of them fits", "of them fit")} no cluster, and ${novel.length === 1 ? "is" : "are"} crossed on the map.`
            : "";
        notices.tell(
          `${counted(labels.length, "point was", "points were")} added.${strays}`,
          novel.length > 0 ? { action: { label: "List them", run: () => store.set({ pick: "novel" }) } } : {},
        );
      },
    },
  };
}

/** @typedef {ReturnType<typeof createEditor>} Editor */
