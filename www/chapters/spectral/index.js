/** From coefficients to labels (Table I), on a graph that the reader edits. */

/** @import { State } from "./outline.js" */
/** @import { Chapter } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Sheet } from "../../views/surface.js" */

import { counted, figure, listed, percent } from "../../base/format.js";
import { clusterCommand } from "../../share/command.js";
import { defaults } from "../../state/state.js";
import { control } from "../../ui/controls.js";
import { button, h } from "../../ui/dom.js";
import { createBoard } from "../../views/board.js";
import { drawEigenvalues, drawEmbedding, embedding } from "../../views/embedding.js";
import { matrix } from "../../views/matrix.js";
import { factsOf, picturesOf } from "../../views/picture.js";
import { layOut } from "../document.js";
import { createFigure, titled } from "../lesson.js";
import { createEditor } from "./editor.js";
import text from "./text.md";

const LOOK = { point: -1, yaw: 0, pitch: 0 };
/** Below this an eigenvalue is rounding error. */
const ZERO = 1e-9;

/** @type {(state: State) => import("../../base/types.js").Options} */
const optionsOf = ({ lambda, seed }) => ({ method: "lasso", lambda, normalize: false, seed });

/** @param {Picture} picture */
const zerosOf = ({ eigenvalues }) => eigenvalues.filter((value) => value < ZERO).length;

/** @type {Record<string, { title: string, draw(sheet: Sheet, picture: Picture): unknown, summary(picture: Picture): string, say(picture: Picture): string }>} */
const STEPS = {
  pieces: {
    title: "The coefficients",
    draw: (sheet, picture) => matrix.draw(sheet, picture, LOOK),
    summary: matrix.summary,
    say: ({ found, edges, pieces }) =>
      `${counted(found.all, "coefficient")} make ${counted(edges.rows.length, "edge")}, and the graph is in **${counted(pieces, "piece")}**.`,
  },
  eigenvalues: {
    title: "The eigenvalues",
    draw: (sheet, picture) => drawEigenvalues(sheet, picture, 0),
    summary: embedding.summary,
    say(picture) {
      const [{ eigenvalues, pieces, result }, zeros] = [picture, zerosOf(picture)];
      const small = Array.from(eigenvalues.subarray(zeros, result.clusters), figure);
      const lone =
        pieces > zeros
          ? ` ${counted(pieces - zeros, "point")} with no edge ${pieces - zeros > 1 ? "are" : "is"} left out.`
          : "";
      return `**${counted(zeros, "eigenvalue")} ${zeros === 1 ? "is" : "are"} zero**${small.length > 0 ? `, and then ${small.length > 1 ? "come" : "comes"} ${listed(small)}` : ""}. The largest gap follows number **${result.clusters}**.${lone}`;
    },
  },
  embedding: {
    title: "The embedding",
    draw: (sheet, picture) => drawEmbedding(sheet, picture, LOOK, sheet.height),
    summary: embedding.summary,
    say: ({ result }) =>
      `The points gather in **${counted(result.clusters, "cluster")}**, and **${percent(result.metrics.ccr)}** of them are with their own subspace.`,
  },
};

/** @type {Chapter<State>} */
export const chapter = {
  text,
  figures: { pieces: "coefficients and pieces", eigenvalues: "the eigenvalues", embedding: "the embedding" },
  solutions: () => 1,
  command: (state) => clusterCommand(state, optionsOf(state)),
  mend(state) {
    const { subspaces, dim, density } = defaults(state.chapter);
    if (state.subspaces === subspaces && state.dim === dim && state.density === density) return undefined;
    return {
      changes: { subspaces, dim, density },
      notice: "This chapter's graph always has the same number of points.",
    };
  },
  open(app) {
    const { store } = app;
    /** @type {(i: number, j: number) => void} */
    function toggle(i, j) {
      const [edits, pair] = [
        new Set(store.state.edits.split(",").filter(Boolean)),
        `${Math.min(i, j) + 1}-${Math.max(i, j) + 1}`,
      ];
      if (!edits.delete(pair)) edits.add(pair);
      store.set({ edits: [...edits].join() }, { step: true });
    }
    const steps = Object.entries(STEPS).map(([name, step]) => {
      const [editor, board] = [
        createEditor(toggle),
        createBoard(1, [], (sheet, /** @type {Picture} */ picture) => void step.draw(sheet, picture)),
      ];
      const undo = button("Undo all edits", () => store.set({ edits: "" }));
      const undoing = {
        element: h("div", { class: "buttons", "data-control": "edits" }, undo),
        show: (/** @type {State} */ state) => void undo.toggleAttribute("disabled", state.edits === ""),
      };
      const panels = [titled("The graph", editor.element), titled(step.title, board.element)];
      return { name, step, editor, board, figure: createFigure(name, panels, [control(app, "strength"), undoing]) };
    });

    return {
      controls: [],
      element: layOut(app, text, Object.fromEntries(steps.map(({ name, figure }) => [name, figure.element]))),
      async update(state, signal, data) {
        const pairs = state.edits.match(/\d+/g)?.map((point) => Number(point) - 1) ?? [];
        const solution = await app.pool.run("edited", [optionsOf(state), pairs, state.strength], {
          source: data.source,
          signal,
        });
        const [picture] = await picturesOf(app.pool, data, [solution], signal);
        Object.assign(app.facts, factsOf(picture), { zeros: zerosOf(picture) });
        for (const { step, editor, board, figure } of steps) {
          figure.show(state, step.say(picture));
          editor.show(picture);
          board.show(picture, step.summary(picture));
        }
      },
    };
  },
};
