/** What the lab needs from a browser. */

/** The smallest module with a SIMD instruction: one function that returns `i8x16.splat(0)`. */
const SIMD = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

/** The build checks every feature that the site uses against these. */
export const OLDEST = { chrome: 111, firefox: 121, safari: 16.4 };

export const BROWSERS = `Chrome ${OLDEST.chrome}, Firefox ${OLDEST.firefox}, Safari ${OLDEST.safari} or later`;

/** Throws an error that says plainly what is missing. */
export function checkSupport() {
  if (typeof WebAssembly !== "object") {
    throw new Error(`It needs WebAssembly, which is missing or turned off, as in a lockdown mode. Use ${BROWSERS}.`);
  }
  if (!WebAssembly.validate(new Uint8Array(SIMD))) throw new Error(`It needs WebAssembly with SIMD. Use ${BROWSERS}.`);
  if (typeof DecompressionStream !== "function") throw new Error(`It needs DecompressionStream. Use ${BROWSERS}.`);
}
