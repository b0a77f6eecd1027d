/** Lets a presenter's remote control step through the fitted figures, and on through the slides around them. */

/** @type {Record<string, number>} the keys that a remote control sends */
const STEPS = { PageDown: 1, PageUp: -1, ArrowRight: 1, ArrowLeft: -1, ArrowDown: 1, ArrowUp: -1 };

/** These elements use the arrow keys themselves. So does any other that calls `preventDefault`. */
const ARROWED = "input, select, textarea, .scroller";

const TYPED = "input[type=text], input[type=search], textarea";

/** A deck loads a frame anew each time that its slide shows. The frame's name lasts, and says that the talk has gone past it. */
const PASSED = "subspace-lab:passed";

/** reveal.js takes the focus back from a frame once, in the first second after the frame has loaded. */
const FOCUS_AGAIN_MS = [0, 250, 1200];

/**
 * @param {object} figures
 * @param {() => boolean} figures.isFitted
 * @param {() => boolean} figures.hasSteps whether there are several to step through
 * @param {(by: number) => boolean} figures.step says whether there was a figure to go to
 * @param {() => void} figures.toLast
 */
export function followClicker({ isFitted, hasSteps, step, toLast }) {
  const isActive = () => isFitted() && !document.querySelector("dialog[open]");
  /** Whether we are on the present slide of a reveal.js deck, which tells its frames so. */
  let isOnSlide = false;

  addEventListener("keydown", (event) => {
    const { key, target } = event;
    const within = (/** @type {string} */ selector) => target instanceof Element && target.closest(selector);
    const isArrow = key.startsWith("Arrow");
    if (!isActive() || !STEPS[key] || event.altKey || event.ctrlKey || event.metaKey) return;
    if (isArrow ? event.defaultPrevented || within(ARROWED) : within("textarea")) return;
    const hasStepped = step(STEPS[key]);
    // Otherwise a slider that has the focus would move too. If there is no figure to go to, the page around us scrolls.
    if (hasStepped || within("[type=range], select")) event.preventDefault();
    if (hasStepped || self === top) return;
    if (isOnSlide) window.name = STEPS[key] > 0 ? PASSED : "";
    // The deck gets the next keys only if it has the focus before it hides this frame.
    if (isOnSlide || !isArrow) parent.focus();
    parent.postMessage(JSON.stringify({ method: STEPS[key] > 0 ? "next" : "prev" }), "*");
  });

  // A control that was used with the pointer gives the keys back. One that was reached by keyboard keeps them.
  let isPointing = false;
  addEventListener("keydown", () => {
    isPointing = false;
  });
  for (const type of ["pointerup", "change"]) {
    addEventListener(type, () => {
      isPointing ||= type === "pointerup";
      const focused = document.activeElement;
      if (!isPointing || !isActive() || !(focused instanceof HTMLElement)) return;
      if (!focused.matches(type === "change" ? TYPED : `${TYPED}, select`)) focused.blur();
    });
  }

  /** @param {MessageEvent} event */
  function onMessage({ data, source }) {
    if (source !== parent || !["slide:start", "slide:stop"].includes(data)) return;
    isOnSlide = data === "slide:start";
    if (isOnSlide && window.name === PASSED && isFitted()) toLast();
    if (!isOnSlide && document.hasFocus()) parent.focus();
    for (const wait of FOCUS_AGAIN_MS) setTimeout(takeKeys, wait);
  }
  const takeKeys = () => isOnSlide && isFitted() && hasSteps() && focus();
  addEventListener("message", onMessage);
  // The deck may have spoken before the lab had loaded, and start.js has kept what it said. The link is read first.
  queueMicrotask(() => Reflect.get(globalThis, "subspaceLabMessages")?.splice(0).forEach(onMessage));
}
