/** What a worker of the readers' module can be asked to do. */

/** @import { Examined } from "./types.js" */

import { detach } from "../base/bytes.js";
import { failure } from "../base/errors.js";
import * as reader from "../generated/reader.js";

const PIECE = 8_000_000;

/** @param {Uint8Array | Blob} content */
async function bytesOf(content) {
  if (content instanceof Uint8Array) return content;
  try {
    // The browser holds on to a buffer that it has made, and one of our own can be freed.
    const bytes = new Uint8Array(content.size);
    for (let at = 0; at < content.size; at += PIECE) {
      bytes.set(new Uint8Array(await content.slice(at, at + PIECE).arrayBuffer()), at);
    }
    return bytes;
  } catch {
    throw failure("bad-file", "The file cannot be read. It may have been changed or moved, so choose it again.");
  }
}

/** @param {BufferSource} wasm */
export async function startReader(wasm) {
  await reader.default({ module_or_path: wasm });
  return {
    hold() {},
    tasks: {
      /** @type {(names: string[], contents: (Uint8Array | Blob)[], reading: object) => Promise<Examined>} */
      async examine(names, contents, reading) {
        const bytes = await Promise.all(contents.map(bytesOf));
        const fromDisk = bytes.filter((own, k) => own !== contents[k]);
        return reader.examine(names, bytes, reading, () => fromDisk.forEach(detach));
      },
    },
  };
}
