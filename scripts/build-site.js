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
import { registration, standalone } from "../www/share/standalone.js";
import { generated } from "./build-wasm.js";
import { root, run, stop, tool } from "./shell.js";

const dist = join(root, "dist");
/** @type {Record<string, string>} the scripts of the site and their entry points */
const PARTS = JSON.parse(readFileSync(join(root, "www/parts.json"), "utf8"));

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
  for (const name of ["worker", "reader-worker"])
    writeFileSync(join(generated, `${name}.txt`), await bundle(`www/core/${name}.js`));
  const [page, style] = [readFileSync(join(root, "index.html"), "utf8"), await bundle("www/style/index.css")];
  writeFileSync(join(generated, "page.txt"), page);
  writeFileSync(join(generated, "style.txt"), style);

  /** @type {Record<string, string>} */
  const parts = {};
  for (const [name, entry] of Object.entries(PARTS)) {
    parts[name] = `function(){${await bundle(`www/${entry}`, { globalName: "part" })}return part}`;
    if (/<!--|<\/script/i.test(parts[name])) stop(`The part ${name} has text that would break an inline script.`);
    writeFileSync(
      join(dist, `${name}.js`),
      registration(name, parts[name]) + (name === "app" ? "subspaceLabParts.app();" : ""),
    );
  }
  writeFileSync(join(dist, "style.css"), style);
  writeFileSync(join(dist, "index.html"), page);
  writeFileSync(join(dist, "subspace-lab.html"), standalone({ page, style, parts }));
}

export async function buildLibrary() {
  rmSync(join(root, "lib"), { recursive: true, force: true });
  const entryPoints = ["www/api/browser.js", "www/api/node.js"];
  await build({ ...COMMON, entryPoints, format: "esm", splitting: true, external: ["node:*"], outdir: "lib" });
  run(tool("typescript/bin/tsc", "--project", "scripts/declarations.json"));
}
