/** One result, for someone who wants to know what their clusters are. */

/** @import { App, Chapter } from "../../ui/types.js" */
/** @import { State } from "./outline.js" */
/** @import { Shown } from "./types.js" */

import { pickAdded, pickFile } from "../../import/import.js";
import { clusterCommand } from "../../share/command.js";
import { offerText } from "../../ui/dialog.js";
import { button, h } from "../../ui/dom.js";
import { createFigure, header, tools } from "../../ui/figure.js";
import { optionsOf, solutionsOf } from "../options.js";
import { introduction, labControls } from "../settings.js";
import { createClasses } from "./classes.js";
import { createClusters } from "./clusters.js";
import { createExploration } from "./compute.js";
import { createSelectionBar, undoButtons, undoKeys } from "./edit-bar.js";
import { createEditor } from "./editor.js";
import { exportResult, saveCsv, saveModel, signedLabels } from "./exports.js";
import { createFindings } from "./findings.js";
import { createMap } from "./map.js";
import { createPoint } from "./point.js";
import { onChange } from "./subject.js";
import text from "./text.md";
import { methodOf } from "./verdict.js";

/** The clusters that have words and no name. @param {Shown} shown */
const unnamed = ({ words, names }) => [...words].filter(([id, own]) => own && !names[id]);

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: (state) => solutionsOf(state.method, state),
  size: ({ method }, { source }) => ({ ...source, isSampled: method === "auto" }),
  command(state, data) {
    const plain = `${clusterCommand(state, optionsOf(state, state.method, data))} --format points`;
    if (!state.edits && !state.level) return plain;
    const shown = "subspace-lab show result.json --format points";
    return `# The clusters that you see, after Export and then Result:
${shown}
# The method's own answer:
${plain}`;
  },
  open(app) {
    const data = createExploration(app);
    const onWork = onChange();
    const editor = createEditor(app);
    const [findings, map, point] = [createFindings(app), createMap(app, editor), createPoint(app, editor)];
    const [clusters, selection] = [createClusters(app, editor), createSelectionBar(app, editor, true)];
    undoKeys(map.element, editor);
    const overview = createFigure(app, {
      name: "map",
      title: "the verdict and the map",
      size: { smallest: [10, 18], tallest: 44, reserve: 24 },
      data,
      header: findings.element,
      panels: [map.element, point.element],
      facts({ split }) {
        const [ccr, ari, nmi] = split.scores ?? [];
        return { ccr, ari, nmi, clusters: split.clusters.length, stability: split.stability ?? 0 };
      },
      draw(shown) {
        for (const part of [editor, findings, point, map]) part.show(shown);
        const { split, picked = [], state, names } = shown;
        onWork([split, state.pick, state.find, state.edits], () =>
          app.tellNotebook?.(state, {
            selection: picked.toSorted((a, b) => a - b),
            labels: signedLabels(shown),
            named: [...names.entries()].filter(([, name]) => name),
          }),
        );
      },
    });

    /** @type {Shown | undefined} */
    let listed;
    /** @type {(label: string, run: (shown: Shown) => unknown) => HTMLButtonElement} */
    const offer = (label, run) =>
      button(
        label,
        editor.told(() => listed && run(listed)),
      );
    const exports = [
      offer("Points as CSV", () => saveCsv(app, editor, "points")),
      offer("Table as CSV", () => saveCsv(app, editor, "clusters")),
      offer("Method", (own) => offerText("Method, for a paper", methodOf(own), "Edit it to suit your text.")),
      offer("Export", (own) => exportResult(app, editor, own, map.savePicture)),
    ];
    const nameAll = offer("Name by words", (own) =>
      editor.name(
        unnamed(own).map(([id]) => id),
        unnamed(own).map(([, words]) => words),
      ),
    );
    const edits = undoButtons(app, editor);
    edits.append(
      nameAll,
      button("Add points", pickAdded),
      offer("Save model", () => saveModel(app, editor)),
      button("Open model", pickFile),
    );
    edits.classList.add("on-request");
    const list = createFigure(app, {
      name: "clusters",
      title: "the table of clusters",
      size: { smallest: [20, 0] },
      leading: ["clusters"],
      data,
      header: header(h("h2", {}, "The clusters"), edits, tools(...exports)),
      panels: [clusters.element],
      legend: selection.element,
      draw(shown) {
        listed = shown;
        // These are not yet the clusters to name or export.
        list.element.inert = !!shown.sampledFrom;
        exports[0].disabled = !shown.isSettled;
        nameAll.hidden = unnamed(shown).length === 0;
        for (const part of [clusters, selection]) part.show(shown);
      },
    });

    return {
      controls: labControls(app, ({ method }) => ({ method })),
      figures: [overview, list, createClasses(app, data)],
      phrases: [introduction()],
      adding: editor.adding,
    };
  },
};
