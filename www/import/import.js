/** Takes files from the user, by picker, drop or paste. They are read in a worker and never leave the device. */

/** @import { Reading } from "../base/types.js" */
/** @import { App } from "../ui/types.js" */
/** @import { Loaded } from "../workers/examine.js" */
/** @import { State } from "../state/state.js" */
/** @import { Chosen } from "./chosen.js" */
/** @import { UserData } from "../sources/record.js" */

import { quoted } from "../base/format.js";
import { examine, isCalled, listOfFiles, neededFiles } from "../sources/files.js";
import { HOMEWORK } from "../state/answers.js";
import { defaults, showing, takesFile } from "../state/state.js";
import { button, h } from "../ui/dom.js";
import { supply } from "./awaited.js";
import { dropped, load } from "./chosen.js";
import { applyModel, placeOne } from "./model.js";
import { openResult } from "./result.js";

/** The state in which a new file opens, unless the present chapter keeps it. @param {App} app */
const landing = ({ store }) => store.stateOf("chapter=explore&data=file");

/** Whether the present link is waiting for its file. @param {App} app */
const isAwaited = ({ store: { state }, library }) => state.data === "file" && !library.fileOf(state);

/** @type {(mark: string) => (file: Loaded) => boolean} */
const startsWith = (mark) => (file) => new TextDecoder().decode(file.bytes.subarray(0, 64)).startsWith(mark);

const isModel = startsWith("subspace-lab model\n");

/** A reading as a link has it. @param {Reading} reading */
function spelled(reading) {
  const said = Object.entries(reading).filter(([, value]) => value !== undefined && String(value) !== "");
  return said.length > 0 ? JSON.stringify(Object.fromEntries(said)) : "";
}

/** @type {Loaded | undefined} a model that came without points that suit it. It is tried on the next file, and on no later one */
let offered;

/**
 * Until the user accepts what was read, the data and the settings stay as they are.
 * @param {App} app
 * @param {Chosen[] | Promise<Chosen[]>} choosing
 * @param {boolean} [isAdding] whether the user has asked to add the points to the present clusters
 */
async function importFiles(app, choosing, isAdding) {
  try {
    const { state } = app.store;
    const all = await load(await choosing);
    if (all.length === 0) return;
    if (all.some(startsWith(HOMEWORK))) return await (await import("./homework.js")).showClass(app, all);
    const files = all.filter((file) => !isModel(file));
    const model = all.find(isModel) ?? offered;
    const isOffered = model === offered;
    offered = undefined;
    if (model && files.length === 0) {
      if (!(await applyModel(app, model))) offered = model;
      return;
    }
    if (openResult(app, files)) return;
    if (isAdding)
      return await review(app, files, await readingLike(state, app.library.fileOf(state), files), undefined);
    const { isTaken, changed } = await supply(app, files);
    if (changed) return await review(app, changed, JSON.parse(state.read || "{}"), state);
    if (isTaken) return app.refresh();
    if (model && (await placeOne(app, model, files))) return;
    await review(app, files, {}, landing(app), model && { file: model, isOffered });
  } catch (error) {
    app.notices.tell(`Nothing was loaded. ${Object(error).message}`, { error: true });
  }
}

/** How to read points that are added: as the present ones, less what names a column that these files lack. @type {(state: State, data: UserData | undefined, files: Loaded[]) => Promise<Reading>} */
async function readingLike({ read }, data, files) {
  const { points, missing, log_counts, skip = [], keep: kept = [], names } = JSON.parse(read || "{}");
  const { image, encoding } = data?.contents ?? {};
  const keep = [...kept, ...(encoding?.sources ?? []).map(({ name }) => name)];
  const shape =
    image && files.length > 0 && /\.(png|jpe?g|gif|bmp|tiff?|p[bgp]m|zip)$/i.test(files[0].name)
      ? [image.width, image.height]
      : undefined;
  const reading = { points, shape, missing: missing === "fill" ? undefined : missing, log_counts };
  if (skip.length + keep.length === 0 && !names) return reading;
  const { columns } = (await examine(files, reading)).understood;
  const isThere = (/** @type {string} */ name) => columns.some(([own], k) => [own, String(k + 1)].includes(name));
  return {
    ...reading,
    skip: skip.filter(isThere),
    keep: keep.filter(isThere),
    names: isThere(names) ? names : undefined,
  };
}

