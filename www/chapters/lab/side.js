/** One side of the lab: the figure of one method, with its rates and its views. */

/** @import { Options } from "../../base/types.js" */
/** @import { Data } from "../../sources/types.js" */
/** @import { App, Compute } from "../../ui/types.js" */
/** @import { Size } from "../../ui/figure.js" */
/** @import { Followed } from "../../views/picture.js" */
/** @import { State } from "./outline.js" */

import { counted } from "../../base/format.js";
import { openExportDialog } from "../../share/result.js";
import { control } from "../../ui/controls.js";
import { button, h } from "../../ui/dom.js";
import { createFigure, header, tools } from "../../ui/figure.js";
import { turn } from "../../ui/runner.js";
import { hint, meaningOf } from "../../ui/terms.js";
import { factsOf } from "../../views/picture.js";
import { MANY } from "../../views/pixels.js";
import { savePng } from "../../views/png.js";
import { createScores, createWarnings } from "../../views/scores.js";
import { createViewer } from "../../views/viewer.js";
import { explainChoice } from "../explain.js";
import { createMeans } from "./means.js";
import { createPreviews, VIEWS, viewOf } from "./views.js";

const VERDICTS = { subspaces: "subspaces", groups: "groups, not subspaces", none: "no structure" };

/** @typedef {Record<"left" | "right", Followed & { data: Data, options: Options }>} Sides what the lab's figures show */

/** @type {Size} */
export const SIZE = { smallest: [10, 17], tallest: 34, reserve: 35.625 };

/**
 * @param {App<State>} app
 * @param {"left" | "right"} side
 * @param {Compute<State, Sides>} data
 */
export function createSide(app, side, data) {
  const [scores, warnings] = [createScores(), createWarnings()];
  const [viewer, previews, means] = [createViewer(app), createPreviews(app), createMeans(app, scores.showMeans)];
  const [method, meaning, about] = [control(app, side), hint("this method", ""), h("span", { class: "note about" })];
  for (const element of [method, meaning, about, means.element]) element.classList.add("on-page");
  const heading = h("h2", { class: "side-name" });

  /** @type {Sides["left"] | undefined} */
  let shown;
  const savePicture = () => savePng(app.store.state.view, [[heading.textContent ?? "", viewer.surface]]);
  const explain = () => shown && explainChoice(app, shown.picture);
  const why = button("Why this?", explain, { class: "link on-request", hidden: true });
  const exporter = button("Export", () => shown && openExportDialog(app, { ...shown, savePicture }));

  const figure = createFigure(app, {
    name: side,
    title: `the ${side} method`,
    kind: "side",
    size: SIZE,
    // The method on the left is `two-step` at first, which has no ε.
    leading: side === "left" ? ["sigma", "lambda", "neighbours", "affinity"] : undefined,
    data,
    header: header(method, heading, meaning, about, why, means.element, tools(exporter)),
    panels: [
      h("div", {}, scores.element, h("div", { class: "views" }, viewer.element, previews.element), warnings.element),
    ],
    facts: (sides) => factsOf(sides[side].picture, side),
    draw(sides, state) {
      const { picture, options, data } = sides[side];
      const [{ result, scene, coefficients }, isNew] = [picture, picture !== shown?.picture];
      shown = sides[side];
      heading.textContent = result.method;
      meaning.dataset.meaning = meaningOf(result.method);
      about.textContent = [
        !options.clusters && `${counted(result.clusters, "cluster")} found`,
        result.verdict && VERDICTS[result.verdict],
      ]
        .filter(Boolean)
        .join(" · ");
      about.title = about.textContent;
      why.hidden = !result.choice;
      scores.show(picture);
      // Programs that drive the page read these (docs/links.md).
      Object.assign(figure.element, { result, coefficients });
      warnings.show([...scene.warnings, ...result.warnings]);
      viewer.show(VIEWS[viewOf(picture, state.view)], picture, state);
      previews.show(picture, state);
      means.show(data.source, options);
      // A new picture of many points takes a while, so the browser handles input before the next figure is drawn.
      return isNew && picture.count > MANY && turn();
    },
  });
  figure.element.dataset.side = side;
  return { figure, means };
}
