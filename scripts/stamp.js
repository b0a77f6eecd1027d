/** Skips a step of the build whose inputs have not changed since it last ran. It needs no installed package. */

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./shell.js";

export const generated = join(root, "www", "generated");

const stampOf = (/** @type {string} */ step) => join(generated, `${step}.stamp`);

/**
 * A digest of the names and contents of some files and folders, and of some settings.
 * @param {string[]} paths from the project's root
 * @param {string[]} settings
 * @param {string[]} [except] paths that are left out
 */
export function digest(paths, settings, except = []) {
  const hash = createHash("sha256").update(settings.join("\n"));
  /** @param {string} path */
  function add(path) {
    const whole = join(root, path);
    if (whole === generated || except.includes(path)) return;
    if (!statSync(whole).isDirectory()) hash.update(path).update(readFileSync(whole));
    else for (const name of readdirSync(whole).sort()) add(`${path}/${name}`);
  }
  paths.forEach(add);
  return hash.digest("hex");
}

/** The inputs with which a step last finished, or "". @param {string} step */
export const lastInputs = (step) => (existsSync(stampOf(step)) ? readFileSync(stampOf(step), "utf8") : "");

/** Makes a step run the next time, whatever its inputs. @param {string} step */
export const forget = (step) => rmSync(stampOf(step), { force: true });

/**
 * @param {string} step
 * @param {string} inputs any text that changes when they do
 * @param {() => Promise<void>} work
 */
export async function unlessFresh(step, inputs, work) {
  if (lastInputs(step) === inputs) return;
  mkdirSync(generated, { recursive: true });
  forget(step);
  await work();
  writeFileSync(stampOf(step), inputs);
}
