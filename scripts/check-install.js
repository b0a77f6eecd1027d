/**
 * `npm run test:install`: installs the last commit from a git URL, with npm, cargo and pip, and
 * verifies the crate. Each builds from nothing, so together they take too long for `npm test`.
 */

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { find, npm, root, run, stop } from "./shell.js";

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

run([
  "cargo",
  "package",
  "--locked",
  "--allow-dirty",
  ...["", "-base", "-read"].map((end) => `--package=subspace-lab${end}`),
]);

/**
 * Installs the Python package in a new environment, and clusters a file with its estimator and its command.
 * @param {string} name
 * @param {string} source
 */
function checkPython(name, source) {
  const programs = join(folder, name, process.platform === "win32" ? "Scripts" : "bin");
  inFolder([find(["python3"]) ?? "python", "-m", "venv", name]);
  inFolder([join(programs, "python"), "-m", "pip", "install", "--quiet", source]);
  const script = `import subspace_lab as lab
fitted = lab.SubspaceClustering().fit(lab.read("points.csv").points)
fitted.to_html("page.html")
print(fitted.labels_.tolist())`;
  const own = JSON.parse(inFolder([join(programs, "subspace-lab"), "cluster", "points.csv"]));
  if (
    own.clusters !== 3 ||
    String(JSON.parse(inFolder([join(programs, "python"), "-c", script]))) !== String(own.labels)
  )
    stop(`The Python package from ${source} gave a wrong result.`);
  return join(programs, "python");
}
writeFileSync(join(folder, "points.csv"), inFolder([command, "generate"]));
const python = checkPython("from-git", `git+${url}`);
// The wheel is built from the source archive, with the oldest maturin that we allow.
const [, oldest] = /maturin>=([\d.]+)/.exec(readFileSync(join(root, "pyproject.toml"), "utf8")) ?? [];
inFolder([python, "-m", "pip", "install", "--quiet", `maturin==${oldest}`]);
run([process.execPath, "scripts/build-page.js"]);
run([python, "-m", "maturin", "sdist", "--out", join(folder, "source")]);
const archive = join(folder, "source", readdirSync(join(folder, "source"))[0]);
inFolder([python, "-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir=wheels", archive]);
checkPython("from-wheel", join(folder, "wheels", readdirSync(join(folder, "wheels"))[0]));
console.log("Every way to install works.");
