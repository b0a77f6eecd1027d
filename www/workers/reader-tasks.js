/** What a worker of either readers' module can be asked to do. */

/** @import { Examined } from "./types.js" */

/** @param {Pick<typeof import("../generated/reader.js"), "default" | "examine">} reader the module's bindings */
export const startReader = (reader) => async (/** @type {BufferSource} */ wasm) => {
  await reader.default({ module_or_path: wasm });
  return {
    hold() {},
    tasks: {
      /** @type {(names: string[], contents: Uint8Array[], reading: object) => Examined} */
      examine: reader.examine,
    },
  };
};
