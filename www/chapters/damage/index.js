/** Three kinds of damage to the paper's model, each with its remedy. */

/** @import { Damage, Options } from "../../base/types.js" */
/** @import { Data } from "../../sources/types.js" */
/** @import { App, Chapter, Compute } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { Sheet } from "../../views/surface.js" */
/** @import { Restoration } from "../../workers/types.js" */
/** @import { State } from "./outline.js" */

import { counted, figure, fixed, percent } from "../../base/format.js";
import { clusterCommand, flags } from "../../share/command.js";
import { modelOf } from "../../sources/library.js";
import { control } from "../../ui/controls.js";
import { createFigure } from "../../ui/figure.js";
import { createBoard } from "../../views/board.js";
import { drawMark } from "../../views/marks.js";
import { createSolver, groupName } from "../../views/picture.js";
import { drawLine, write } from "../../views/surface.js";
import { drawThumbnail } from "../../views/thumbnails.js";
import { damagedSource } from "../../workers/solve.js";
import { createGraphs } from "../graphs.js";
import { modelOptions } from "../options.js";
import text from "./text.md";

/** @typedef {{ damage: Damage, more?: Options, missing?: "fill" | "keep" }} Side */

/** @type {Record<string, (state: State) => Side[]>} for each kind of damage, the plain method and the remedy */
const SIDES = {
  outliers: ({ strays }) => [{}, { outliers: true }].map((more) => ({ damage: { outliers: strays }, more })),
  corruption: ({ corrupted, repair }) =>
    [{}, { repair: repair || undefined }].map((more) => ({ damage: { corrupted }, more })),
  gaps: ({ hidden }) => /** @type {const} */ (["fill", "keep"]).map((missing) => ({ damage: { hidden }, missing })),
};

/** @type {(state: State, side: Side) => Options} */
const optionsOf = (state, { more }) => ({ ...modelOptions(state, "lasso", state.subspaces), normalize: true, ...more });

/** @type {(state: State, side: Side) => Data} */
function dataOf(state, { damage, missing }) {
  const names = Array.from({ length: state.subspaces }, (_, k) => `subspace ${k + 1}`);
  const source = damagedSource(modelOf(state), damage, missing === "fill");
  return { source, classes: state.subspaces, classNames: [...names, "outliers"] };
}

/** @type {(app: App<State>, kind: string) => Compute<State, Picture[]>} */
function solving(app, kind) {
  const solvers = [createSolver(app), createSolver(app)];
  return async ({ state }) => {
    const sides = SIDES[kind](state).map((side, k) => solvers[k](dataOf(state, side), [optionsOf(state, side)]));
    return (await Promise.all(sides)).flat();
  };
}

/** @type {(app: App<State>) => HTMLElement} */
const price = (app) => control(app, "repair", { field: { slider: { min: 0.1, max: 10, step: 0.05, log: true } } });

/** An outlier is right only if it is flagged. @param {Picture} picture */
const sayPlaced = ({ wrong, count }) => `**${percent(1 - wrong.length / count)}** of the points are where they belong.`;

/** Each group's scores in a row of its own, on a logarithmic scale. @type {(sheet: Sheet, picture: Picture) => void} */
function drawScores(sheet, picture) {
  const [{ width, height, theme }, { scores = [], points = [] } = {}] = [sheet, picture.result.outliers];
  const [most, pitch] = [Math.max(4, ...scores), (height - 34) / picture.runs.length];
  const x = (/** @type {number} */ score) => 78 + ((width - 92) * Math.log(Math.max(1, score))) / Math.log(most);
  for (let score = 1; score <= most; score *= most > 100 ? 10 : 2) {
    drawLine(sheet, { colour: theme.line }, [x(score), 0], [x(score), height - 34]);
    write(sheet, figure(score), x(score), height - 25, { align: "center" });
  }
  write(sheet, "cost of the point's sum", (width + 64) / 2, height - 8, { align: "center" });
  picture.runs.forEach(({ group, from, to }, row) => {
    write(sheet, groupName(picture, group), 0, (row + 0.5) * pitch);
    picture.order.subarray(from, to).forEach((i, k) => {
      const place = [x(scores[i]), (row + 0.2 + (0.6 * k) / (to - from)) * pitch];
      drawMark(sheet, group, place, 3.2, points.includes(i));
    });
  });
}

