/**
 * Checks the built site, libraries included, against MDN's compatibility data.
 *
 * Built code has no types, so a method is known by its name alone, and counts as missing if the oldest browsers have it on
 * no interface and the code defines nothing of that name. tsconfig.json's `lib` covers the rest of the language by type.
 */

/** @import { CompatData, Identifier } from "@mdn/browser-compat-data/types" */

import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { OLDEST } from "../www/base/support.js";

import { output, root, stop, tool } from "./shell.js";
import { generated } from "./stamp.js";

/** @type {CompatData} */
const data = createRequire(import.meta.url)("@mdn/browser-compat-data");

/** @type {Record<string, string>} what the site can do without, and why */
const EXCUSED = {
  "scrollbar-width": "the row of chapters shows a scroll bar",
  "forced-color-adjust": "Safari forces no colours",
  "print-color-adjust": "a legend's keys print only with backgrounds on",
  "font-family: math": "it is a fallback between two others",
  "URL.canParse": "it is called only where it exists",
  toArray: "it is no iterator's, but a method that a library asks its input for",
  "Symbol.dispose": "the bindings ask whether it exists",
};

/** @typedef {[name: string, candidates: (Identifier | undefined)[]]} Use */

/**
 * The oldest browsers that lack a feature.
 * @param {Identifier} feature
 * @param {Record<string, number>} oldest
 */
function lacking({ __compat }, oldest) {
  /** @type {(browser: string, version: number) => boolean} */
  const has = (browser, version) =>
    [Reflect.get(__compat?.support ?? {}, browser) ?? []]
      .flat()
      .some(({ version_added: since, version_removed: until, prefix, flags, alternative_name }) => {
        const [from, to] = [since, until ?? Infinity].map((text) => Number(String(text).replace("≤", "")));
        return !prefix && !flags && !alternative_name && from <= version && version < to;
      });
  return __compat
    ? Object.entries(oldest).flatMap(([browser, version]) => (has(browser, version) ? [] : `${browser} ${version}`))
    : [];
}

/** @type {(text: string, pattern: RegExp) => string[]} the first group of each match, once */
const found = (text, pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match[1]))];

/** @type {(tree: Identifier) => [string, Identifier][]} */
const children = (tree) => /** @type {any} */ (Object.entries(tree).filter(([name]) => name !== "__compat"));

/** @type {(tree: Identifier) => [string, Identifier][]} */
const descendants = (tree) => children(tree).flatMap((child) => [child, ...descendants(child[1])]);

/** @param {[string, Identifier][]} entries @returns {(name: string) => Identifier[]} */
function lookUp(entries) {
  /** @type {Map<string, Identifier[]>} */
  const byName = new Map();
  for (const [name, feature] of entries) byName.set(name, [...(byName.get(name) ?? []), feature]);
  return (name) => byName.get(name) ?? [];
}

