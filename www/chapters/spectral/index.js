/** Table I of the paper: from coefficients to labels, on a graph that the reader edits. */

/** @import { Chapter, Compute, Job } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Sheet } from "../../views/surface.js" */
/** @import { State } from "./outline.js" */

import { counted, figure, listed, percent } from "../../base/format.js";
import { clusterCommand } from "../../share/command.js";
import { defaults } from "../../state/state.js";
import { button, buttons } from "../../ui/dom.js";
import { createFigure, titled } from "../../ui/figure.js";
import { createLegend } from "../../ui/legend.js";
import { createBoard } from "../../views/board.js";
import { drawEigenvalues, embedding } from "../../views/embedding.js";
import { matrix } from "../../views/matrix.js";
import { factsOf, picturesOf } from "../../views/picture.js";
import { modelOptions } from "../options.js";
import { createEditor } from "./editor.js";
import { drawSpots } from "./spots.js";
import text from "./text.md";

const LOOK = { point: -1, yaw: 0, pitch: 0 };
/** Below this an eigenvalue is rounding error. */
const ZERO = 1e-9;

/** @param {Picture} picture */
const zerosOf = ({ eigenvalues }) => eigenvalues.filter((value) => value < ZERO).length;

/** @type {Record<string, { title: string, heading: string, legend: import("../../ui/legend.js").Entries, draw(sheet: Sheet, picture: Picture): unknown, summary(picture: Picture): string, say(picture: Picture): string }>} */
const STEPS = {
  pieces: {
    title: "coefficients and pieces",
    heading: "The coefficients",
    legend: [
      ["cell", "coefficient, darker if larger"],
      ["false-cell", "false one"],
    ],
    draw: (sheet, picture) => matrix.draw(sheet, picture, LOOK),
    summary: matrix.summary,
    say: ({ found, edges, pieces }) =>
      `${counted(found.all, "coefficient")} make ${counted(edges.rows.length, "edge")}, and the graph is in **${counted(pieces, "piece")}**.`,
  },
  eigenvalues: {
    title: "the eigenvalues",
    heading: "Each pattern's roughness",
    legend: [],
    draw: (sheet, picture) => drawEigenvalues(sheet, picture, 0),
    summary: embedding.summary,
    say(picture) {
      const [{ eigenvalues, pieces, result }, zeros] = [picture, zerosOf(picture)];
      const small = Array.from(eigenvalues.subarray(zeros, result.clusters), figure);
      const lone =
        pieces > zeros
          ? ` ${counted(pieces - zeros, "point")} with no edge ${pieces - zeros > 1 ? "are" : "is"} left out.`
          : "";
      const isSplit = result.clusters > Math.max(zeros, picture.runs.length);
      const why = isSplit
        ? "\nThe gap has jumped, so the count is too high. One plane must then be split, and it is the one with the loosest edges, even if you never touched it."
        : "";
      return `**${counted(zeros, "eigenvalue")} ${zeros === 1 ? "is" : "are"} zero**${small.length > 0 ? `, and then ${small.length > 1 ? "come" : "comes"} ${listed(small)}` : ""}. The largest gap follows number **${result.clusters}**.${lone}${why}`;
    },
  },
  embedding: {
    title: "the embedding",
    heading: "The embedding",
    legend: [],
    draw: drawSpots,
    summary: embedding.summary,
    say: ({ result }) =>
      `The points gather in **${counted(result.clusters, "cluster")}**, and **${percent(result.metrics.ccr)}** of them are with their own subspace.`,
  },
};

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: () => 1,
  command: (state) => clusterCommand(state, modelOptions(state, "lasso")),
  mend(state) {
    const { subspaces, dim, density } = defaults(state.chapter);
    if (state.subspaces === subspaces && state.dim === dim && state.density === density) return undefined;
    return {
      changes: { subspaces, dim, density },
      notice: "This chapter's graph always has the same number of points.",
    };
  },
  open(app) {
    const { store, pool } = app;
    /** @type {(i: number, j: number) => void} */
    function toggle(i, j) {
      const edits = new Set(store.state.edits.split(",").filter(Boolean));
      const pair = `${Math.min(i, j) + 1}-${Math.max(i, j) + 1}`;
      if (!edits.delete(pair)) edits.add(pair);
      store.set({ edits: [...edits].join() }, { step: true });
    }
    /** @type {(job: Job<State>, clusters?: number) => Promise<Picture>} */
    async function solved({ state, data, signal }, clusters) {
      const pairs = state.edits.match(/\d+/g)?.map((point) => Number(point) - 1) ?? [];
      const call = { source: data.source, signal };
      const solution = await pool.run("edited", [modelOptions(state, "lasso", clusters), pairs, state.strength], call);
      return (await picturesOf(pool, data, [solution], signal))[0];
    }
    /** Only the figure of the eigenvalues lets the gap count the clusters. @type {Compute<State, Picture>} */
    async function told(job) {
      const free = await solved(job);
      const count = Math.max(job.state.subspaces, zerosOf(free));
      return free.result.clusters === count ? free : solved(job, count);
    }
    const figures = Object.entries(STEPS).map(([name, step]) => {
      const [editor, board] = [
        createEditor(toggle),
        createBoard((sheet, /** @type {Picture} */ own) => step.draw(sheet, own)),
      ];
      const undo = button("Undo all edits", () => store.set({ edits: "" }));
      app.watch(({ edits }) => undo.toggleAttribute("disabled", edits === ""));
      return createFigure(app, {
        name,
        title: step.title,
        size: { smallest: [10, 15], tallest: 20 },
        controls: ["strength", buttons("edits", undo)],
        data: name === "eigenvalues" ? solved : told,
        panels: [titled("The graph", editor.element), titled(step.heading, board.element)],
        legend: createLegend([
          ["edge", "edge within a plane"],
          ["false-edge", "false edge, between planes"],
          ["clusters", "the cluster that was found"],
          ...step.legend,
        ]),
        caption: step.say,
        facts: (picture) => (name === "eigenvalues" ? { ...factsOf(picture), zeros: zerosOf(picture) } : {}),
        draw(picture) {
          editor.show(picture);
          board.show(picture, step.summary(picture));
        },
      });
    });
    return { figures };
  },
};
