/** Modal dialogs, and copying that survives a blocked clipboard. */

/** @import { Child } from "./dom.js" */

import { button, h } from "./dom.js";

/**
 * Opens a dialog, which leaves the document when it closes.
 * @param {string} title
 * @param {Child[]} children
 */
export function openDialog(title, ...children) {
  const close = button("×", () => dialog.close(), { class: "quiet", "aria-label": "Close" });
  const dialog = h("dialog", { "aria-label": title }, h("header", {}, h("h2", {}, title), close), ...children);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * @param {string} text
 * @returns {Promise<boolean>} whether the browser allowed it
 */
export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/**
 * Offers text for the user to copy by hand.
 * @param {string} title
 * @param {string} text
 */
export function offerText(title, text) {
  const area = h("textarea", { readonly: true, rows: 4, "aria-label": title }, text);
  openDialog(title, h("p", {}, "Select the text and copy it."), area);
  area.focus();
  area.select();
}
