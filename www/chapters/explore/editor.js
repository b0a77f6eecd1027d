/** Passes what the reader does on to the core, one action after another, and puts the edits that come back into the state. */

/** @import { UserData } from "../../sources/record.js" */
/** @import { App } from "../../ui/types.js" */
/** @import { Loaded } from "../../workers/examine.js" */
/** @import { Call } from "../../workers/pool.js" */
/** @import { Action, Edited, Stand } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Shown } from "./types.js" */

import { isAbort } from "../../base/errors.js";
import { letters, quoted } from "../../base/format.js";
import { packSet, unpackSet } from "../../base/sets.js";
import { checkLimits } from "../../sources/limits.js";
import { aboutOf } from "../../sources/record.js";
import { resultOf } from "../../state/link.js";
import { standOf } from "./subject.js";

/** @param {App<State>} app */
export function createEditor(app) {
  const { store, notices, library, analyst } = app;
  /** @type {Shown | undefined} */
  let shown;
  /** @type {{ before: string, edits: string, level: number }[]} what each undo has taken back, with the latest last */
  const undone = [];
  /** @type {Promise<unknown>} */
  let queue = Promise.resolve();
  let waiting = 0;

  /** Edits refer to what is on the screen, so there are none while that is being replaced. */
  function current() {
    if (shown && !shown.sampledFrom && resultOf(shown.state) === resultOf(store.state)) return shown;
    throw new Error("These clusters are about to be replaced. Wait for the new ones, or cancel.");
  }

  /**
   * Does some work after all that the reader has asked for earlier. It gets the edits as they then stand, and the level
   * that was on the screen when the reader asked.
   * @template Value
   * @param {(stand: Stand, call: Call, state: State) => Promise<Value>} work
   */
  function inTurn(work) {
    const { analysed: source, state } = current();
    const earlier = queue;
    waiting++;
    const done = app.errand(async (signal) => {
      try {
        await earlier;
        const stand = { ...standOf(library, store.latest(state)), level: state.level };
        return await work(stand, { source, signal, onProgress: (share) => notices.progress(share) }, state);
      } finally {
        waiting--;
      }
    });
    queue = done.catch(() => {});
    return done;
  }

  /** @type {(run: (stand: Stand, call: Call) => Promise<Edited>, more?: Partial<State>) => Promise<Edited>} */
  const edit = (run, more = { pick: "" }) =>
    inTurn(async (stand, call, state) => {
      const edited = await run(stand, call);
      const level = edited.level === stand.level ? {} : { level: edited.level };
      // The letters of one name are one edit, and one step for the Back button.
      const step = edited.edits.split("/").length !== stand.edits.split("/").length;
      store.setFor(state, { edits: edited.edits, ...level, ...more }, { step });
      if (edited.remark) notices.tell(edited.remark);
      return edited;
    });

  /** An action that takes no time. Cancel is meant for the work before it, so it must not lose this. @type {(action: Action, more?: Partial<State>) => Promise<Edited>} */
  const act = (action, more) => edit((stand, { source }) => analyst.run("act", [stand, action], { source }), more);

  /** @param {Loaded} model */
  const applyModel = ({ name, bytes }) => edit((stand, call) => analyst.run("applyModel", [stand, bytes, name], call));

  /** @type {<Input extends unknown[]>(action: (...input: Input) => unknown) => (...input: Input) => Promise<void>} */
  const told =
    (action) =>
    async (...input) => {
      try {
        await action(...input);
      } catch (error) {
        notices.tell(isAbort(error) ? "Cancelled. Nothing has changed." : Object(error).message, {
          error: !isAbort(error),
        });
      }
    };

  /** @type {(points: Iterable<number>) => void} */
  function select(points) {
    const packed = packSet(points);
    store.set({ pick: packed && `~${packed}`, ...(!packed && { find: "" }) });
  }
  const picked = () => current().picked ?? [];
  const canRedo = () => undone.at(-1)?.before === store.state.edits;
  const CLEARED = { pick: "", find: "" };

  return {
    /** @param {Shown} subject */
    show(subject) {
      shown = subject;
      const { model } = library;
      if (!model || !subject.isSettled || model.fingerprint !== subject.state.fingerprint) return;
      library.model = undefined;
      told(() =>
        applyModel(model.file).catch((error) => {
          if (!model.isOffered)
            throw Object.assign(error, isAbort(error) || { message: `${quoted(model.file.name)}: ${error.message}` });
        }),
      )();
    },
    isBusy: () => waiting > 0,
    inTurn,
    told,
    canRedo,
    undo: told(() =>
      edit(async (stand, { source }) => {
        if (!stand.edits) return stand;
        const edited = await analyst.run("act", [stand, "undo"], { source });
        undone.push({ before: edited.edits, edits: stand.edits, level: edited.level });
        return edited;
      }),
    ),
    redo: told(() => edit(async (stand) => (undone.at(-1)?.before === stand.edits && undone.pop()) || stand)),
    name: told((/** @type {number[]} */ ids, /** @type {string[]} */ names) =>
      act({ name: { clusters: ids.map(letters), names, typing: true } }, {}),
    ),
    merge: told((/** @type {number[]} */ [from, into]) => act({ merge: { from: letters(from), into: letters(into) } })),
    split: told((/** @type {number} */ id) =>
      edit((stand, call) => analyst.run("act", [stand, { split: letters(id) }], call)),
    ),
    /** Moves the selected points to a cluster, or to a new one if none is given. */
    move: told((/** @type {number[]} */ ids) =>
      act({ move: { points: picked(), into: ids.map(letters)[0] } }, CLEARED),
    ),
    setAside: told(() => act({ aside: picked() }, CLEARED)),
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
      accepts({ source, columns = [], others = [] }) {
        const encoded = shown?.data.contents?.encoding?.sources.map(({ name }) => name) ?? [];
        const present = [...columns, ...others.map(({ name }) => name)];
        const needed = encoded.length > 0 ? encoded : shown?.data.columns;
        return source.dimension === shown?.data.source.dimension || !!needed?.every((name) => present.includes(name));
      },
      /** @type {(data: UserData, read: string, files: string) => Promise<void>} */
      async add(data, read, files) {
        checkLimits({ ...current().data.source, count: current().data.source.count + data.source.count });
        const added = { source: data.source, about: aboutOf(data) };
        const place = async (/** @type {Stand} */ stand, /** @type {Call} */ call) => {
          const edited = await analyst.run("add", [stand, added, read, files], call);
          library.add([data]);
          return edited;
        };
        await edit(place, { pick: "added", find: "" });
      },
      /** @param {Loaded} model */
      applyModel: async (model) => void (await applyModel(model)),
    },
  };
}

/** @typedef {ReturnType<typeof createEditor>} Editor */
