/** `npm start`: serves the page as soon as it can solve, and builds the rest meanwhile. */

import { installPackages } from "./setup.js";
import { lastInputs } from "./stamp.js";

const tell = (/** @type {string} */ text) => console.log(`[${Math.round(process.uptime())} s] ${text}`);

installPackages();
// These modules import packages, so a fresh clone cannot load them before the line above has run.
const { buildModule, buildModules, buildQuickly, NAMES } = await import("./build-wasm.js");
const { buildSite } = await import("./build-site.js");
const { serve } = await import("./serve.js");

// Bringing a full build up to date is quicker than starting a quick one.
const isFirst = !NAMES.every(lastInputs);
tell(`Compiling the core to WebAssembly.${isFirst ? " The first time, this takes about two minutes." : ""}`);
const build = isFirst ? buildQuickly : buildModule;
await build("core");
tell("Bundling the page.");
const addModules = await buildSite();
const readers = build("reader").then(addModules);
console.log(`\nSubspace Lab is at ${await serve(readers)}\n`);
tell("The lab works now. The file readers are compiling, and a file that you open waits for them.");
await readers;
if (isFirst) {
  tell("Files open now. An optimised build follows, which gives the same results in about half the time.");
  await buildModules();
  await addModules();
}
tell(`Everything is built.${isFirst ? " Reload the page for full speed." : ""} Ctrl+C stops the server.`);
