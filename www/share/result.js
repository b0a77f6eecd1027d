/** Giving a result back: as labels, coefficients, a picture, or JSON that the page opens again. */

/** @import { Options } from "../api/types.js" */
/** @import { App } from "../chapters/types.js" */
/** @import { Loaded } from "../core/examine.js" */
/** @import { Data } from "../data/library.js" */
/** @import { Picture } from "../views/picture.js" */

import { solve } from "../core/solve.js";
import { fromRecord, toRecord } from "../data/record.js";
import { readLink, VERSION, writeLink } from "../state/link.js";
import { openDialog } from "../ui/dialog.js";
import { button, h } from "../ui/dom.js";
import { download } from "../ui/download.js";

const FORMAT = "subspace-lab";

/**
 * The link and the data that together bring the present state back.
 * @param {App} app
 */
export function snapshot({ store: { state }, library }) {
  const file = library.fileOf(state);
  const link = writeLink(
    file ? { ...state, data: "file", name: file.name, fingerprint: file.fingerprint, points: "" } : state,
  );
  return { version: VERSION, link, data: file && toRecord(file) };
}

/**
 * @param {App} app
 * @param {{ data: Data, options: Options, picture: Picture, savePicture(): void }} side
 */
export function openExportDialog(app, { data, options, picture, savePicture }) {
  const { result, coefficients } = picture;
  const saved = snapshot(app);
  /** @type {[label: string, about: string, save: () => unknown][]} */
  const ways = [
    [
      "Labels",
      "CSV, with each point's name and cluster",
      async () => {
        const bytes = await app.pool.run("labelsCsv", [Uint32Array.from(result.labels), data.names]);
        download("labels.csv", new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes));
      },
    ],
    [
      "Coefficients",
      "Matrix Market, with one row for each point",
      async () => {
        download("coefficients.mtx", await app.pool.run("matrixMarket", [result.labels.length, coefficients]));
      },
    ],
    [
      "Result",
      "JSON, with the settings and your data; drop it here to open it again",
      async () => {
        const full = await solve(app.pool, data.source, { ...options, coefficients: true }, {});
        download("result.json", JSON.stringify({ format: FORMAT, ...saved, options, result: full.result }));
      },
    ],
    ["Picture", "PNG of the present view", savePicture],
  ];
  /** @param {() => unknown} save */
  async function run(save) {
    dialog.close();
    try {
      await save();
    } catch (error) {
      app.notices.tell(Object(error).message, { error: true });
    }
  }
  const rows = ways.flatMap(([label, about, save]) => [
    button(label, () => run(save)),
    h("span", { class: "note" }, about),
  ]);
  const dialog = openDialog(`Export ${result.method}`, h("div", { class: "ways" }, ...rows));
}

/**
 * Opens an exported result.
 * @param {App} app
 * @param {Loaded[]} files
 * @returns {boolean} false if the files are something else
 */
export function openResult(app, files) {
  const start = new TextDecoder().decode(files[0].bytes.subarray(0, 64));
  if (files.length > 1 || !/^\s*\{\s*"/.test(start)) return false;
  let saved;
  try {
    saved = JSON.parse(new TextDecoder().decode(files[0].bytes));
  } catch {
    throw new Error("The JSON is damaged. Export the result again.");
  }
  if (saved.format !== FORMAT || typeof saved.link !== "string") {
    throw new Error("This JSON is not a result that the lab exported. Give the points as CSV or as an array.");
  }
  const { state, notices } = readLink(saved.link);
  const data = saved.data && app.library.keep(fromRecord(saved.data));
  app.store.set(
    { ...state, ...(data && { fingerprint: data.fingerprint }), embed: app.store.state.embed },
    { step: true },
  );
  app.refresh();
  for (const notice of notices) app.notices.tell(notice);
  return true;
}
