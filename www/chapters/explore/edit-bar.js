/** The buttons that undo and redo, and those that act on the selected points. */

/** @import { App } from "../../ui/types.js" */
/** @import { Editor } from "./editor.js" */
/** @import { State } from "./outline.js" */
/** @import { Subject } from "./types.js" */

import { counted, letters, shortened } from "../../base/format.js";
import { button, buttons, fill, h, options } from "../../ui/dom.js";
import { onChange } from "./subject.js";

/** @type {(app: App<State>, editor: Editor) => HTMLElement} */
export function undoButtons(app, editor) {
  const [undo, redo] = [button("Undo", editor.undo), button("Redo", editor.redo)];
  app.watch(({ edits }) => {
    [undo.disabled, redo.disabled] = [!edits, !editor.canRedo()];
  });
  return buttons("edit", undo, redo);
}

/** Ctrl+Z and its kin, while this element is on the page. A text box keeps its own. @type {(element: HTMLElement, editor: Editor) => void} */
export function undoKeys(element, editor) {
  addEventListener("keydown", function listener(event) {
    if (!element.isConnected) return removeEventListener("keydown", listener);
    const isTaken = event.target instanceof Element && event.target.closest("input[type=text], textarea, dialog");
    if (isTaken || !(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(event.key)) return;
    event.preventDefault();
    if (event.shiftKey || event.key === "y") editor.redo();
    else editor.undo();
  });
}

/**
 * @param {App<State>} app
 * @param {Editor} editor
 * @param {boolean} [counts] whether it says how many points are selected
 */
export function createSelectionBar({ store }, editor, counts) {
  const [count, target, onNames] = [
    h("strong"),
    h("select", { "aria-label": "Cluster to move the selection to" }),
    onChange(),
  ];
  const move = button("Move to", () => editor.move(target.value ? [Number(target.value)] : []), {
    "data-action": "move",
  });
  const aside = button("Set aside", editor.setAside, { "data-action": "aside" });
  const element = buttons(
    "edit",
    counts && count,
    h("span", { class: "tick" }, move, target),
    aside,
    counts && button("Clear", () => store.set({ pick: "", find: "" })),
  );
  element.classList.add("selection-bar", "on-request");
  return {
    element,
    /** @param {Subject} subject */
    show({ picked = [], split, state, names, words }) {
      element.classList.toggle("idle", picked.length === 0);
      count.textContent = `${counted(picked.length, "point")} selected`;
      onNames([split, state.edits], () => {
        const label = (/** @type {number} */ id) => shortened(`${letters(id)} ${names[id] || words.get(id)}`, 40);
        const ids = split.clusters.map(({ id }) => id).sort((a, b) => a - b);
        const before = target.value;
        fill(target, ...options([["", "a new cluster"], ...ids.map((id) => [String(id), label(id)])]));
        target.value = ids.includes(Number(before)) ? before : "";
      });
    },
  };
}
