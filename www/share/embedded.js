/** How the lab behaves inside another page. */

/** @import { App } from "../ui/types.js" */
/** @import { State } from "../state/fields.js" */

import { offerText } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { addressOf } from "./link.js";

export const isFramed = () => self !== top;

/**
 * Tells the host the height that the lab needs, and does no work while it is out of view.
 * @param {App} app
 */
export function joinHost({ pool }) {
  pool.pause(true);
  new IntersectionObserver((entries) => pool.pause(!entries.at(-1)?.isIntersecting)).observe(document.body);
  new ResizeObserver(() => {
    const height = Math.ceil(document.body.getBoundingClientRect().height);
    parent.postMessage({ type: "subspace-lab:height", height }, "*");
  }).observe(document.body);
}

export function createFullLink() {
  const link = h("a", { target: "_blank" }, "Open in the full lab");
  link.addEventListener("click", (event) => {
    event.preventDefault();
    // Only this way of opening tells whether the host's sandbox allowed it.
    if (!open(link.href, "_blank")) offerText("Address of the full lab", link.href);
  });
  return {
    element: h("footer", { class: "credit" }, "Subspace Lab", link),
    show: (/** @type {State} */ state) =>
      link.setAttribute("href", addressOf({ ...state, embed: false, hide: "", figure: "" })),
  };
}

/**
 * Withholds the controls and figures that the link leaves out.
 * @param {State} state
 */
export function withhold({ hide, figure }) {
  const hidden = hide.split(",");
  /** @type {(selector: string, test: (element: Element) => boolean) => void} */
  const mark = (selector, test) => {
    for (const element of document.querySelectorAll(selector)) element.classList.toggle("withheld", test(element));
  };
  const hasControl = (/** @type {Element} */ element) =>
    [...element.querySelectorAll("[data-control]")].some(
      (control) => !control.closest("[hidden]") && !control.matches(".withheld"),
    );
  mark("[data-control]", (control) => hidden.includes(control.getAttribute("data-control") ?? ""));
  mark(".settings fieldset, .settings", (element) => !hasControl(element));
  const single = [...document.querySelectorAll("[data-figure]")].find(
    (found) => found.getAttribute("data-figure") === figure,
  );
  mark(
    "article > :not(.exercises), article [data-figure]",
    (element) => !!single && !element.contains(single) && !single.contains(element),
  );
  document.documentElement.toggleAttribute("data-single", !!single);
}
