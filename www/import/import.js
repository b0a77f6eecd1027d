/** Takes files from the user, by picker, drop or paste. They are read in a worker and never leave the device. */

/** @import { Reading } from "../base/types.js" */
/** @import { App } from "../ui/types.js" */
/** @import { Loaded } from "../workers/examine.js" */
/** @import { State } from "../state/state.js" */
/** @import { Chosen } from "./chosen.js" */
/** @import { UserData } from "../sources/record.js" */

import { listed, quoted } from "../base/format.js";
import { examine, listOfFiles, neededFiles, titleOf } from "../sources/files.js";
import { userData } from "../sources/record.js";
import { HOMEWORK } from "../state/answers.js";
import { defaults, showing, takesFile } from "../state/state.js";
import { button, h } from "../ui/dom.js";
import { dropped, load } from "./chosen.js";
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

/** @type {Loaded[]} the files that were given so far for a link that needs several */
let gathered = [];

/**
 * Until the user accepts what was read, the data and the settings stay as they are.
 * @param {App} app
 * @param {Chosen[] | Promise<Chosen[]>} choosing
 * @param {boolean} [isAdding] whether the user has asked to add the points to the present clusters
 */
async function importFiles(app, choosing, isAdding) {
  try {
    const { library, store } = app;
    const all = await load(await choosing);
    if (all.some(startsWith(HOMEWORK))) return (await import("./homework.js")).showClass(all);
    const files = all.filter((file) => !isModel(file));
    library.model = all.find(isModel) ?? library.model;
    if (files.length === 0 && all.length > 0) {
      app.refresh();
      if (!app.adding()) app.notices.tell(`Now give the points that the model ${quoted(all[0].name)} is to place.`);
    }
    if (files.length === 0 || openResult(app, files)) return;
    if (isAdding) {
      const { points, size, missing, log_counts } = JSON.parse(store.state.read || "{}");
      return await review(app, files, { points, size, missing, log_counts }, undefined);
    }
    if (isAwaited(app)) return await answer(app, files);
    const added = library.wanted && (await matching(files, library.wanted));
    if (!added) return await review(app, files, {}, landing(app));
    library.add([added]);
    app.refresh();
  } catch (error) {
    app.notices.tell(`Nothing was loaded. ${Object(error).message}`, { error: true });
  }
}

/** The data in some files, if it is that which a link names. @type {(files: Loaded[], named: { fingerprint: string, read: string }) => Promise<UserData | undefined>} */
async function matching(files, { fingerprint, read }) {
  const { contents, understood } = await examine(files, JSON.parse(read || "{}"));
  const data = contents && userData(titleOf(files, understood), contents);
  return data?.fingerprint === fingerprint ? data : undefined;
}

/**
 * Takes files for a link that waits for them. They may come one at a time.
 * @type {(app: App, given: Loaded[]) => Promise<void>}
 */
async function answer(app, given) {
  const [{ state }, names] = [app.store, neededFiles(app.store.state)];
  const isNamed = given.every(({ name }) => names.includes(name));
  gathered = isNamed
    ? names.flatMap((name) => [...given, ...gathered].find((file) => file.name === name) ?? [])
    : given;
  const lacking = names.filter((name) => isNamed && !gathered.some((file) => file.name === name));
  if (lacking.length > 0) {
    app.notices.clear();
    return app.notices.tell(`This link also needs ${listed(lacking.map(quoted))}.`, {
      action: { label: "Choose it", run: pickFile },
    });
  }
  const [files, reading] = [gathered, JSON.parse(state.read || "{}")];
  gathered = [];
  const data = state.fingerprint && (await matching(files, state));
  if (!data) return review(app, files, isNamed || !state.fingerprint ? reading : {}, state);
  app.library.keep({ ...data, files }, state);
  app.refresh();
}

/**
 * @param {App} app
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {State | undefined} state gives the scaling and PCA rank that the dialog starts with. Without it, the points can
 *   only be added to the present clusters.
 */
export async function review(app, files, reading, state) {
  const { openImportDialog } = await import("./import-dialog.js");
  const adding = files === app.library.fileOf(app.store.state)?.files ? undefined : app.adding();
  openImportDialog(files, reading, {
    preparation: state,
    accept: (...accepted) => app.notices.attempt(() => adopt(app, ...accepted)),
    canAdd: (data) => !!adding?.accepts(data),
    add: async (data, reading, files) => adding?.add(data, spelled(reading), listOfFiles(files)),
  });
}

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
  const [awaited, before] = [isAwaited(app), app.library.fileOf(state)];
  // A chapter that asks for labelled data keeps such a file. So does an embed, which has no way to another chapter.
  const stays = takesFile(state.chapter, data) && (state.chapter.takes === "labelled" || state.embed);
  const { chapter } = stays ? state : landing(app);
  const shown = { ...showing(state), ...(chapter !== state.chapter && { figure: "", slide: 1 }) };
  /** @type {State} */
  const fresh = { ...defaults(chapter, "file"), ...shown };
  const settings = awaited || before?.files?.[0] === files[0] ? state : fresh;
  const named = {
    data: "file",
    name: data.name,
    fingerprint: data.fingerprint,
    files: listOfFiles(files),
    read: spelled(reading),
    points: "",
  };
  app.library.keep({ ...data, files }, named);
  const next = { ...settings, ...(settings.chapter.takes !== "labelled" && preparation), ...named };
  // Edits stay with points that have only got other names or labels. They are checked against the clusters that are found.
  const isSame =
    settings === state && !!before && before.contents.values.every((x, k) => Object.is(x, data.contents.values[k]));
  app.store.set(settings === fresh ? await app.receive(data, next) : next, { step: true, exact: isSame });
  app.refresh();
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
