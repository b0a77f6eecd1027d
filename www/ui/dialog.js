/** Modal dialogs, and ways to copy text that also work where the clipboard is blocked. */

/** @import { Child } from "./dom.js" */

import { button, fill, h } from "./dom.js";

/**
 * Opens a dialog, which leaves the document when it closes. It replaces one of the same title, so a double click gives one.
 * @param {string} title
 * @param {Child[]} children
 */
export function openDialog(title, ...children) {
  for (const other of document.querySelectorAll("dialog"))
    if (other.getAttribute("aria-label") === title) other.close();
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
 * Text with a button that copies it. Where the clipboard is blocked, the button selects it.
 * @param {string} label
 * @param {string} text
 */
export function copyable(label, text) {
  const area = h("textarea", { readonly: true, rows: 4, "aria-label": label }, text);
  const press = button("Copy", async () => {
    area.select();
    press.textContent = (await copy(area.value)) ? "Copied" : "Selected: copy it by hand";
    setTimeout(() => fill(press, "Copy"), 3000);
  });
  return { area, element: h("div", { class: "copyable" }, area, press) };
}

/**
 * Offers text for the user to copy by hand.
 * @param {string} title
 * @param {string} text
 * @param {string} [reason]
 */
export function offerText(title, text, reason = "Select the text and copy it.") {
  const { area, element } = copyable(title, text);
  openDialog(title, h("p", {}, reason), element);
  area.focus();
  area.select();
}
