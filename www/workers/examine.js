/** Reading files with the core's readers, in a worker that lives for one call: reading takes much memory. */

/** @import { Binary, Spawn } from "./protocol.js" */

import { fromBase64 } from "../base/bytes.js";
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
  const pool = new Pool({
    wasm: fromBase64(binary.encoded),
    spawn: workers(binary.source),
    fallback: mainThread,
    size: 1,
  });
  try {
    return await pool.run("examine", [files.map((file) => file.name), files.map((file) => file.bytes), reading], {
      signal,
    });
  } finally {
    pool.release();
  }
}
