/** Takes files from the user, by picker, drop or paste. They are read in a worker and never leave the device. */

/** @import { Reading } from "../base/types.js" */
/** @import { App } from "../ui/types.js" */
/** @import { Loaded } from "../workers/examine.js" */
/** @import { State } from "../state/state.js" */
/** @import { Chosen } from "./chosen.js" */
/** @import { UserData } from "../sources/record.js" */

import { quoted } from "../base/format.js";
import { examine, titleOf } from "../sources/files.js";
import { userData } from "../sources/record.js";
import { defaults, showing, takesFile } from "../state/state.js";
import { button, h } from "../ui/dom.js";
import { dropped, load } from "./chosen.js";
import { openImportDialog } from "./import-dialog.js";
import { openResult } from "./result.js";

/** The state in which a new file opens, unless the present chapter keeps it. @param {App} app */
const landing = ({ store }) => store.stateOf("chapter=explore&data=file");

/** Whether the present link is waiting for its file. @param {App} app */
const isAwaited = ({ store: { state }, library }) => state.data === "file" && !library.fileOf(state);

/**
 * Given two files, neither of them an image, we guess that the smaller one holds the labels.
 * @param {Loaded[]} files
 * @returns {Reading}
 */
function firstReading(files) {
  const isPair = files.length === 2 && !files.some((file) => /\.(png|jpe?g|p[gpn]m|tiff?|bmp|gif)$/i.test(file.name));
  return isPair ? { labels: files[Number(files[1].bytes.length < files[0].bytes.length)].name } : {};
}

/**
 * Until the user accepts what was read, the data and the settings stay as they are.
 * @param {App} app
 * @param {Chosen[] | Promise<Chosen[]>} choosing
 */
async function importFiles(app, choosing) {
  try {
    const files = await load(await choosing);
    if (files.length === 0 || openResult(app, files)) return;
    const { state } = app.store;
    const reading = isAwaited(app) && state.read ? JSON.parse(state.read) : firstReading(files);
    if (isAwaited(app) && state.fingerprint) {
      const { contents } = await examine(files, reading);
      const data = contents && userData(titleOf(files, reading), contents);
      if (data?.fingerprint === state.fingerprint) return await adopt(app, data, reading, {}, files);
    }
    review(app, files, reading, isAwaited(app) ? state : landing(app));
  } catch (error) {
    app.notices.tell(`Nothing was loaded. ${Object(error).message}`, { error: true });
  }
}

/**
 * @param {App} app
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {State} state gives the scaling and PCA rank that the dialog starts with
 */
export const review = (app, files, reading, state) =>
  openImportDialog(files, reading, state, (...accepted) => adopt(app, ...accepted));

/**
 * Shows new data. The settings stay if a link was waiting for a file, or if the same file was only read differently.
 * @param {App} app
 * @param {UserData} data
 * @param {Reading} reading
 * @param {Partial<State>} preparation
 * @param {Loaded[]} files
 */
async function adopt(app, data, reading, preparation, files) {
  const { state } = app.store;
  const awaited = isAwaited(app);
  // A chapter that asks for labelled data keeps such a file. So does an embed, which has no way to another chapter.
  const stays = takesFile(state.chapter, data) && (state.chapter.takes === "labelled" || state.embed);
  const { chapter } = stays ? state : landing(app);
  const shown = { ...showing(state), ...(chapter !== state.chapter && { figure: "", slide: 1 }) };
  /** @type {State} */
  const fresh = { ...defaults(chapter, "file"), ...shown };
  const settings = awaited || app.library.fileOf(state)?.files?.[0] === files[0] ? state : fresh;
  const said = Object.entries(reading).filter(([, value]) => value !== undefined && String(value) !== "");
  const read = said.length > 0 ? JSON.stringify(Object.fromEntries(said)) : "";
  app.library.keep({ ...data, files });
  const changes = { data: "file", name: data.name, fingerprint: data.fingerprint, read, points: "" };
  const next = { ...settings, ...(settings.chapter.takes !== "labelled" && preparation), ...changes };
  app.store.set(settings === fresh ? await app.receive(data, next) : next, { step: true });
  app.refresh();
  if (awaited && state.fingerprint && state.fingerprint !== data.fingerprint) {
    app.notices.tell(
      `This is not the data of ${quoted(state.name)} that the link was made from, so the result may differ.`,
    );
  }
}

/** Opens the picker of files. */
export const pickFile = () => document.getElementById("picker")?.click();

/** The buttons that open the pickers of files and of a folder. */
export const fileButtons = () => [
  button("Open files", pickFile, { "data-control": "data" }),
  button("Folder", () => document.getElementById("folder-picker")?.click(), { "data-control": "data" }),
];

/**
 * Lets the user pick files or a folder, drop them anywhere, or paste cells.
 * @param {App} app
 */
export function acceptFiles(app) {
  /** @param {Iterable<File>} files */
  const take = (files) =>
    importFiles(
      app,
      [...files].map((file) => ({ name: file.webkitRelativePath || file.name, file })),
    );
  for (const kind of [{ id: "picker" }, { id: "folder-picker", webkitdirectory: true }]) {
    const input = h("input", { type: "file", multiple: true, hidden: true, "aria-label": "Data", ...kind });
    input.addEventListener("change", () => {
      take(input.files ?? []);
      input.value = "";
    });
    document.body.append(input);
  }

  document.addEventListener("paste", ({ target, clipboardData }) => {
    if (target instanceof Element && target.closest("input[type=text], textarea, dialog")) return;
    const text = clipboardData?.getData("text/plain") ?? "";
    take(text.trim().includes("\n") ? [new File([text], "pasted.txt")] : (clipboardData?.files ?? []));
  });

  const mark = (/** @type {boolean} */ over) => document.body.classList.toggle("dropping", over);
  addEventListener("dragover", (event) => {
    if (mark(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
  });
  addEventListener("dragleave", () => mark(false));
  addEventListener("drop", (event) => {
    mark(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    document.querySelector("dialog")?.close();
    importFiles(app, dropped(event.dataTransfer));
  });
}
