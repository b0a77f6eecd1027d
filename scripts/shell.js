/** Running other programs from the set-up and build scripts. It needs no installed package. */

import { spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Ends the script with a message and no stack trace.
 * @param {string} message
 * @returns {never}
 */
export function stop(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/**
 * Runs a program in the project's root and shows its output.
 * @param {string[]} command
 * @param {Record<string, string>} [variables]
 * @returns {boolean} whether it succeeded
 */
export function attempt([program, ...parameters], variables = {}) {
  const env = { ...process.env, ...variables };
  // Its output goes to standard error, which leaves `npm pack --json` readable.
  return spawnSync(program, parameters, { cwd: root, stdio: ["ignore", 2, 2], env }).status === 0;
}

/**
 * As `attempt`, but a failure ends the script.
 * @param {string[]} command
 * @param {Record<string, string>} [variables]
 */
export function run(command, variables) {
  if (!attempt(command, variables)) stop(`This failed: ${command.join(" ")}`);
}

/**
 * As `run`, while the script goes on.
 * @param {string[]} command
 * @param {Record<string, string>} [variables]
 */
export async function runAside([program, ...parameters], variables = {}) {
  const child = spawn(program, parameters, {
    cwd: root,
    stdio: ["ignore", 2, 2],
    env: { ...process.env, ...variables },
  });
  const end = () => child.kill();
  // If another stage fails, this one ends with the script.
  process.on("exit", end);
  const status = await new Promise((resolve) => child.on("error", resolve).on("close", resolve));
  process.off("exit", end);
  if (status !== 0) stop(`This failed: ${program} ${parameters.join(" ")}`);
}

/**
 * A command line for npm. On Windows `npm` is a batch file, which only a shell can start, so Node runs its script.
 * @param {string[]} parameters
 */
export function npm(...parameters) {
  const beside = join(dirname(process.execPath), "node_modules", "npm", "bin", "npm-cli.js");
  const script = [process.env.npm_execpath ?? "", beside].find(
    (path) => path.endsWith("npm-cli.js") && existsSync(path),
  );
  return [...(script ? [process.execPath, script] : ["npm"]), ...parameters];
}

/**
 * What a program prints, or "" if it is missing or fails.
 * @param {string[]} command
 */
export function output([program, ...parameters]) {
  const result = spawnSync(program, parameters, { cwd: root, encoding: "utf8" });
  return result.status === 0 ? result.stdout.trim() : "";
}

/**
 * The first of these programs that is on the PATH, or exists as given.
 * @param {string[]} names
 */
export function find(names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const ending = process.platform === "win32" ? ".exe" : "";
  const places = names.flatMap((name) =>
    /[\\/]/.test(name) ? name : folders.map((folder) => join(folder, name + ending)),
  );
  return places.find(existsSync);
}

/**
 * A command line for a tool that npm installed.
 * @param {string} path its script under node_modules
 * @param {string[]} parameters
 */
export const tool = (path, ...parameters) => [process.execPath, join(root, "node_modules", path), ...parameters];
