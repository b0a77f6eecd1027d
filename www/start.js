/**
 * Loads the site's parts, and starts the page.
 *
 * A page opened from a file or in a sandboxed iframe may load neither modules nor anything by `fetch`.
 * So the build turns each of the bundler's chunks into a function, which a classic script registers.
 */

import { fromBase64, through } from "./base/bytes.js";

/** @typedef {(require: (name: string) => unknown, module: { exports: unknown }, load: (name: string) => Promise<any>) => void} Part */

/** @type {Record<string, Part>} */
const registry = Reflect.get(globalThis, "subspaceLabParts");
/** @type {Record<string, string[]>} each part, with those that must be there before it runs */
// @ts-expect-error The build defines it.
const needs = NEEDS;
/** @type {Map<string, { exports: unknown }>} */
const modules = new Map();

/** Loads a part by a script tag. In the single-file lab every part is there already, and must be unpacked. @param {string} name */
async function fetchPart(name) {
  const known = /** @type {Part | string | undefined} */ (registry[name]);
  if (typeof known === "string") {
    const source = new TextDecoder().decode(await through(fromBase64(known), new DecompressionStream("gzip")));
    const textContent = `subspaceLabParts["${name}"]=${source}`;
    document.head.append(Object.assign(document.createElement("script"), { textContent }));
  }
  if (known) return;
  await new Promise((resolve, reject) => {
    const message = `The file ${name}.js did not load. Check the connection and try again.`;
    const onerror = () => reject(Object.assign(new Error(message), { code: "not-loaded" }));
    document.head.append(
      Object.assign(document.createElement("script"), { src: `${name}.js`, onload: resolve, onerror }),
    );
  });
}

/** @param {string} name */
function run(name) {
  if (!modules.has(name)) {
    const module = { exports: {} };
    registry[name](run, module, load);
    modules.set(name, module);
  }
  return modules.get(name)?.exports;
}

/**
 * What `import()` becomes.
 * @param {string} name
 * @returns {Promise<any>}
 */
async function load(name) {
  await Promise.all([name, ...needs[name]].map(fetchPart));
  return run(name);
}

/** The source of each part, for "Save as HTML". */
async function subspaceLabSources() {
  const names = Object.keys(needs).filter((name) => name !== "released");
  await Promise.all(names.map(fetchPart));
  // A function can be turned back into its text, so this needs no `fetch`.
  return Object.fromEntries(["start", ...names].map((name) => [name, String(registry[name])]));
}

/** @type {MessageEvent[]} what a deck of slides has told this frame, for www/ui/clicker.js */
const subspaceLabMessages = [];
addEventListener("message", (event) => /^slide:/.test(event.data) && subspaceLabMessages.splice(0, 1, event));

Object.assign(globalThis, { subspaceLabSources, subspaceLabMessages });
load("main")
  .then((main) => main.start())
  .catch((error) => {
    document.documentElement.dataset.state = "error";
    document.querySelector("#fallback p")?.replaceChildren(`The lab could not start. ${error.message}`);
  });
