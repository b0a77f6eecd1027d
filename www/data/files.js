/** The user's files as bytes, and what the readers make of them. */

/** @import { Loaded } from "../core/examine.js" */
/** @import { Reading } from "../api/types.js" */

import { examineWith } from "../core/examine.js";
import { webWorkers } from "../core/threads.js";
import { part } from "../parts.js";
import { MOST_BYTES, MOST_POINTS, MOST_VALUES } from "./limits.js";

/** @typedef {{ name: string, file: File }} Chosen the name includes its folders */

/**
 * The files of a drop, with those in any folders. It must be called during the event.
 * @param {DataTransfer} transfer
 * @returns {Promise<Chosen[]>}
 */
export async function dropped(transfer) {
  const entries = [...transfer.items].map((item) => item.webkitGetAsEntry?.()).filter((entry) => !!entry);
  if (!entries.some((entry) => entry.isDirectory))
    return [...transfer.files].map((file) => ({ name: file.name, file }));
  const chosen = [];
  for (let entry = entries.pop(); entry && chosen.length <= MOST_POINTS; entry = entries.pop()) {
    const current = /** @type {FileSystemFileEntry & FileSystemDirectoryEntry} */ (entry);
    if (current.isFile)
      chosen.push({ name: current.fullPath.slice(1), file: await new Promise((...ends) => current.file(...ends)) });
    else if (!current.name.startsWith(".")) {
      const reader = current.createReader();
      /** @type {() => Promise<FileSystemEntry[]>} */
      const next = () => new Promise((...ends) => reader.readEntries(...ends));
      for (let batch = await next(); batch.length > 0; batch = await next()) entries.push(...batch);
    }
  }
  return chosen;
}

/**
 * @param {Chosen[]} chosen
 * @returns {Promise<Loaded[]>}
 */
export async function load(chosen) {
  if (chosen.length > MOST_POINTS || chosen.reduce((sum, { file }) => sum + file.size, 0) > MOST_BYTES) {
    throw new Error(
      `A tab takes ${MOST_BYTES / 1e6} MB in ${MOST_POINTS} files. Give a part of it, or use the command line.`,
    );
  }
  const loaded = [];
  for (const { name, file } of chosen) loaded.push({ name, bytes: new Uint8Array(await file.arrayBuffer()) });
  return loaded;
}

/**
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {AbortSignal} [signal]
 */
export async function examine(files, reading, signal) {
  // A file may hold other variables beside the points.
  const limits = { values: 2 * MOST_VALUES, bytes: 2 * MOST_BYTES };
  return examineWith(await part("reader"), webWorkers, files, { ...reading, limits }, signal);
}

/**
 * What to call the data: its file, or the folder of its images.
 * @param {{ name: string }[]} files
 * @param {Reading} [reading]
 */
export function titleOf(files, reading = {}) {
  const [first, ...others] = files
    .filter((file) => files.length === 1 || file.name !== reading.labels)
    .map((file) => file.name);
  if (others.length === 0) return first;
  return first.includes("/") ? first.split("/")[0] : "images";
}
