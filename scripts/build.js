/** `npm run build`: the site and the package, with the smallest and fastest files. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { installPackages } from "./setup.js";
import { root } from "./shell.js";
import { digest, forget, lastInputs, unlessFresh } from "./stamp.js";

installPackages();
// These modules import packages, so a fresh clone cannot load them before the line above has run.
const { buildModules, NAMES } = await import("./build-wasm.js");
await buildModules();

// npm runs this script on `npm install` and again on `npm pack`. The second time there is nothing to do.
if (!["dist", "lib"].every((folder) => existsSync(join(root, folder)))) forget("site");
const settings = [...NAMES.map(lastInputs), process.env.SITE_URL ?? ""];
await unlessFresh("site", digest(["www", "scripts", "index.html", "tsconfig.json"], settings), async () => {
  const { buildLibrary, buildSite } = await import("./build-site.js");
  const addModules = await buildSite();
  await addModules();
  (await import("./compatibility.js")).checkCompatibility();
  await buildLibrary();
});
