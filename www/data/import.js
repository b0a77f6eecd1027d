/** Taking a file from the user. It is read in a worker and goes nowhere else. */

/** @import { App } from "../chapters/types.js" */

import { givenSource } from "../core/solve.js";
import { defaults } from "../state/fields.js";
import { h } from "../ui/dom.js";

/**
 * A file that cannot be read leaves the data and the settings as they were.
 * @param {App} app
 * @param {File[]} files
 */
async function importFiles(app, [file]) {
  if (!file) return;
  try {
    const contents = await app.pool.run("read", [new Uint8Array(await file.arrayBuffer())]);
    const classes = contents.labels ? new Set(contents.labels).size : undefined;
    app.library.file = { name: file.name, source: givenSource(contents), classes };
  } catch (error) {
    app.notices.tell(`${file.name} was not loaded. ${/** @type {Error} */ (error).message}`, { error: true });
    return;
  }
  const { left, right, view, data } = app.store.state;
  if (data === "file") app.refresh();
  else app.store.set({ ...defaults({ chapter: "lab", data: "file" }), left, right, view });
}

/**
 * A hidden file input; a click on it opens the picker.
 * @param {App} app
 */
export function filePicker(app) {
  const input = h("input", { type: "file", hidden: true, accept: ".csv,.txt", "aria-label": "Data file" });
  input.addEventListener("change", () => {
    importFiles(app, [...(input.files ?? [])]);
    input.value = "";
  });
  return input;
}

/**
 * Lets the user drop a file anywhere on the page.
 * @param {App} app
 */
export function acceptDrops(app) {
  const mark = (/** @type {boolean} */ over) => document.body.classList.toggle("dropping", over);
  addEventListener("dragover", (event) => {
    if (mark(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
  });
  addEventListener("dragleave", () => mark(false));
  addEventListener("drop", (event) => {
    mark(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    importFiles(app, [...event.dataTransfer.files]);
  });
}
