/** The site's separate scripts. Each registers a function that returns its exports. */

import entries from "./parts.json" with { type: "json" };

/**
 * @typedef {object} Parts
 * @property {typeof import("./core/binary.js")} core
 * @property {typeof import("./charts/plot.js")} charts
 * @property {typeof import("./core/main-thread.js")} inline
 * @property {typeof import("./share/shell-part.js")} shell
 * @property {typeof import("./core/reader-binary.js")} reader
 * @property {typeof import("./data/digits-part.js")} digits
 */

const NAMES = Object.keys(entries);

/** @type {Record<string, () => unknown>} */
const registry = Reflect.get(globalThis, "subspaceLabParts");
/** @type {Map<string, Promise<any>>} */
const loaded = new Map();

/** @param {string} name */
function fetchScript(name) {
  return new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: `${name}.js`, onload: resolve });
    script.onerror = () => {
      loaded.delete(name);
      reject(new Error(`The file ${name}.js did not load. Check the connection and try again.`));
    };
    document.head.append(script);
  });
}

/**
 * @template {keyof Parts} Name
 * @param {Name} name
 * @returns {Promise<Parts[Name]>}
 */
export function part(name) {
  const promise = loaded.get(name) ?? Promise.resolve(registry[name] ?? fetchScript(name)).then(() => registry[name]());
  loaded.set(name, promise);
  return promise;
}

/** The source of every part. Functions know their own text, so this needs no `fetch`. */
export async function sources() {
  await Promise.all(NAMES.map((name) => registry[name] ?? fetchScript(name)));
  return Object.fromEntries(NAMES.map((name) => [name, String(registry[name])]));
}
