/** `npm test`: every check. Stages that do not need each other run side by side. */

import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { faults, sourceTexts } from "./check-imports.js";
import { installPackages, pythonOf, wasmToolchain } from "./setup.js";
import { root, runAside as run, stop, tool } from "./shell.js";

/** @type {Record<string, string[]>} what cargo calls the Python module on each system, and what Python does */
const LIBRARIES = {
  linux: ["lib_core.so", "_core.abi3.so"],
  darwin: ["lib_core.dylib", "_core.abi3.so"],
  win32: ["_core.dll", "_core.pyd"],
};

const wrongImports = faults(sourceTexts());
if (wrongImports.length > 0) stop(wrongImports.join("\n"));

installPackages();
// It may need apt, which only one stage can use at a time.
wasmToolchain();
const python = pythonOf("python");
const built = join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "debug");
process.env.SUBSPACE_LAB = join(built, "subspace-lab");
process.env.SUBSPACE_LAB_PYTHON = python;
// Built together, the command and the Python module share one build of the library.
const PACKAGES = ["--locked", "--workspace", "--exclude=bindgen"];

const site = run([process.execPath, "scripts/build.js"]);
const tools = run([process.execPath, "scripts/test-tools.js"]);
const native = run(["cargo", "build", ...PACKAGES, "--lib", "--bins", "--tests"]);

/** Puts the native module and the page into the Python package. */
async function assemble() {
  await Promise.all([site, tools, native]);
  const [library, module] = LIBRARIES[process.platform] ?? LIBRARIES.linux;
  copyFileSync(join(built, library), join(root, "python", "subspace_lab", module));
  copyFileSync(join(root, "dist", "subspace-lab.html"), join(root, "python", "subspace_lab", "lab.html"));
}
const assembled = assemble();

async function lint() {
  await run(["cargo", "fmt", "--all", "--check"]);
  await run(tool("@biomejs/biome/bin/biome", "ci", "--error-on-warnings"));
  await tools;
  await run([python, "-m", "ruff", "check", "--no-cache"]);
  await run([python, "-m", "ruff", "format", "--check", "--no-cache"]);
  await run([python, "-m", "mypy"]);
  await native;
  await run([
    "cargo",
    "clippy",
    "--locked",
    "--workspace",
    "--all-targets",
    "--all-features",
    "--",
    "--deny",
    "warnings",
  ]);
}

async function testNatively() {
  await lint();
  await run(["cargo", "test", "--quiet", ...PACKAGES]);
  await assembled;
  await run(tool("typescript/bin/tsc", "--strict"));
  await run([python, "-m", "pytest", "--quiet"]);
}

async function testInBrowsers() {
  await assembled;
  const files = readdirSync(join(root, "tests", "web")).filter((name) => name.endsWith(".test.js"));
  const paths = files.map((name) => `tests/web/${name}`);
  await run([process.execPath, "--test", "--test-concurrency=3", "--test-reporter=spec", ...paths]);
}

await Promise.all([testNatively(), testInBrowsers()]);
