/** Shows any view on a large canvas, where pointer and keyboard can zoom, pan, turn and choose a point. */

/** @import { CameraState } from "../state/state.js" */
/** @import { Drawn, Points, View } from "./view.js" */

import { h } from "../ui/dom.js";
import { through } from "./camera.js";
import { attachGestures, zoomButtons } from "./gestures.js";
import { nearest } from "./marks.js";
import { MANY } from "./pixels.js";
import { createPlayer } from "./player.js";
import { Surface } from "./surface.js";

/** @type {(subject: Points, state: CameraState) => import("./view.js").Look} */
export const lookAt = ({ count }, { point, yaw, pitch, zoom }) => ({
  point: Math.min(point, count) - 1,
  yaw,
  pitch,
  zoom,
});

/** @param {import("../ui/types.js").App<CameraState>} app */
export function createViewer({ store }) {
  /** @type {Drawn & { window: number[] }} */
  let drawn = { pointAt: () => -1, window: [0, 0] };
  /** @type {Surface<{ view: View<any>, points: Points, state: CameraState }>} */
  const surface = new Surface((sheet, { view, points, state }) => {
    const large = through(sheet, state);
    drawn = { ...view.draw(large, points, { ...lookAt(points, state), frame: player.frame }), window: large.window };
  });
  const [{ canvas }, player] = [surface, createPlayer(surface)];
  Object.assign(canvas, { tabIndex: 0, className: "viewer" });

  attachGestures(surface, store, {
    pointAt: (x, y) => drawn.pointAt(x + drawn.window[0], y + drawn.window[1]),
    nameOf: (point) => surface.subject?.points.nameOf(point) ?? "",
    count: () => surface.subject?.points.count ?? 0,
    turns: () => !!surface.subject?.view.turns?.(surface.subject.points),
  });

  /** Where the point nearest to the middle is, as shares of the canvas. The middle itself may be empty. */
  function centralPoint() {
    const [{ places, window }, { width, height }] = [drawn, surface.size];
    if (!places) return undefined;
    const i = nearest(places, window[0] + width / 2, window[1] + height / 2, Infinity);
    return [(places[2 * i] - window[0]) / width, (places[2 * i + 1] - window[1]) / height];
  }

  return {
    surface,
    drawn: () => drawn,
    element: h("div", { class: "drawing" }, canvas, player.element, zoomButtons(store, centralPoint)),
    /** @type {<Subject extends Points>(view: View<Subject>, points: Subject, state: CameraState) => void} */
    show(view, points, state) {
      const turns = !!view.turns?.(points);
      const keys = `Arrow keys choose a point, and with Shift ${turns ? "turn" : "pan"} the view; + and − zoom.`;
      surface.show({ view, points, state }, `${view.summary(points)} ${keys}`, points.count >= MANY);
      player.offer(!!view.isAnimated?.(points));
      canvas.classList.toggle("turnable", turns);
      canvas.classList.toggle("zoomed", state.zoom > 1);
    },
  };
}
