/** How the lab behaves inside another page. */

/** @import { App } from "../ui/types.js" */
/** @import { State } from "../state/state.js" */

import { WHOLE } from "../state/state.js";
import { offerText } from "../ui/dialog.js";
import { h } from "../ui/dom.js";
import { addressOf } from "./link.js";

export const isFramed = () => self !== top;

/**
 * Tells the host page what height the lab needs, and pauses all work while the lab is out of view.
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

/** The link from an embed to the whole lab, in the same state. */
export function createFullLink() {
  const words = [h("span", { class: "on-page" }, "Open in the full"), h("span", { class: "in-frame" }, "Full"), " lab"];
  const link = h("a", { target: "_blank" }, ...words);
  // The page in a notebook has no address.
  link.hidden = location.protocol === "about:";
  link.addEventListener("click", (event) => {
    event.preventDefault();
    // Unlike a plain link, `open` tells us if the host's sandbox blocked the new tab.
    if (!open(link.href, "_blank")) offerText("Address of the full lab", link.href);
  });
  return {
    element: link,
    show: (/** @type {State} */ state) => link.setAttribute("href", addressOf({ ...state, ...WHOLE })),
  };
}
