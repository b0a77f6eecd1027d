/** Reading files with the core's readers, in a worker that lives for one call: reading takes much memory. */

/** @import { Binary, Spawn } from "./protocol.js" */

import { failure } from "../base/errors.js";
import { Pool } from "./pool.js";

/** @typedef {{ name: string, bytes: Uint8Array, onDisk?: Blob }} Loaded of a file that stays `onDisk`, `bytes` is only the start */

/** The module that has every reader. */
async function whole() {
  const { binary } = await import("./heavy-binary.js");
  if (binary) return binary;
  throw failure(
    "bad-file",
    "A saved copy of the lab reads no HDF5, NetCDF, Parquet, Arrow, safetensors, TIFF, BMP or GIF. Use the lab's site, or the command line.",
  );
}

/**
 * @param {{ binary: Binary }} reader the module of the common formats
 * @param {(source: string) => Spawn} workers
 * @param {Loaded[]} files
 * @param {object} reading the core's `Reading`
 * @param {AbortSignal} [signal]
 */
export async function examineWith({ binary }, workers, files, reading, signal) {
  const pool = new Pool({ binary, whole, workers, size: 1 });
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
