/** A large view that answers to pointer and keyboard, and the small previews that choose it. */

/** @import { App } from "../ui/types.js" */
/** @import { CameraState } from "../state/state.js" */
/** @import { Look, Picture } from "./picture.js" */

import { button, fill, h } from "../ui/dom.js";
import { through } from "./camera.js";
import { embedding } from "./embedding.js";
import { attachGestures, zoomButtons } from "./gestures.js";
import { graph } from "./graph.js";
import { items } from "./items.js";
import { matrix } from "./matrix.js";
import { MANY } from "./pixels.js";
import { space } from "./space.js";
import { Surface } from "./surface.js";

/** @typedef {CameraState & { view: keyof typeof VIEWS }} State */

const VIEWS = { items, graph, space, matrix, embedding };

const FRAME_MS = 70;

/** @param {Picture} picture */
const hasItems = ({ images, tracks }) => Boolean(images ?? tracks);

/** @type {(picture: Picture, state: State) => State["view"]} */
const viewOf = (picture, { view }) => (view === "items" && !hasItems(picture) ? "graph" : view);

/**
 * @param {Picture} picture
 * @param {State} state
 * @returns {Look}
 */
const lookAt = (picture, { point, yaw, pitch }) => ({ point: Math.min(point, picture.order.length) - 1, yaw, pitch });

/** @param {App<CameraState>} app */
export function createViewer({ store }) {
  /** @type {{ picture: Picture, state: State } | undefined} */
  let shown;
  /** @type {(x: number, y: number) => number} */
  let pointAt = () => -1;
  let frame = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let pending;
  const surface = new Surface((sheet) => {
    if (!shown) return;
    const large = through(sheet, shown.state);
    const find = VIEWS[shown.state.view].draw(large, shown.picture, { ...lookAt(shown.picture, shown.state), frame });
    pointAt = (x, y) => find(x + large.window[0], y + large.window[1]);
  });
  const { canvas } = surface;
  canvas.tabIndex = 0;
  canvas.className = "viewer";
  surface.describe("No result yet.");

  attachGestures(surface, store, {
    pointAt: (x, y) => pointAt(x, y),
    nameOf: (point) => shown?.picture.names?.[point] ?? `point ${point + 1}`,
    count: () => shown?.picture.order.length ?? 0,
    turns: () => shown?.state.view === "space",
  });

  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let animating = false;
  const player = button(
    "",
    () => {
      playing = !playing;
      play();
    },
    { class: "player", hidden: true },
  );

  function play() {
    player.textContent = playing ? "Pause" : "Play";
    if (animating) return;
    // Browsers give no animation frames to what is out of view. The clock keeps both sides in step.
    const step = (/** @type {number} */ now) => {
      animating = playing && !player.hidden && canvas.isConnected;
      if (!animating) return;
      requestAnimationFrame(step);
      if (frame === Math.floor(now / FRAME_MS)) return;
      frame = Math.floor(now / FRAME_MS);
      surface.draw();
    };
    step(performance.now());
  }

  return {
    surface,
    element: h("div", { class: "viewport" }, canvas, player, zoomButtons(store)),
    /**
     * @param {Picture} picture
     * @param {State} given
     */
    show(picture, given) {
      const state = { ...given, view: viewOf(picture, given) };
      shown = { picture, state };
      player.hidden = !(picture.tracks && state.view === "items");
      play();
      canvas.dataset.view = state.view;
      canvas.classList.toggle("zoomed", state.zoom > 1);
      const keys = `Arrow keys choose a point, and with Shift ${state.view === "space" ? "turn" : "pan"} the view; + and − zoom.`;
      surface.describe(`${VIEWS[state.view].summary(picture)} ${keys}`);
      // With many points each side takes a turn of its own, so that input is heard between them.
      clearTimeout(pending);
      if (picture.order.length < MANY) surface.drawSoon();
      else pending = setTimeout(() => surface.draw());
    },
  };
}

/** @param {App<State>} app */
export function createPreviews({ store }) {
  /** @type {Picture | undefined} */
  let shown;
  const previews = /** @type {State["view"][]} */ (Object.keys(VIEWS)).map((view) => {
    const surface = new Surface((sheet) => {
      if (shown && viewOf(shown, { ...store.state, view }) === view)
        VIEWS[view].draw(sheet, shown, { ...lookAt(shown, store.state), small: true });
    });
    const label = store.state.chapter.fields.view.choices?.[view];
    const attributes = {
      type: "button",
      "data-view": view,
      "aria-label": label,
      hidden: view === "items",
      onclick: () => store.set({ view, zoom: 1, x: 0.5, y: 0.5 }),
    };
    surface.describe("No result yet.");
    return { view, surface, element: h("button", attributes, surface.canvas, label) };
  });
  return {
    element: h(
      "div",
      { class: "previews", role: "group", "aria-label": "View", "data-control": "view" },
      ...previews.map((p) => p.element),
    ),
    /**
     * @param {Picture} picture
     * @param {State} state
     */
    show(picture, state) {
      const changed = picture !== shown;
      shown = picture;
      for (const { view, surface, element } of previews) {
        element.hidden = view === "items" && !hasItems(picture);
        element.setAttribute("aria-pressed", String(view === viewOf(picture, state)));
        if (changed) surface.describe(VIEWS[view].summary(picture));
        // With many points each preview takes a turn of its own, and the small 3-D one stays as it is.
        if (picture.order.length < MANY && (changed || (view === "space" && state.view === "space")))
          surface.drawSoon();
        else if (changed) setTimeout(() => surface.draw());
      }
    },
  };
}

/**
 * @param {HTMLElement} element
 * @param {[key: string, text: string][]} entries a key is the name of a swatch in legend.css
 */
export function showLegend(element, entries) {
  fill(
    element,
    ...entries.map(([key, text]) => h("li", {}, key !== "" && h("span", { class: `key key-${key}` }), text)),
  );
}

/**
 * @param {Picture} picture
 * @param {State} state
 */
export const legendOf = (picture, state) => VIEWS[viewOf(picture, state)].legend(picture);