/** @param {string} sheet @returns {Use[]} */
export function styleUses(sheet) {
  const { properties, selectors, types, "at-rules": rules } = data.css;
  const [css, typeNamed] = [sheet.replace(/url\([^)]*\)/g, ""), lookUp(descendants(types))];
  /** @type {(pattern: RegExp, before: string, find: (name: string) => Use[1]) => Use[]} */
  const uses = (pattern, before, find) => found(css, pattern).map((name) => [before + name, find(name)]);
  const values = [...css.matchAll(/[{;]\s*([a-z][a-z-]*):([^;{}]*)(?=[;}])/g)].flatMap(([, name, value]) =>
    found(value, /(?<![\w-])([a-z][a-z-]*)/g).map(
      (word) => /** @type {Use} */ ([`${name}: ${word}`, [properties[name]?.[word]]]),
    ),
  );
  return [
    ...uses(/[{;]\s*([a-z][a-z-]*):[^;{}]*(?=[;}])/g, "", (name) =>
      css.includes(`-webkit-${name}:`) ? [] : [properties[name]],
    ),
    ...values,
    ...uses(/:([a-z][a-z-]*)(?=[^;{}]*\{)/g, ":", (name) => [selectors[name]]),
    ...uses(/(&)/g, "", () => [selectors.nesting]),
    ...uses(/@([a-z-]+)/g, "@", (name) => [rules[name]]),
    ...uses(/\(([a-z-]+)[:<>=][^;{}]*\{/g, "@media ", (name) => [rules.media[name]]),
    ...uses(/(?<![\w-])([a-z][a-z-]*)\((?=[^{}]*\})/g, "function ", typeNamed),
    ...uses(/\d([a-z]+)\b/g, "unit ", (name) => [types.length[name]]),
  ];
}

/** @param {string} source @returns {Use[]} */
export function scriptUses(source) {
  const owners = Object.fromEntries([...children(data.api), ...children(data.javascript.builtins)]);
  const memberNamed = lookUp(Object.values(owners).flatMap(children));
  // A wasm module in base 85 spells many names by chance.
  const code = source.replace(/[(-~]{2000,}/g, "");
  /** @type {(pattern: RegExp, find: (name: string) => Use[1]) => Use[]} */
  const uses = (pattern, find) => found(code, pattern).map((name) => [name, find(name)]);
  const own = new Set(found(code, /(?<=[{},;.]|async )(\w+)(?::|=[^=]|\([^()]*\)\{)/g));
  const staticNamed = (/** @type {string} */ path) => {
    const [owner, name] = path.split(".");
    return [owners[owner], owners[owner]?.[`${name}_static`] ?? owners[owner]?.[name]];
  };
  return [
    ...uses(/(?<![\w.$])([A-Z]\w{2,}\.\w+)/g, (path) => staticNamed(path).filter(Boolean).slice(-1)),
    ...uses(/\bnew ([A-Z]\w{2,})/g, (name) => [owners[name]]),
    ...uses(/(?<![\w.$])([a-z]\w{4,})\(/g, (name) => [
      own.has(name) ? undefined : (owners[name] ?? owners.Window[name]),
    ]),
    ...uses(/\.([a-z]\w+)\(/g, (name) =>
      own.has(name) ? [] : [...memberNamed(name), ...memberNamed(`${name}_static`), owners[name]],
    ),
    ...uses(/\b((?:document|navigator)\.\w+)/g, (path) => [
      owners[path.startsWith("d") ? "Document" : "Navigator"][path.split(".")[1]],
    ]),
  ];
}

/** @type {Record<string, string>} MDN's names for Binaryen's */
const WASM = {
  "mutable-globals": "mutable-globals",
  "nontrapping-float-to-int": "non-trapping-float-to-int-conversions",
  simd: "fixed-width-SIMD",
  "bulk-memory": "bulk-memory-operations",
  "bulk-memory-opt": "bulk-memory-operations",
  "sign-ext": "sign-extension-operations",
  "reference-types": "reference-types",
  "call-indirect-overlong": "reference-types",
  multivalue: "multi-value",
};

/** @param {string} path @returns {Use[]} */
function moduleUses(path) {
  const names = found(output(tool("binaryen/bin/wasm-opt", "--quiet", "--print-features", path)), /--enable-(\S+)/g);
  if (names.length === 0) stop(`wasm-opt could not list the features of ${path}.`);
  return names.map((name) => [
    `wasm ${name}`,
    [data.webassembly[WASM[name] ?? stop(`Add the wasm feature ${name} to scripts/compatibility.js.`)]],
  ]);
}

/**
 * A line for each use that one of the browsers cannot serve.
 * @param {Use[]} uses
 * @param {Record<string, number>} [oldest]
 */
export function gaps(uses, oldest = OLDEST) {
  const lines = uses.flatMap(([name, candidates]) => {
    const lacks = candidates.flatMap((feature) => (feature ? [lacking(feature, oldest)] : []));
    const least = lacks.sort((a, b) => a.length - b.length)[0] ?? [];
    return least.length > 0 && ![name, name.split(":")[0]].some((key) => Object.hasOwn(EXCUSED, key))
      ? `${name} is missing in ${least.join(", ")}.`
      : [];
  });
  return [...new Set(lines)];
}

export function checkCompatibility() {
  const dist = join(root, "dist");
  const read = (/** @type {string} */ ending) =>
    readdirSync(dist)
      .flatMap((name) => (name.endsWith(ending) ? readFileSync(join(dist, name), "utf8") : []))
      .join("\n");
  const lines = gaps([
    ...styleUses(read(".css")),
    ...scriptUses(read(".js")),
    ...moduleUses(join(generated, "core_bg.wasm")),
  ]);
  if (lines.length > 0)
    stop(
      `${lines.join("\n")}\nDo without, excuse it in scripts/compatibility.js, or raise OLDEST in www/base/support.js.`,
    );
}
