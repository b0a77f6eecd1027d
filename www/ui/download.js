/** Handing a file to the user. */

import { h } from "./dom.js";

/**
 * @param {string} name
 * @param {string | Blob} content
 */
export function download(name, content) {
  const address = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/**
 * Draws on paper and offers the result as a PNG.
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
}
