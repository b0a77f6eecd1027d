/** `npm run build`. */

import { installPackages } from "./setup.js";

installPackages();
// These modules import packages, so a fresh clone cannot load them before the line above has run.
const { buildWasm } = await import("./build-wasm.js");
await buildWasm();
const { buildLibrary, buildSite } = await import("./build-site.js");
await buildSite();
await buildLibrary();
