/**
 * `npm run test:install`: installs the last commit from a git URL, with npm and with cargo, and
 * verifies the crate. Each builds from nothing, so together they take too long for `npm test`.
 */

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { npm, root, run, stop } from "./shell.js";

const folder = mkdtempSync(join(tmpdir(), "subspace-lab-"));
const url = pathToFileURL(root).href.replace(/\/$/, "");
/** @type {(command: string[], input?: string) => string} */
const inFolder = ([program, ...rest], input) => execFileSync(program, rest, { cwd: folder, input, encoding: "utf8" });

writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
// Since version 12 npm installs from git only when allowed to. Versions before 11 do not know the flag, and ignore it.
inFolder(npm("install", "--allow-git=all", `git+${url}`));
const program = `import { cluster, generate } from "subspace-lab";
  console.log((await cluster((await generate()).points, { sigma: 0.2 })).clusters);`;
if (inFolder([process.execPath, "--input-type=module"], program) !== "3\n")
  stop("The package from git gave a wrong result.");
if (!existsSync(join(folder, "node_modules/subspace-lab/dist/index.html"))) stop("The package from git has no site.");

inFolder(["cargo", "install", "--git", url, "--root", folder]);
const command = join(folder, "bin", "subspace-lab");
if (JSON.parse(inFolder([command, "cluster", "-", "--sigma", "0.2"], inFolder([command, "generate"]))).clusters !== 3) {
  stop("The command from git gave a wrong result.");
}

run(["cargo", "package", "--locked", "--allow-dirty", "--package", "subspace-lab"]);
console.log("All three ways to install work.");
