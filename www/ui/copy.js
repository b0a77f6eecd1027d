/** Opens a second copy of a chapter, apart from the page's state. */

/** @import { State } from "../state/state.js" */
/** @import { App, Chapter } from "./types.js" */

import { Store } from "../state/store.js";
import { Slot } from "./runner.js";

/**
 * @param {App} app
 * @param {Chapter} chapter
 * @param {State} state
 */
export function openCopy(app, chapter, state) {
  const ignore = () => {};
  const store = Object.assign(new Store({ chapters: app.store.chapters }), { state, set: ignore, mend: ignore });
  /** @type {Slot<any>[]} */
  const slots = [];
  /** @type {App} */
  const own = {
    ...{ ...app, store, markShown: ignore, refresh: ignore, tellNotebook: undefined, shownState: () => state },
    slot: () => slots[slots.push(new Slot()) - 1],
    watch: (show) => show(state),
  };
  return {
    app: own,
    contents: chapter.open(own),
    close() {
      for (const slot of slots) slot.stop();
    },
  };
}
