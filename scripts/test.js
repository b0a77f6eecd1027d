/** `npm test`: every check. */

import { copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { faults, sourceTexts } from "./check-imports.js";
import { browserPath, pythonWith } from "./setup.js";
import { root, run, stop, tool } from "./shell.js";

const PYTHON_PACKAGES = [
  ...["ruff==0.17.8", "mypy==2.5.0", "pytest", "scikit-learn", "anywidget", "ipykernel", "nbclient"],
  ...["pandas", "polars", "dask[dataframe,distributed]"],
];

/** @type {Record<string, string[]>} what cargo calls the Python module on each system, and what Python does */
const LIBRARIES = {
  linux: ["lib_core.so", "_core.abi3.so"],
  darwin: ["lib_core.dylib", "_core.abi3.so"],
  win32: ["_core.dll", "_core.pyd"],
};

const wrongImports = faults(sourceTexts());
if (wrongImports.length > 0) stop(wrongImports.join("\n"));

run([process.execPath, "scripts/build.js"]);
browserPath("CHROMIUM");
browserPath("FIREFOX");
// WebKit's driver exists on Linux alone.
if (process.platform === "linux") for (const name of /** @type {const} */ (["WEBKIT", "XVFB"])) browserPath(name);

run(["cargo", "fmt", "--all", "--check"]);
run(["cargo", "clippy", "--locked", "--workspace", "--all-targets", "--all-features", "--", "--deny", "warnings"]);
run(tool("@biomejs/biome/bin/biome", "ci", "--error-on-warnings"));
run(tool("typescript/bin/tsc", "--strict"));
const python = pythonWith("python", PYTHON_PACKAGES);
run([python, "-m", "ruff", "check", "--no-cache"]);
run([python, "-m", "ruff", "format", "--check", "--no-cache"]);
run([python, "-m", "mypy"]);

// Built together, the command and the Python module share one build of the library.
const packages = ["--locked", "--package=subspace-lab", "--package=subspace-lab-python"];
run(["cargo", "build", ...packages, "--all-targets"]);
run(["cargo", "test", ...packages]);
const built = join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "debug");
process.env.SUBSPACE_LAB = join(built, "subspace-lab");
const [library, module] = LIBRARIES[process.platform] ?? LIBRARIES.linux;
copyFileSync(join(built, library), join(root, "python", "subspace_lab", module));
copyFileSync(join(root, "dist", "subspace-lab.html"), join(root, "python", "subspace_lab", "lab.html"));
process.env.SUBSPACE_LAB_PYTHON = python;
run([python, "-m", "pytest", "--quiet"]);

const files = readdirSync(join(root, "tests", "web")).filter((name) => name.endsWith(".test.js"));
run([
  process.execPath,
  "--test",
  "--test-concurrency=3",
  "--test-reporter=spec",
  ...files.map((name) => `tests/web/${name}`),
]);
