/** Reads a user's files with the core's file readers. */

/** @import { Loaded } from "../workers/examine.js" */
/** @import { Reading } from "../base/types.js" */

import { examineWith } from "../workers/examine.js";
import { webWorkers } from "../workers/threads.js";
import { MOST, MOST_BYTES } from "./limits.js";

/**
 * @param {Loaded[]} files
 * @param {Reading} reading
 * @param {AbortSignal} [signal]
 */
export async function examine(files, reading, signal) {
  // The limits leave some room, since a file may hold other columns and variables beside the points.
  const limits = { values: 1.5 * MOST.values, bytes: 1.5 * MOST_BYTES };
  return examineWith(await import("../workers/reader-binary.js"), webWorkers, files, { ...reading, limits }, signal);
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
