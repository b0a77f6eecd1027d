/** Taking files from the user. They are read in a worker and go nowhere else. */

/** @import { App } from "../chapters/types.js" */

import { defaults } from "../state/fields.js";
import { h } from "../ui/dom.js";
import { quoted } from "../ui/format.js";
import { userData } from "./record.js";

/**
 * A file that cannot be read leaves the data and the settings as they were.
 * @param {App} app
 * @param {File[]} files
 */
async function importFiles(app, [file]) {
  if (!file) return;
  try {
    adopt(app, userData(file.name, await app.pool.run("read", [new Uint8Array(await file.arrayBuffer())])));
  } catch (error) {
    app.notices.tell(`${file.name} was not loaded. ${Object(error).message}`, { error: true });
  }
}

/**
 * Shows new data. If a link was waiting for a file, its settings stay.
 * @param {App} app
 * @param {import("./record.js").UserData} data
 */
function adopt({ store, library, notices, refresh }, data) {
  const { state } = store;
  const awaited = state.data === "file" && !library.fileOf(state);
  const { left, right, view, embed, hide, theme } = state;
  const settings = awaited
    ? state
    : { ...defaults({ chapter: "lab", data: "file" }), left, right, view, embed, hide, theme };
  library.keep(data);
  store.set({ ...settings, name: data.name, fingerprint: data.fingerprint, points: "" }, { step: true });
  refresh();
  if (awaited && state.fingerprint && state.fingerprint !== data.fingerprint) {
    notices.tell(
      `This is not the data of ${quoted(state.name)} that the link was made from, so the result may differ.`,
    );
  }
}

/** Opens the file picker. */
export const pickFile = () => document.getElementById("picker")?.click();

/**
 * Lets the user pick a file, or drop one anywhere on the page.
 * @param {App} app
 */
export function acceptFiles(app) {
  const input = h("input", { type: "file", id: "picker", hidden: true, "aria-label": "Data file" });
  input.addEventListener("change", () => {
    importFiles(app, [...(input.files ?? [])]);
    input.value = "";
  });
  document.body.append(input);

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
