/** Reading files with the core's readers, in a worker that lives for one call: reading takes much memory. */

/** @import { Spawn } from "./protocol.js" */

import { Pool } from "./pool.js";

/** @typedef {{ name: string, bytes: Uint8Array, onDisk?: Blob }} Loaded of a file that stays `onDisk`, `bytes` is only the start */

/**
 * @param {(source: string) => Spawn} workers
 * @param {Loaded[]} files
 * @param {object} reading the core's `Reading`
 * @param {AbortSignal} [signal]
 */
export async function examineWith(workers, files, reading, signal) {
  const { binary } = await import("./reader-binary.js");
  const pool = new Pool({ binary, workers, size: 1 });
  // The core takes a missing option for its default, but not one that is undefined.
  const said = Object.fromEntries(Object.entries(reading).filter(([, value]) => value !== undefined));
  try {
    return await pool.run(
      "examine",
      [files.map((file) => file.name), files.map((file) => file.onDisk ?? file.bytes), said],
      {
        signal,
      },
    );
  } finally {
    pool.release();
  }
}
