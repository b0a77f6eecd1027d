/** Running other programs from the set-up and build scripts. It needs no installed package. */

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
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
  const shell = process.platform === "win32" && program === "npm";
  const env = { ...process.env, ...variables };
  // Its output goes to standard error, which leaves `npm pack --json` readable.
  return spawnSync(program, parameters, { cwd: root, stdio: ["ignore", 2, 2], env, shell }).status === 0;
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
  const places = names.flatMap((name) => (/[\\/]/.test(name) ? name : folders.map((folder) => join(folder, name))));
  return places.find(existsSync);
}

/**
 * A command line for a tool that npm installed.
 * @param {string} path its script under node_modules
 * @param {string[]} parameters
 */
export const tool = (path, ...parameters) => [process.execPath, join(root, "node_modules", path), ...parameters];
