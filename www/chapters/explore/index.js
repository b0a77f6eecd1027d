/** One result, for someone who wants to know what their clusters are. */

/** @import { App, Chapter } from "../../ui/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Shown, Subject } from "./types.js" */

import { letters } from "../../base/format.js";
import { clusterCommand } from "../../share/command.js";
import { openExportDialog } from "../../share/result.js";
import { offerText } from "../../ui/dialog.js";
import { button, h } from "../../ui/dom.js";
import { downloadBytes } from "../../ui/download.js";
import { createFigure, header, tools } from "../../ui/figure.js";
import { optionsOf, solutionsOf } from "../options.js";
import { introduction, labControls } from "../settings.js";
import { createExploration } from "./compute.js";
import { createFindings } from "./findings.js";
import { createMap } from "./map.js";
import { createPoint } from "./point.js";
import { givenNames, onChange } from "./subject.js";
import { createClasses, createClusters } from "./tables.js";
import text from "./text.md";
import { methodOf } from "./verdict.js";

/** The table of points if `places` are given, and otherwise the table of clusters. @type {(app: App<State>, subject: Subject, places: Float64Array | undefined) => Promise<Uint8Array>} */
function csvOf({ pool }, { packed, level, data, split, state }, places) {
  const [given, length] = [givenNames(state), Math.max(...split.clusters.map(({ id }) => id)) + 1];
  const clusters = Array.from({ length }, (_, id) => given[letters(id)] ?? "");
  return pool.run("explorationCsv", [
    packed,
    level,
    { points: data.names ?? [], columns: data.columns ?? [], clusters },
    places,
  ]);
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: (state) => solutionsOf(state.method, state),
  size: ({ method }, { source }) => ({ ...source, isSampled: method === "auto" }),
  command: (state, data) => `${clusterCommand(state, optionsOf(state, state.method, data))} --format points`,
  open(app) {
    const [data, onWork] = [createExploration(app), onChange()];
    const [findings, map, point, clusters] = [
      createFindings(app),
      createMap(app),
      createPoint(app),
      createClusters(app),
    ];
    const overview = createFigure(app, {
      name: "map",
      title: "the verdict and the map",
      size: { smallest: [10, 18], tallest: 44, reserve: 24 },
      data,
      header: findings.element,
      panels: [map.element, point.element],
      facts({ split }) {
        const [ccr, ari, nmi] = split.scores ?? [];
        return { ccr, ari, nmi, clusters: split.clusters.length, stability: split.stability };
      },
      draw(shown) {
        for (const part of [findings, point, map]) part.show(shown);
        const { split, picked = [], state } = shown;
        onWork([split, state.pick, state.names], () => {
          const named = split.clusters.map(
            ({ id }) => /** @type {[number, string]} */ ([id, givenNames(state)[letters(id)]]),
          );
          app.tellNotebook?.({ selection: picked, labels: split.labels, named: named.filter(([, name]) => name) });
        });
      },
    });

    /** @type {Shown | undefined} */
    let listed;
    /** @type {(label: string, run: (shown: Shown) => unknown) => HTMLButtonElement} */
    const offer = (label, run) => button(label, () => app.notices.attempt(() => listed && run(listed)));
    const exports = [
      offer("Points as CSV", async (own) => downloadBytes("points.csv", await csvOf(app, own, own.places))),
      offer("Table as CSV", async (own) => downloadBytes("clusters.csv", await csvOf(app, own, undefined))),
      offer("Method", (own) => offerText("Method, for a paper", methodOf(own), "Edit it to suit your text.")),
      offer("Export", (own) => openExportDialog(app, { ...own, picture: own.solution, savePicture: map.savePicture })),
    ];
    const list = createFigure(app, {
      name: "clusters",
      title: "the table of clusters",
      size: { smallest: [20, 0] },
      leading: ["clusters"],
      data,
      header: header(h("h2", {}, "The clusters"), tools(...exports)),
      panels: [clusters.element],
      draw(shown) {
        listed = shown;
        // These are not yet the clusters to name or export.
        list.element.inert = !!shown.sampledFrom;
        exports[0].disabled = !shown.isSettled;
        clusters.show(shown, shown.portraits);
      },
    });

    return {
      controls: labControls(app, ({ method }) => ({ method })),
      figures: [overview, list, createClasses(app, data)],
      phrases: [introduction()],
    };
  },
};
