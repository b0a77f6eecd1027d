/** The exports of Explore. The core makes each from the edits as they stand. */

/** @import { App } from "../../ui/types.js" */
/** @import { Editor } from "./editor.js" */
/** @import { State } from "./outline.js" */
/** @import { Shown } from "./types.js" */

import { openExportDialog } from "../../share/result.js";
import { download, downloadBytes } from "../../ui/download.js";

/** The labels on the screen, with −1 for a point that is set aside. @param {Shown} shown */
export const signedLabels = ({ split }) => Array.from(Int32Array.from(split.labels));

/** @type {(app: App<State>, editor: Editor, table: "points" | "clusters" | "labels") => Promise<Uint8Array>} */
const tableOf = ({ analyst }, editor, table) =>
  editor.inTurn((stand, call) => analyst.run("table", [stand, table], call));

/** @type {(app: App<State>, editor: Editor, table: "points" | "clusters") => Promise<void>} */
export const saveCsv = async (app, editor, table) => downloadBytes(`${table}.csv`, await tableOf(app, editor, table));

/** @type {(app: App<State>, editor: Editor) => Promise<void>} */
export async function saveModel({ analyst }, editor) {
  const model = await editor.inTurn((stand, call) => analyst.run("model", [stand], call));
  download("clusters.model", new Blob([/** @type {BlobPart} */ (model)]));
}

/** @type {(app: App<State>, editor: Editor, shown: Shown, savePicture: () => void) => void} */
export function exportResult(app, editor, shown, savePicture) {
  const { found, options, solution, state, split, names } = shown;
  const { method, left_out, labels: before } = solution.result;
  const labels = signedLabels(shown);
  const [ccr = null, ari = null, nmi = null] = split.scores ?? [];
  const own = { method, labels, clusters: split.clusters.length, metrics: { ccr, ari, nmi }, left_out };
  openExportDialog(app, {
    data: found.data,
    options,
    state,
    savePicture,
    picture: solution,
    edited: labels.some((label, i) => label !== before[i]) ? own : undefined,
    clusterNames: names.length > 0 ? names : undefined,
    labelsCsv: () => tableOf(app, editor, "labels"),
    more: [
      [
        "Model",
        "Places new points in these clusters, here or on the command line; it holds some of your points",
        editor.told(() => saveModel(app, editor)),
      ],
    ],
  });
}
