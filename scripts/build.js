/** `npm run build`: the site and the package, with the smallest and fastest files. */

import { installPackages } from "./setup.js";

installPackages();
// These modules import packages, so a fresh clone cannot load them before the line above has run.
const { buildModule } = await import("./build-wasm.js");
const { buildLibrary, buildSite } = await import("./build-site.js");
await buildModule("core", "release");
await buildModule("reader", "small");
const addModules = await buildSite();
await addModules();
(await import("./compatibility.js")).checkCompatibility();
await buildLibrary();
