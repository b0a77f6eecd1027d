/** Lets the user download a file. */

import { offerText, openDialog } from "./dialog.js";
import { h } from "./dom.js";

/** A host's sandbox can block a download without any sign, so in a frame the content is shown as well. */
const BLOCKED = "If no download has started, the page around the lab does not allow it.";

/**
 * @param {string} name
 * @param {string | Blob} content
 */
export function download(name, content) {
  const address = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
  if (self !== top && typeof content === "string") offerText(name, content, `${BLOCKED} Copy the text instead.`);
}

/**
 * Downloads an image as a PNG, on a background of the colour `paper`.
 * @param {string} name
 * @param {CanvasImageSource} image
 * @param {{ width: number, height: number, paper: string }} sheet
 */
export function downloadPng(name, image, { width, height, paper }) {
  const canvas = h("canvas", { width: Math.round(width), height: Math.round(height) });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.fillStyle = paper;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => blob && download(name, blob));
  if (self !== top)
    openDialog(
      name,
      h("p", {}, `${BLOCKED} Copy the picture instead.`),
      h("img", { src: canvas.toDataURL(), alt: name }),
    );
}

/**
 * Downloads text that the core wrote, and keeps its byte-order mark if it has one.
 * @type {(name: string, bytes: Uint8Array) => void}
 */
export const downloadBytes = (name, bytes) =>
  download(name, new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes));