/**
 * @param {App} app
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {State | undefined} state gives the scaling and PCA rank that the dialog starts with. Without it, the points can
 *   only be added to the present clusters.
 * @param {{ file: Loaded, isOffered: boolean }} [model] whose clusters the points are to get
 */
export async function review(app, files, reading, state, model) {
  const { openImportDialog } = await import("./import-dialog.js");
  const adding = files === app.library.fileOf(app.store.state)?.files ? undefined : app.adding();
  openImportDialog(files, reading, {
    preparation: state,
    accept(data, ...rest) {
      app.library.model = model && { ...model, fingerprint: data.fingerprint };
      return app.notices.attempt(() => adopt(app, data, ...rest));
    },
    canAdd: (data) => !!adding?.accepts(data),
    add: async (data, reading, files) => adding?.add(data, spelled(reading), listOfFiles(files)),
  });
}

/**
 * Shows new data. The settings stay if a link was waiting for this file, or if the same file was only read differently. Points
 * whose clusters the reader has edited come back with those edits.
 * @param {App} app
 * @param {UserData} data
 * @param {Reading} reading
 * @param {Partial<State>} preparation
 * @param {Loaded[]} files
 */
async function adopt(app, data, reading, preparation, files) {
  const { state } = app.store;
  const isNamed = neededFiles(state).some((name) => files.some(isCalled(name)));
  const awaited = isAwaited(app) && (isNamed || !state.fingerprint);
  const before = app.library.fileOf(state);
  // A chapter that asks for labelled data keeps such a file. So does an embed, which has no way to another chapter.
  const stays = takesFile(state.chapter, data) && (state.chapter.takes === "labelled" || state.embed);
  const { chapter } = stays ? state : landing(app);
  const shown = { ...showing(state), ...(chapter !== state.chapter && { figure: "", slide: 1 }) };
  /** @type {State} */
  const fresh = { ...defaults(chapter, "file"), ...shown };
  const stayed = awaited || before?.files?.[0] === files[0];
  const edited = stayed ? undefined : app.store.workOn(data.fingerprint);
  const settings = stayed ? state : edited ? { ...edited, ...shown } : fresh;
  const isChosen = (/** @type {[string, unknown]} */ [name, value]) => !edited || value !== Reflect.get(fresh, name);
  const chosen = Object.fromEntries(Object.entries(preparation).filter(isChosen));
  const named = {
    data: "file",
    name: data.name,
    fingerprint: data.fingerprint,
    files: listOfFiles(files),
    read: spelled(reading),
    points: "",
  };
  app.library.keep({ ...data, files }, named);
  const next = { ...settings, ...(settings.chapter.takes !== "labelled" && chosen), ...named };
  // Edits stay with points that have only got other names or labels. They are checked against the clusters that are found.
  const isSame =
    settings === state &&
    before?.contents.values.length === data.contents.values.length &&
    before.contents.values.every((x, k) => Object.is(x, data.contents.values[k]));
  const received = settings === fresh ? await app.receive(data, next) : next;
  app.refresh();
  app.store.set(received, { step: true, exact: isSame });
  if (awaited && state.fingerprint && state.fingerprint !== data.fingerprint) {
    app.notices.tell(
      `This is not the data of ${quoted(state.name)} that the link was made from, so the result may differ.`,
    );
  }
}

/** Opens the picker of files, or that of a folder. @param {unknown} [isFolder] */
export const pickFile = (isFolder) => document.getElementById(isFolder === true ? "folder-picker" : "picker")?.click();

/** Opens the picker of points to add to the present clusters. */
export const pickAdded = () => document.getElementById("add-picker")?.click();

/** The buttons that open the pickers of files and of a folder. */
export const fileButtons = () => [
  button("Open files", pickFile, { "data-control": "data" }),
  button("Folder", () => pickFile(true), { "data-control": "data" }),
];

/**
 * Lets the user pick files or a folder, drop them anywhere, or paste cells.
 * @param {App} app
 */
export function acceptFiles(app) {
  /** @type {(files: Iterable<File>, isAdding?: boolean) => unknown} */
  const take = (files, isAdding) =>
    importFiles(
      app,
      [...files].map((file) => ({ name: file.webkitRelativePath || file.name, file })),
      isAdding,
    );
  for (const kind of [{ id: "picker" }, { id: "folder-picker", webkitdirectory: true }, { id: "add-picker" }]) {
    const input = h("input", { type: "file", multiple: true, hidden: true, "aria-label": "Data", ...kind });
    input.addEventListener("change", () => {
      take(input.files ?? [], kind.id === "add-picker");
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
