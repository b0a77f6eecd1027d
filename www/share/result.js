/** Exports a result as labels, coefficients, a picture, or JSON that the page opens again. */

/** @import { Options } from "../base/types.js" */
/** @import { App } from "../ui/types.js" */
/** @import { Data } from "../sources/types.js" */
/** @import { Solution } from "../workers/types.js" */

import { hasGraph } from "../base/options.js";
import { FORMAT, toRecord } from "../sources/record.js";
import { VERSION, writeLink } from "../state/link.js";
import { openDialog } from "../ui/dialog.js";
import { button, h } from "../ui/dom.js";
import { download, downloadBytes } from "../ui/download.js";
import { solve } from "../workers/solve.js";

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
 * @param {{ data: Data, options: Options, picture: Solution, savePicture(): void }} side
 */
export function openExportDialog(app, { data, options, picture, savePicture }) {
  const { result, coefficients } = picture;
  const [saved, stored] = [snapshot(app), app.library.stored.resultFor(app.store.state, options)];
  /** @type {[label: string, about: string, save: () => unknown][]} */
  const ways = [
    [
      "Labels",
      "CSV, with each point's name and cluster: A is 0, B is 1, and so on",
      async () => {
        const bytes = await app.pool.run("labelsCsv", [Uint32Array.from(result.labels), data.names]);
        downloadBytes("labels.csv", bytes);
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
        const full = stored ?? (await solve(app.pool, data.source, { ...options, coefficients: true }, {})).result;
        download("result.json", JSON.stringify({ format: FORMAT, ...saved, options, result: full }));
      },
    ],
    ["Picture", "PNG of the present view", savePicture],
  ];
  /** @param {() => unknown} save */
  function run(save) {
    dialog.close();
    app.notices.attempt(save);
  }
  const offered = ways.filter(([label]) => label !== "Coefficients" || hasGraph(result.method));
  const rows = offered.flatMap(([label, about, save]) => [
    button(label, () => run(save)),
    h("span", { class: "note" }, about),
  ]);
  const dialog = openDialog(`Export ${result.method}`, h("div", { class: "ways" }, ...rows));
}
