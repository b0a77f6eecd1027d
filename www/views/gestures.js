/** What pointer, wheel and keyboard do on a view: choose a point, turn, pan and zoom. */

/** @typedef {import("../state/store.js").Store<import("../state/state.js").CameraState>} Store */

import { button, h } from "../ui/dom.js";
import { panned, zoomed } from "./camera.js";

/** A pointer that moves less than this many pixels has clicked. */
const CLICK = 4;
const ZOOM_STEP = 1.5;

/** @type {Record<string, [number, number]>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {import("./surface.js").Surface} surface
 * @param {Store} store
 * @param {{ pointAt(x: number, y: number): number, nameOf(point: number): string, count(): number, turns(): boolean }} view
 */
export function attachGestures(surface, store, view) {
  const { canvas } = surface;
  /** @type {(across: number, down: number, turning: boolean) => void} in pixels */
  function move(across, down, turning) {
    const { yaw, pitch } = store.state;
    if (!turning) return store.set(panned(store.state, across / surface.size.width, down / surface.size.height));
    store.set({
      yaw: ((Math.round(yaw - across / 2) + 900) % 360) - 180,
      pitch: Math.max(-90, Math.min(90, Math.round(pitch + down / 2))),
    });
  }
  /** @type {(factor: number, x: number, y: number) => void} */
  const zoomAt = (factor, x, y) =>
    store.set(zoomed(store.state, factor, [x / surface.size.width, y / surface.size.height]));

  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let moved = false;
  canvas.addEventListener("pointerdown", (event) => {
    moved = pointers.size > 0;
    pointers.set(event.pointerId, surface.placeOf(event));
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const [{ pointerId, shiftKey }, [x, y]] = [event, surface.placeOf(event)];
    const last = pointers.get(pointerId);
    if (!last) {
      const point = view.pointAt(x, y);
      canvas.classList.toggle("over-point", point >= 0);
      canvas.title = point >= 0 ? view.nameOf(point) : "";
      return;
    }
    if (Math.hypot(x - last[0], y - last[1]) < (moved ? 2 : CLICK)) return;
    moved = true;
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    if (other)
      zoomAt(
        Math.hypot(x - other[0], y - other[1]) / (Math.hypot(last[0] - other[0], last[1] - other[1]) || 1),
        other[0],
        other[1],
      );
    else move(x - last[0], y - last[1], view.turns() && !shiftKey);
  });
  canvas.addEventListener("pointerup", (event) => {
    const point = pointers.delete(event.pointerId) && !moved ? view.pointAt(...surface.placeOf(event)) : -1;
    if (point >= 0) store.set({ point: point + 1 });
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));

  // A pinch on a touchpad arrives as a wheel with Ctrl. A plain wheel scrolls the page, unless the view is zoomed.
  canvas.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey && store.state.zoom === 1) return;
      event.preventDefault();
      zoomAt(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 120), ...surface.placeOf(event));
    },
    { passive: false },
  );

  canvas.addEventListener("keydown", (event) => {
    const [arrow, power, count] = [ARROWS[event.key], { "+": 1, "=": 1, "-": -1 }[event.key], view.count()];
    if (event.altKey || event.metaKey || event.ctrlKey || count === 0 || !(arrow || power)) return;
    event.preventDefault();
    if (power) store.set(zoomed(store.state, ZOOM_STEP ** power));
    else if (!event.shiftKey)
      store.set({ point: ((Math.min(store.state.point, count) - 1 + arrow[0] + arrow[1] + count) % count) + 1 });
    else if (view.turns()) move(20 * arrow[0], 20 * arrow[1], true);
    else move(-40 * arrow[0], -40 * arrow[1], false);
  });
}

/**
 * @param {Store} store
 * @param {() => number[] | undefined} still the place to zoom in on, as shares of the canvas
 */
export const zoomButtons = (store, still) =>
  h(
    "div",
    { class: "zoom on-request", "data-control": "zoom" },
    button("+", () => store.set(zoomed(store.state, ZOOM_STEP ** 2, still())), { "aria-label": "Zoom in" }),
    button("−", () => store.set(zoomed(store.state, ZOOM_STEP ** -2)), { "aria-label": "Zoom out" }),
  );
