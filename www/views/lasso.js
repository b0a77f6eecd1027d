/** Selects the points of a view by drawing a loop around them. */

import { button, setPressed, svg } from "../ui/dom.js";

/** Whether a ray from a place crosses a loop an odd number of times. @type {(loop: number[][], x: number, y: number) => boolean} */
function encloses(loop, x, y) {
  let isInside = false;
  for (let k = 0, [lastX, lastY] = loop[loop.length - 1]; k < loop.length; [lastX, lastY] = loop[k++]) {
    const [ownX, ownY] = loop[k];
    if (ownY > y !== lastY > y && x < ownX + ((lastX - ownX) * (y - ownY)) / (lastY - ownY)) isInside = !isInside;
  }
  return isInside;
}

/**
 * Gives the button that turns the lasso on for one loop. Dragging with Alt draws one too.
 * @param {ReturnType<typeof import("./viewer.js").createViewer>} viewer
 * @param {(points: number[], isMore: boolean) => void} select `isMore` says that Shift was held
 */
export function createLasso({ element, surface, drawn }, select) {
  const line = svg("polygon", {});
  element.append(svg("svg", { class: "lasso", "aria-hidden": "true" }, line));
  const toggle = button("Lasso", () => turn(!element.classList.contains("lassoing")), {
    "data-control": "edit",
    class: "on-request",
  });
  /** @param {boolean} isOn */
  const turn = (isOn) => setPressed(toggle, element.classList.toggle("lassoing", isOn));
  turn(false);
  /** @type {PointerEvent[]} */
  let path = [];

  /** The canvas's own gestures do not get the events of a loop. @type {(type: string, handle: (event: PointerEvent) => void) => void} */
  function listen(type, handle) {
    const listener = (/** @type {any} */ event) => {
      const begins =
        type === "pointerdown" &&
        event.target === surface.canvas &&
        (event.altKey || element.classList.contains("lassoing"));
      if (!begins && path.length === 0) return;
      event.stopPropagation();
      handle(event);
      const { left, top } = element.getBoundingClientRect();
      line.setAttribute("points", path.map(({ clientX, clientY }) => [clientX - left, clientY - top]).join(" "));
    };
    element.addEventListener(type, listener, { capture: true });
  }
  listen("pointerdown", (event) => {
    surface.canvas.setPointerCapture(event.pointerId);
    path = [event];
  });
  listen("pointermove", (event) => path.push(event));
  listen("pointercancel", () => path.splice(0));
  listen("pointerup", ({ shiftKey }) => {
    const { places = new Float64Array(), window } = drawn();
    const all = path.splice(0).map((event) => surface.placeOf(event).map((part, axis) => part + window[axis]));
    const loop = all.filter((_, k) => k % Math.ceil(all.length / 100) === 0);
    turn(false);
    select(
      Array.from({ length: places.length / 2 }, (_, i) => i).filter((i) =>
        encloses(loop, places[2 * i], places[2 * i + 1]),
      ),
      shiftKey,
    );
  });
  return toggle;
}
