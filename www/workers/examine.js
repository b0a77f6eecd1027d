/** Reading files with the core's readers, in a worker that lives for one call: reading takes much memory. */

/** @import { Binary, Spawn } from "./protocol.js" */

import { fromBase85 } from "../base/bytes.js";
import { failure } from "../base/errors.js";
import { Pool } from "./pool.js";

/** @typedef {{ name: string, bytes: Uint8Array }} Loaded */

/**
 * @param {{ binary: Binary, mainThread: Spawn }} reader
 * @param {(source: string) => Spawn} workers
 * @param {Loaded[]} files
 * @param {object} reading the core's `Reading`
 * @param {AbortSignal} [signal]
 */
export async function examineWith({ binary, mainThread }, workers, files, reading, signal) {
  let needsMore = false;
  async function whole() {
    const { encoded } = await import("./heavy-binary.js");
    needsMore = !encoded;
    return fromBase85(encoded ?? binary.encoded);
  }
  const pool = new Pool({
    wasm: fromBase85(binary.encoded),
    whole,
    spawn: workers(binary.source),
    fallback: mainThread,
    size: 1,
  });
  try {
    return await pool.run("examine", [files.map((file) => file.name), files.map((file) => file.bytes), reading], {
      signal,
    });
  } catch (error) {
    if (!needsMore || Object(error).code !== "worker-died") throw error;
    throw failure(
      "bad-file",
      "A saved copy of the lab reads no HDF5, TIFF, BMP or GIF. Use the lab's site, or the command line.",
    );
  } finally {
    pool.release();
  }
}
