/**
 * Bundles the site into dist/ and the JavaScript API into lib/.
 *
 * The site is classic scripts with the wasm and the font inlined. A sandboxed iframe and a page
 * opened from a file have no origin, and may load neither modules nor anything by `fetch`.
 */

import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import subsetFont from "subset-font";
import temml from "temml";
import { FORMULAS } from "../www/chapters/formulas.js";
import { generated } from "./build-wasm.js";
import { root, run, tool } from "./shell.js";

const dist = join(root, "dist");

/** @type {import("esbuild").BuildOptions} */
const COMMON = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  charset: "utf8",
  target: ["es2022", "safari16.4"],
  loader: { ".gz": "base64", ".csv": "text", ".txt": "text", ".woff2": "dataurl" },
  logLevel: "warning",
};

/** The scripts of the site and their entry points. www/parts.js loads them. */
const PARTS = {
  core: "www/core/binary.js",
  app: "www/main.js",
  charts: "www/charts/plot.js",
  digits: "www/data/digits-part.js",
};

/**
 * @param {string} entry
 * @param {import("esbuild").BuildOptions} [options]
 */
async function bundle(entry, options) {
  const result = await build({ ...COMMON, ...options, entryPoints: [entry], write: false });
  return result.outputFiles[0].text;
}

/** Cuts the typeface down to the characters and weights that the page uses. */
async function writeFonts() {
  const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, k) => 32 + k));
  const subsets = { latin: `${ascii}·×−–…‘’“”‹›²³½±°äéöü`, greek: "ελρστΦΣ" };
  for (const [name, text] of Object.entries(subsets)) {
    const font = readFileSync(
      join(root, `node_modules/@fontsource-variable/inter/files/inter-${name}-wght-normal.woff2`),
    );
    const subset = await subsetFont(font, text, {
      targetFormat: "woff2",
      variationAxes: { wght: { min: 400, max: 650 } },
    });
    writeFileSync(join(generated, `${name}.woff2`), subset);
  }
}

/** Inline styles are dropped, since a strict Content-Security-Policy forbids them. */
function writeFormulas() {
  const mathml = (/** @type {string} */ tex) =>
    temml.renderToString(`\\displaystyle ${tex}`, { throwOnError: true }).replace(/ (style|class)="[^"]*"/g, "");
  const formulas = Object.fromEntries(Object.entries(FORMULAS).map(([name, tex]) => [name, mathml(tex)]));
  writeFileSync(join(generated, "formulas.json"), JSON.stringify(formulas));
}

export async function buildSite() {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  await writeFonts();
  writeFormulas();
  writeFileSync(join(generated, "worker.txt"), await bundle("www/core/worker.js"));
  for (const [name, entry] of Object.entries(PARTS)) {
    const code = await bundle(entry, { globalName: "part" });
    const start = name === "app" ? "subspaceLabParts.app();" : "";
    writeFileSync(
      join(dist, `${name}.js`),
      `(self.subspaceLabParts||={}).${name}=function(){${code}return part};${start}`,
    );
  }
  writeFileSync(join(dist, "style.css"), await bundle("www/style/index.css"));
  writeFileSync(join(dist, "index.html"), readFileSync(join(root, "index.html")));
}

export async function buildLibrary() {
  rmSync(join(root, "lib"), { recursive: true, force: true });
  const entryPoints = ["www/api/browser.js", "www/api/node.js"];
  await build({ ...COMMON, entryPoints, format: "esm", splitting: true, external: ["node:*"], outdir: "lib" });
  run(tool("typescript/bin/tsc", "--project", "scripts/declarations.json"));
}
