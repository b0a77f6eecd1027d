/** What a worker of the readers' module can be asked to do. */

/** @import { Examined } from "./types.js" */

import * as reader from "../generated/reader.js";

/** @param {BufferSource} wasm */
export async function startReader(wasm) {
  await reader.default({ module_or_path: wasm });
  return {
    hold() {},
    tasks: {
      /** @type {(names: string[], contents: Uint8Array[], reading: object) => Examined} */
      examine: reader.examine,
    },
  };
}
