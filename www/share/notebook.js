/** Keeps the page in a notebook's cell in step with its analysis in Python. `python/subspace_lab/widget.js` is the other end. */

/** @import { App } from "../ui/types.js" */

import { fromRecord, toRecord } from "../sources/record.js";

const FIELDS = ["edits", "level", "pick", "find"];

/** @param {object} state */
const fieldsIn = (state) => Object.fromEntries(Object.entries(state).filter(([name]) => FIELDS.includes(name)));
/** @param {object} state */
const textOf = (state) => JSON.stringify(FIELDS.map((name) => Reflect.get(state, name)));

/**
 * Call it once the store has started. The frame's name holds the work so far, so that another view of it loses nothing.
 * @type {(app: App) => App["tellNotebook"]}
 */
export function joinNotebook({ store, library }) {
  /** @param {{ added?: unknown[] }} work */
  function takeOver(work) {
    library.add((work.added ?? []).map(fromRecord));
    store.set(fieldsIn(work), { exact: true });
  }
  takeOver(JSON.parse(window.name || "{}"));
  addEventListener("message", ({ source, data }) => {
    if (source === parent && data?.type === "subspace-lab:open") takeOver(data.work);
  });
  return (state, shown) => {
    if (textOf(state) !== textOf(store.state)) return;
    const work = { ...fieldsIn(state), added: library.addedIn(state).map(toRecord) };
    parent.postMessage({ type: "subspace-lab:work", ...shown, work: JSON.parse(JSON.stringify(work)) }, "*");
  };
}
