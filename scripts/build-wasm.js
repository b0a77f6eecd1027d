/** Compiles the wasm modules and writes them, with their bindings, to www/generated. */

import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import zopfli from "@gfx/zopfli";
import { TARGET, wasmToolchain } from "./setup.js";
import { output, root, runAside, tool } from "./shell.js";
import { digest, forget, generated, lastInputs, unlessFresh } from "./stamp.js";

/** Each module is the crate with one cargo feature. `first` is a part of `core`, and `reader` a part of `heavy`. */
export const MODULES = {
  first: { feature: "wasm-first", profile: "release", level: "-O2" },
  core: { feature: "wasm-core", profile: "release", level: "-O2" },
  reader: { feature: "wasm-common-reader", profile: "small", level: "-O1" },
  heavy: { feature: "wasm-reader", profile: "small", level: "-O1" },
};

/** @typedef {keyof typeof MODULES} Name */
export const NAMES = /** @type {Name[]} */ (Object.keys(MODULES));

export const hasFullBuild = () => NAMES.every(lastInputs);

/** Builds the stand-in for `wasm-bindgen-cli`. It runs for a moment, so it is not worth optimising. */
async function buildBindgen() {
  const selection = ["--package=bindgen", "--example=bindgen", "--target-dir=target/tools"];
  const plain = ["opt-level=0", "debug-assertions=false", "overflow-checks=false", "incremental=false"].map(
    (setting) => `--config=profile.dev.${setting}`,
  );
  await runAside(["cargo", "build", "--quiet", "--locked", ...selection, ...plain]);
  return join(root, "target", "tools", "debug", "examples", "bindgen");
}

/**
 * Compiles the crate, and writes the module and its bindings under each of the names.
 * @param {string} feature
 * @param {string} profile
 * @param {Name[]} names
 */
async function compile(feature, profile, names) {
  const { cargo, flags, variables } = wasmToolchain();
  // Panic messages hold source paths, which should not name the machine that built them.
  const compiler = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`];
  const selection = ["--lib", "--crate-type=cdylib", "--no-default-features", `--features=${feature}`];
  const target = [`--profile=${profile}`, `--target=${TARGET}`, "--target-dir=target/wasm"];
  const [bindgen] = await Promise.all([
    buildBindgen(),
    runAside([cargo, "rustc", "--locked", ...selection, ...target, ...flags], {
      ...variables,
      CARGO_ENCODED_RUSTFLAGS: compiler.join("\x1f"),
    }),
  ]);
  const compiled = join(root, "target", "wasm", TARGET, profile, "subspace_lab.wasm");
  await Promise.all(names.map((name) => runAside([bindgen, compiled, generated, name])));
}

const wasmOf = (/** @type {Name} */ name) => join(generated, `${name}_bg.wasm`);

/**
 * Builds a module as small and fast as it gets, unless that was done from the same source.
 * @param {Name} name
 */
async function buildModule(name) {
  const { feature, profile, level } = MODULES[name];
  const sources = ["src", "Cargo.toml", "Cargo.lock", "scripts/build-wasm.js", "package-lock.json"];
  await unlessFresh(name, digest(sources, [output([wasmToolchain().cargo, "--version"])]), async () => {
    await compile(feature, profile, [name]);
    await runAside(tool("binaryen/bin/wasm-opt", level, "--strip-producers", wasmOf(name), "-o", wasmOf(name)));
    // Zopfli writes ordinary gzip, about 5% smaller than zlib's.
    const packed = await zopfli.gzipAsync(readFileSync(wasmOf(name)), { numiterations: 5 });
    writeFileSync(join(generated, `${name}.wasm.gz`), packed);
  });
}

/** @param {Name[]} names */
export async function buildModules(...names) {
  for (const name of names) await buildModule(name);
}

/**
 * For a first `npm start`: one quick build of a module stands in for it and for its part. It gives the same results,
 * from a larger file.
 * @param {Name} part
 * @param {Name} whole
 */
export async function buildQuickly(part, whole) {
  [part, whole].forEach(forget);
  await compile(MODULES[whole].feature, "quick", [part, whole]);
  for (const name of [part, whole])
    writeFileSync(join(generated, `${name}.wasm.gz`), gzipSync(readFileSync(wasmOf(name))));
}
