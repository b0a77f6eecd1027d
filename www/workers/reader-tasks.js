/** What a worker of either readers' module can be asked to do. */

/** @import { Examined } from "./types.js" */

import { failure } from "../base/errors.js";

/** @param {Uint8Array | Blob} content */
async function bytesOf(content) {
  if (content instanceof Uint8Array) return content;
  try {
    return new Uint8Array(await content.arrayBuffer());
  } catch {
    throw failure("bad-file", "The file cannot be read. It may have been changed or moved, so choose it again.");
  }
}

/** @param {Pick<typeof import("../generated/reader.js"), "default" | "examine">} reader the module's bindings */
export const startReader = (reader) => async (/** @type {BufferSource} */ wasm) => {
  await reader.default({ module_or_path: wasm });
  return {
    hold() {},
    tasks: {
      /** @type {(names: string[], contents: (Uint8Array | Blob)[], reading: object) => Promise<Examined>} */
      examine: async (names, contents, reading) =>
        reader.examine(names, await Promise.all(contents.map(bytesOf)), reading),
    },
  };
};
