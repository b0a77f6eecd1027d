/** `npm run build`. */

import { buildWasm } from "./build-wasm.js";
import { installPackages } from "./setup.js";

installPackages();
await buildWasm();
// This module imports the packages that were only just installed.
const { buildLibrary, buildSite } = await import("./build-site.js");
await buildSite();
await buildLibrary();
