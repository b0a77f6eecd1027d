/** A figure of several results side by side, each with a title and a few words. */

/** @import { CameraState } from "../state/state.js" */
/** @import { Basics } from "../ui/figure.js" */
/** @import { Picture, View } from "../views/picture.js" */

import { counted, percent } from "../base/format.js";
import { createCaption, createFigure, titled } from "../ui/figure.js";
import { createLegend, showLegend } from "../ui/legend.js";
import { graph } from "../views/graph.js";
import { factsOf } from "../views/picture.js";
import { createViewer } from "../views/viewer.js";

/** @param {Picture} picture */
export const sayRate = ({ result }) => `**${percent(result.metrics.ccr)}** of the points are clustered right.`;

/** @param {Picture} picture */
const sayLinks = (picture) =>
  `**${counted(picture.found.all, "link")}**, ${picture.found.false.toLocaleString("en")} of them false.\n${sayRate(picture)}`;

/**
 * Its facts are those of each picture, under the name of its side.
 * @template {CameraState} Own
 * @param {import("../ui/types.js").App<Own>} app
 * @param {Basics<Own, Picture[]> & { sides: Record<string, string>, view?: View, say?(picture: Picture): string }} declared
 *   `sides` has a title for each picture
 */
export function createGraphs(app, { sides: titles, view = graph, say = sayLinks, ...declared }) {
  const sides = Object.values(titles).map((title) => ({ title, viewer: createViewer(app), caption: createCaption() }));
  const legend = createLegend();
  return createFigure(app, {
    ...declared,
    size: { smallest: [7, 15], tallest: 20 },
    panels: sides.map(({ title, viewer, caption }) => titled(title, viewer.element, caption.element)),
    legend,
    facts: (pictures) => Object.assign({}, ...Object.keys(titles).map((side, k) => factsOf(pictures[k], side))),
    draw(pictures, state) {
      sides.forEach(({ viewer, caption }, k) => {
        viewer.show(view, pictures[k], { ...state, point: 0 });
        caption.show(say(pictures[k]));
      });
      showLegend(legend, view.legend(pictures[pictures.length - 1]));
    },
  });
}
