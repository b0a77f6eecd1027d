/** The files that a user drops or picks, as bytes. */

/** @import { Loaded } from "../workers/examine.js" */

import { MOST_BYTES, MOST_REGRESSED } from "../sources/limits.js";

/** The page keeps a file so that it can be read in another way. One of more bytes than this is left on the disk. */
const MOST_KEPT = 50e6;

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
  for (let entry = entries.pop(); entry && chosen.length <= MOST_REGRESSED.points; entry = entries.pop()) {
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
  if (chosen.length > MOST_REGRESSED.points || chosen.reduce((sum, { file }) => sum + file.size, 0) > MOST_BYTES) {
    throw new Error(
      `A tab takes ${MOST_BYTES / 1e6} MB in ${MOST_REGRESSED.points} files. Give a part of it, or use the command line.`,
    );
  }
  const loaded = [];
  for (const { name, file } of chosen) {
    // The lab's own results and models are read by the page itself. They name the lab at their start.
    const onDisk =
      file.size > MOST_KEPT && !(await file.slice(0, 256).text()).includes("subspace-lab") ? file : undefined;
    loaded.push({ name, bytes: new Uint8Array(await (onDisk?.slice(0, 256) ?? file).arrayBuffer()), onDisk });
  }
  return loaded;
}