/** @type {(app: App<State>, solve: Compute<State, Picture[]>) => import("../../ui/types.js").Figure} */
function costs(app, solve) {
  const board = createBoard(drawScores);
  return createFigure(app, {
    name: "costs",
    title: "what each point costs",
    size: { smallest: [20, 12] },
    controls: ["strays", "sigma"],
    async data(job) {
      const [, picture] = await solve(job);
      const { scores = [], points = [] } = picture.result.outliers ?? {};
      const first = picture.runs[job.state.subspaces]?.from ?? picture.count;
      const area = await app.pool.run("separation", [Float64Array.from(scores), first], { signal: job.signal });
      const caught = points.filter((i) => i >= first).length;
      const cost = scores.slice(0, first).reduce((sum, score) => sum + score, 0) / first;
      return { picture, area, cost, caught, all: picture.count - first, mistaken: points.length - caught };
    },
    panels: [board.element],
    caption({ area, caught, all, mistaken }) {
      const others = `${counted(mistaken, "point")} of the subspaces`;
      if (area === undefined) return `There are no outliers, and it flags ${others}.`;
      return `Hollow marks are flagged: **${caught} of the ${counted(all, "outlier")}**, and ${others}. The AUC is **${fixed(area, 3)}**.`;
    },
    facts: ({ area = Number.NaN, cost, caught, all }) => ({ auc: area, cost, caught, strays: all }),
    draw: ({ picture }, _, caption) => board.show(picture, caption),
  });
}

/** @type {(sheet: Sheet, restoration: Restoration) => void} */
function drawFaces(sheet, { side: pixels, images: values, misses }) {
  const { width, height, theme } = sheet;
  const names = ["the true face", "corrupted", "plain sum", "with repair", "errors found"];
  const images = { values: Float64Array.from(values), width: pixels, height: pixels };
  const sideWith = (/** @type {number} */ across) => Math.min(width / across - 8, height / Math.ceil(5 / across) - 36);
  const across = sideWith(3) > sideWith(5) ? 3 : 5;
  const [side, rows] = [sideWith(across), Math.ceil(5 / across)];
  names.forEach((name, k) => {
    const [x, y] = [((k % across) + 0.5) * (width / across), (Math.floor(k / across) + 0.5) * (height / rows) - 16];
    drawThumbnail(sheet, images, k, x, y, side, k === 3 ? theme.accent : theme.line);
    write(sheet, name, x, y + side / 2 + 11, { align: "center", colour: theme.ink, size: 12 });
    if (k - 1 in misses) write(sheet, `off by ${percent(misses[k - 1])}`, x, y + side / 2 + 25, { align: "center" });
  });
}

/** @param {App<State>} app */
function face(app) {
  const board = createBoard(drawFaces);
  /** @type {import("../../ui/runner.js").Slot<Restoration>} */
  const slot = app.slot();
  return createFigure(app, {
    name: "face",
    title: "a face restored",
    size: { smallest: [20, 13], onPhone: 18 },
    controls: ["corrupted", price(app)],
    data: ({ state: { corrupted, repair } }) =>
      slot.run([corrupted, repair], (signal) => app.pool.run("restoration", [corrupted, repair || 1000], { signal })),
    panels: [board.element],
    facts: ({ misses: [, plain, repaired] }) => ({ "plain.error": plain, "repaired.error": repaired }),
    draw(restoration) {
      const [corrupted, plain, repaired] = restoration.misses.map(percent);
      board.show(
        restoration,
        `The corrupted face is off by ${corrupted}, the plain sum by ${plain}, and the sum with repair by ${repaired}.`,
      );
    },
  });
}

/** @type {Chapter<State>} */
export const chapter = {
  text,
  solutions: () => 12,
  command: (state) =>
    Object.values(SIDES)
      .flatMap((sides) => sides(state))
      .map((side) => {
        const source = `subspace-lab generate${flags({ ...modelOf(state), ...side.damage })}`;
        return clusterCommand(state, { ...optionsOf(state, side), missing: side.missing }, source);
      })
      .join("\n"),
  open(app) {
    const withOutliers = solving(app, "outliers");
    const outliers = createGraphs(app, {
      name: "outliers",
      title: "outliers",
      sides: { plain: "Every point gets a cluster", flagged: "With outliers flagged" },
      say: sayPlaced,
      controls: ["strays", "sigma"],
      data: withOutliers,
    });
    const corruption = createGraphs(app, {
      name: "corruption",
      title: "corrupted entries",
      sides: { corrupted: "Every entry is trusted", repaired: "With repair" },
      controls: ["corrupted", price(app), "sigma"],
      data: solving(app, "corruption"),
    });
    const gaps = createGraphs(app, {
      name: "gaps",
      title: "missing entries",
      sides: { fill: "Fill the gaps first", keep: "Use what was observed" },
      controls: ["hidden", "sigma"],
      data: solving(app, "gaps"),
    });
    return { figures: [outliers, costs(app, withOutliers), corruption, face(app), gaps] };
  },
};
