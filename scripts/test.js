/** `npm test`: every check. */

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { faults, sourceTexts } from "./check-imports.js";
import { browserPath, pythonWith } from "./setup.js";
import { root, run, stop, tool } from "./shell.js";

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
const python = pythonWith("python", ["ruff==0.17.8", "mypy==2.5.0"]);
run([python, "-m", "ruff", "check", "--no-cache"]);
run([python, "-m", "ruff", "format", "--check", "--no-cache"]);
run([python, "-m", "mypy", "--cache-dir=target/mypy", "--ignore-missing-imports", "--disallow-untyped-defs", "bench"]);

run(["cargo", "test", "--locked"]);
const files = readdirSync(join(root, "tests", "web")).filter((name) => name.endsWith(".test.js"));
run([
  process.execPath,
  "--test",
  "--test-concurrency=2",
  "--test-reporter=spec",
  ...files.map((name) => `tests/web/${name}`),
]);
