/** The exports of Explore. Each is made from what is on the screen. */

/** @import { App } from "../../ui/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Shown } from "./types.js" */

import { openExportDialog } from "../../share/result.js";
import { download, downloadBytes } from "../../ui/download.js";
import { teach } from "./adding.js";
import { nameList, namesOf } from "./subject.js";

/** The labels on the screen, with −1 for a point that is set aside. @param {Shown} shown */
export const signedLabels = ({ split }) => Array.from(Int32Array.from(split.labels));

/** @type {(app: App<State>, shown: Shown, table: "points" | "clusters") => Promise<void>} */
export async function saveCsv({ pool }, shown, table) {
  const { packed, level, work, data, places } = shown;
  const names = namesOf(work, nameList(shown));
  downloadBytes(
    `${table}.csv`,
    await pool.run("explorationCsv", [
      packed,
      level,
      names,
      data.source.dimension,
      table === "points" ? places : undefined,
    ]),
  );
}

/** @type {(app: App<State>, shown: Shown) => Promise<void>} */
export async function saveModel(app, shown) {
  const { found, work, level } = shown;
  try {
    const { model } = await app.meanwhile((signal) =>
      teach(app.pool, found, work, level, { names: nameList(shown), signal }),
    );
    download("clusters.model", new Blob([/** @type {BlobPart} */ (model)]));
  } finally {
    app.refresh();
  }
}

/** @type {(app: App<State>, shown: Shown, savePicture: () => void) => void} */
export function exportResult(app, shown, savePicture) {
  const { data, options, solved, state, split } = shown;
  const [{ result }, labels, names] = [solved, signedLabels(shown), nameList(shown)];
  const [ccr = null, ari = null, nmi = null] = split.scores ?? [];
  const own = {
    method: result.method,
    labels,
    clusters: split.clusters.length,
    metrics: { ccr, ari, nmi },
    left_out: result.left_out,
  };
  openExportDialog(app, {
    ...{ data, options, state, savePicture, picture: solved },
    edited: labels.some((label, i) => label !== result.labels[i]) ? own : undefined,
    clusterNames: names.length > 0 ? names : undefined,
    more: [
      [
        "Model",
        "Places new points in these clusters, here or on the command line; it holds some of your points",
        () => saveModel(app, shown),
      ],
    ],
  });
}
