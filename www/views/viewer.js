/** A large view that answers to pointer and keyboard, and the small previews that choose it. */

/** @import { App } from "../chapters/types.js" */
/** @import { State } from "../state/fields.js" */
/** @import { Look, Picture, View } from "./picture.js" */

import { FIELDS } from "../state/fields.js";
import { button, fill, h } from "../ui/dom.js";
import { embedding } from "./embedding.js";
import { graph } from "./graph.js";
import { items } from "./items.js";
import { matrix } from "./matrix.js";
import { space } from "./space.js";
import { Surface } from "./surface.js";

/** @type {Record<State["view"], View>} */
const VIEWS = { items, graph, space, matrix, embedding };

const FRAME_MS = 70;

/** @param {Picture} picture */
const hasItems = ({ images, tracks }) => Boolean(images ?? tracks);

/** @type {(picture: Picture, state: State) => State["view"]} */
const viewOf = (picture, { view }) => (view === "items" && !hasItems(picture) ? "graph" : view);

/** A pointer that moves less than this many pixels has clicked. */
const CLICK = 4;

/** @type {Record<string, [number, number]>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {Picture} picture
 * @param {State} state
 * @returns {Look}
 */
const lookAt = (picture, { point, yaw, pitch }) => ({ point: Math.min(point, picture.order.length) - 1, yaw, pitch });

/** @param {App} app */
export function createViewer({ store }) {
  /** @type {{ picture: Picture, state: State } | undefined} */
  let shown;
  /** @type {(x: number, y: number) => number} */
  let pointAt = () => -1;
  let frame = 0;
  const surface = new Surface((sheet) => {
    if (shown)
      pointAt = VIEWS[shown.state.view].draw(sheet, shown.picture, { ...lookAt(shown.picture, shown.state), frame });
  });
  const { canvas } = surface;
  canvas.tabIndex = 0;
  canvas.className = "viewer";
  surface.describe("No result yet.");

  /**
   * @param {number} across degrees
   * @param {number} down degrees
   */
  function turn(across, down) {
    const { yaw, pitch } = store.state;
    store.set({
      yaw: ((Math.round(yaw - across) + 900) % 360) - 180,
      pitch: Math.max(-90, Math.min(90, Math.round(pitch + down))),
    });
  }

  /** @type {{ x: number, y: number, moved: boolean } | undefined} */
  let drag;
  canvas.addEventListener("pointerdown", (event) => {
    drag = { x: event.clientX, y: event.clientY, moved: false };
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!drag) {
      const point = pointAt(event.offsetX, event.offsetY);
      canvas.classList.toggle("over-point", point >= 0);
      canvas.title = point >= 0 ? (shown?.picture.names?.[point] ?? `point ${point + 1}`) : "";
      return;
    }
    const [across, down] = [event.clientX - drag.x, event.clientY - drag.y];
    if (Math.hypot(across, down) < (drag.moved ? 2 : CLICK)) return;
    drag = { x: event.clientX, y: event.clientY, moved: true };
    if (store.state.view === "space") turn(across / 2, down / 2);
  });
  canvas.addEventListener("pointerup", (event) => {
    const point = drag && !drag.moved ? pointAt(event.offsetX, event.offsetY) : -1;
    drag = undefined;
    if (point >= 0) store.set({ point: point + 1 });
  });
  canvas.addEventListener("pointercancel", () => {
    drag = undefined;
  });
  canvas.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow || !shown || event.altKey || event.metaKey) return;
    event.preventDefault();
    const count = shown.picture.order.length;
    if (event.shiftKey) turn(10 * arrow[0], 10 * arrow[1]);
    else store.set({ point: ((Math.min(store.state.point, count) - 1 + arrow[0] + arrow[1] + count) % count) + 1 });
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
    element: h("div", { class: "viewport" }, canvas, player),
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
      const keys = `Arrow keys choose a point${state.view === "space" ? "; with Shift they turn the view" : ""}.`;
      surface.describe(`${VIEWS[state.view].summary(picture)} ${keys}`);
      surface.draw();
    },
  };
}

/** @param {App} app */
export function createPreviews({ store }) {
  /** @type {Picture | undefined} */
  let shown;
  const previews = /** @type {State["view"][]} */ (Object.keys(VIEWS)).map((view) => {
    const surface = new Surface((sheet) => {
      if (shown && viewOf(shown, { ...store.state, view }) === view)
        VIEWS[view].draw(sheet, shown, { ...lookAt(shown, store.state), small: true });
    });
    const label = FIELDS.view.choices?.[view];
    const attributes = {
      type: "button",
      "data-view": view,
      "aria-label": label,
      hidden: view === "items",
      onclick: () => store.set({ view }),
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
        if (changed || (view === "space" && state.view === "space")) surface.draw();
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
