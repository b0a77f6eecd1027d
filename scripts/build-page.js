/** Builds the single HTML file for the Python package. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { installPackages } from "./setup.js";
import { root } from "./shell.js";

installPackages();
// These modules import packages, so a fresh clone cannot load them before the line above has run.
await (await import("./build-wasm.js")).buildModules();
const page = await (await import("./build-site.js")).buildSingleFile();
writeFileSync(join(root, "python", "subspace_lab", "lab.html"), page);
