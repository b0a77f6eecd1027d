/** Keeps the imports one-way: a folder uses only those before it, and no files import each other. */

import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { root } from "./shell.js";

/** Names that share an entry are side by side, and may not use each other. */
const ORDER = {
  src: "rounds|saving|system prepare synthetic graph spectral solver regression metrics fitted auto pipeline export experiments|display explore analysis|compare wasm|cli doors lib main|generated",
  www: "assets|generated base state workers sources ui views|charts import share chapters front api|main|start",
};

/** @typedef {Record<string, string>} Texts by path from the project's root */

/**
 * The paths that a `use` tree names, such as `a::{b, c::{self, d as e}}`, each with the name that it gets.
 * @param {string} tree
 */
function flatten(tree) {
  let text = tree;
  /** @type {(whole: string, start: string, list: string) => string} */
  const spread = (_, start, list) =>
    list
      .split(",")
      .flatMap((item) => (item.trim() ? start + item.trim() : []))
      .join();
  while (text.includes("{")) text = text.replace(/([\w:]*)\{([^{}]*)\}/g, spread);
  return text.split(",").map((item) => {
    const [path, alias] = item
      .trim()
      .replace(/::self$/, "")
      .split(" as ");
    return { path: path.split("::"), name: alias ?? path.split("::").at(-1) };
  });
}

/**
 * For each Rust file, those that define what it uses. Re-exports are followed, and tests and visibilities are left out.
 * @param {Texts} texts
 */
function rustImports(texts) {
  const code = (/** @type {string} */ file) =>
    texts[file].split(/#\[cfg\(test\)\]\s*mod tests/)[0].replace(/\/\/.*|\(in [\w:]+\)/g, "");
  const uses = (/** @type {string} */ file) =>
    [...code(file).matchAll(/^(?:pub\S* )?use ([^;]+);/gm)].flatMap((found) => flatten(found[1]));
  const folderOf = (/** @type {string} */ file) => file.replace(/(\/(mod|lib|main))?\.rs$/, "");
  const fileOf = (/** @type {string} */ folder) =>
    [".rs", "/mod.rs", "/lib.rs", "/main.rs"].map((end) => folder + end).find((file) => file in texts);

  /** @type {(file: string, path: string[], isFirst: boolean) => string | undefined} */
  function resolve(file, [name, ...rest], isFirst) {
    if (name === undefined) return file;
    const top = file.replace(/src\/.*/, "src");
    // Each crate has `base` and `read` as names for the other crates.
    if (file.endsWith("lib.rs") && ["base", "read"].includes(name)) return undefined;
    const folder =
      { crate: top, subspace_lab: "src", super: posix.dirname(folderOf(file)) }[name] ?? `${folderOf(file)}/${name}`;
    const next = fileOf(folder);
    if (next) return resolve(next, rest, false);
    if (isFirst) return undefined;
    const passed = uses(file).find((use) => use.name === name && use.path.length > 1);
    if (passed) return resolve(file, [...passed.path, ...rest], true);
    // What the top of a crate does not name is a macro.
    return file.endsWith("lib.rs") ? undefined : file;
  }

  return (/** @type {string} */ file) => {
    const [named, body] = [uses(file), code(file).replace(/^\s*(?:pub\S* )?use [^;]+;/gm, "")];
    const inline = [...body.matchAll(/(?<![\w:])\w+(?:::\w+)+/g)].map((found) => {
      const [first, ...rest] = found[0].split("::");
      return [...(named.find((use) => use.name === first)?.path ?? [first]), ...rest];
    });
    // Naming a module is no import of its mod.rs; what is then taken from it counts.
    const items = named
      .map((use) => use.path)
      .filter((path) => !body.includes(`${path.at(-1)}::`) || /^[A-Z]/.test(path.at(-1) ?? ""));
    return [...items, ...inline].flatMap((path) => resolve(file, path, true) ?? []);
  };
}

/**
 * What is wrong with the imports of these files, those of types too.
 * @param {Texts} texts
 */
export function faults(texts) {
  const ofRust = rustImports(texts);
  const ofScript = (/** @type {string} */ file) =>
    [...texts[file].matchAll(/(?:from |import\(|import )"(\.[^"]+)"/g)].map((found) =>
      posix.join(file, "..", found[1]),
    );
  const imports = new Map(
    Object.keys(texts).map((file) => [file, new Set((file.endsWith(".rs") ? ofRust : ofScript)(file))]),
  );
  const layer = (/** @type {string} */ file) => file.split(/[/.]/)[1];
  const rank = (/** @type {string} */ file) =>
    ORDER[file.startsWith("src") ? "src" : "www"]
      .split(" ")
      .findIndex((names) => names.split("|").includes(layer(file)));
  const found = [];
  // Cargo keeps the crates in order, so within each of the smaller ones only cycles are sought.
  for (const [file, others] of [...imports].filter(([file]) => !file.startsWith("crates"))) {
    if (rank(file) < 0) found.push(`${file} has no place in the order of scripts/check-imports.js.`);
    for (const other of others)
      if (layer(other) !== layer(file) && rank(other) >= rank(file)) found.push(`${file} may not import ${other}.`);
  }
  const done = new Set();
  /** @param {string[]} trail */
  function visit(trail) {
    const file = trail[trail.length - 1];
    if (trail.indexOf(file) < trail.length - 1)
      found.push(`These import each other: ${trail.slice(trail.indexOf(file)).join(" → ")}.`);
    else if (!done.has(file)) for (const other of imports.get(file) ?? []) if (other !== file) visit([...trail, other]);
    done.add(file);
  }
  for (const file of imports.keys()) visit([file]);
  return found;
}

/** @returns {Texts} */
export function sourceTexts() {
  const files = [...Object.keys(ORDER), "crates"]
    .flatMap((folder) =>
      readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map(
        (name) => `${folder}/${name.replaceAll("\\", "/")}`,
      ),
    )
    .filter((file) => /\.(rs|js)$/.test(file) && !file.startsWith("www/generated"));
  return Object.fromEntries(files.map((file) => [file, readFileSync(join(root, file), "utf8")]));
}
