/** Hides the controls and figures that a link leaves out, or that a small frame has no room for. */

/** A fitted figure keeps this many of the side bar's controls in sight. If that would hide only one, it keeps all. */
const LEADING = 2;

/** @type {(selector: string, name: string, test: (element: HTMLElement) => boolean) => void} */
function mark(selector, name, test) {
  for (const element of document.querySelectorAll(selector))
    element.classList.toggle(name, element instanceof HTMLElement && test(element));
}

/** The names of the controls that apply and are not withheld. @param {ParentNode} parent */
export function controlsIn(parent) {
  const offered = [...parent.querySelectorAll("[data-control]:not(.withheld)")].filter(
    (own) => !own.closest("[hidden]"),
  );
  return [...new Set(offered.map((own) => own.getAttribute("data-control") ?? ""))];
}

/**
 * @param {string[]} hidden names of controls
 * @param {string[]} wanted those to keep in sight, from the most wanted down
 */
export function withholdControls(hidden, wanted) {
  mark("[data-control]", "withheld", (own) => hidden.includes(own.dataset.control ?? ""));
  // In a frame the side bar also lists the exercises.
  const isWanted = document.documentElement.matches("[data-more]");
  mark(
    ".settings fieldset, .settings",
    "withheld",
    (own) => controlsIn(own).length === 0 && !(isWanted && own.querySelector(".tasks > :not([hidden])")),
  );
  const offered = controlsIn(document.querySelector(".groups") ?? document);
  const leading =
    offered.length <= LEADING + 1 ? offered : wanted.filter((name) => offered.includes(name)).slice(0, LEADING);
  mark(".settings [data-control]", "leading", (own) => leading.includes(own.dataset.control ?? ""));
}

/** @param {import("./types.js").Figure | undefined} figure the only one to show, or undefined to show them all */
export function withholdFigures(figure) {
  const { element: single = null, name = "" } = figure ?? {};
  const belongs = (/** @type {HTMLElement} */ element) =>
    element.contains(single) || single?.contains(element) || element.dataset.about?.split(" ").includes(name);
  mark("article > :not(.exercises), article [data-figure]", "withheld", (element) => !!single && !belongs(element));
  mark("[data-figure]", "single", (element) => element === single);
}
