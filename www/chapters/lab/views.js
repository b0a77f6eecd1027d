/** The views of a result that the lab offers, and the small previews that choose among them. */

/** @import { App } from "../../ui/types.js" */
/** @import { Picture } from "../../views/picture.js" */
/** @import { State } from "./outline.js" */

import { h, setPressed } from "../../ui/dom.js";
import { embedding } from "../../views/embedding.js";
import { graph } from "../../views/graph.js";
import { items } from "../../views/items.js";
import { matrix } from "../../views/matrix.js";
import { MANY } from "../../views/pixels.js";
import { isPlain } from "../../views/plain.js";
import { space } from "../../views/space.js";
import { Surface } from "../../views/surface.js";
import { lookAt } from "../../views/viewer.js";
import { lab } from "./outline.js";

export const VIEWS = { items, graph, space, matrix, embedding };

/**
 * The view that a picture gets. `items` shows the data as it is, which is possible for images, tracks and points of two or
 * three coordinates. Those points need no projection, so for them it takes the place of `space`.
 * @type {(picture: Picture, view: State["view"]) => State["view"]}
 */
export function viewOf({ images, tracks, scene }, view) {
  if (view === "space" && isPlain(scene)) return "items";
  return view === "items" && !images && !tracks && !isPlain(scene) ? "graph" : view;
}

/** @param {App<State>} app */
export function createPreviews({ store }) {
  const previews = /** @type {State["view"][]} */ (Object.keys(VIEWS)).map((view) => {
    const surface = new Surface((sheet, /** @type {Picture} */ picture) =>
      VIEWS[view].draw(sheet, picture, { ...lookAt(picture, store.state), small: true }),
    );
    const label = lab.fields.view.choices?.[view];
    const onclick = () => store.set({ view, zoom: 1, x: 0.5, y: 0.5 });
    const attributes = { type: "button", "data-view": view, "aria-label": label, hidden: view === "items", onclick };
    return { view, surface, element: h("button", attributes, surface.canvas, label) };
  });
  const attributes = { class: "previews on-page", role: "group", "aria-label": "View", "data-control": "view" };
  return {
    element: h("div", attributes, ...previews.map(({ element }) => element)),
    /** @type {(picture: Picture, state: State) => void} */
    show(picture, state) {
      const isSlow = picture.count >= MANY;
      for (const { view, surface, element } of previews) {
        element.hidden = viewOf(picture, view) !== view;
        setPressed(element, view === viewOf(picture, state.view));
        // The small 3-D view turns with the large one, unless there are too many points to draw it that often.
        if (
          picture !== surface.subject ||
          (!isSlow && VIEWS[view].turns?.(picture) && view === viewOf(picture, state.view))
        )
          surface.show(picture, VIEWS[view].summary(picture), isSlow);
      }
    },
  };
}
