/** Compiles the core and the readers to WebAssembly and writes them, with their bindings, to www/generated. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import zopfli from "@gfx/zopfli";
import { TARGET, wasmToolchain } from "./setup.js";
import { root, runAside, tool } from "./shell.js";

export const generated = join(root, "www", "generated");

/** @param {string} profile */
const compiledWith = (profile) => join(root, "target", "wasm", TARGET, profile, "subspace_lab.wasm");

export const hasFullBuild = () => ["release", "small"].map(compiledWith).every(existsSync);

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
 * Optimises a module in place, and compresses it.
 * @param {string} name
 * @param {string} profile
 */
async function pack(name, profile) {
  const wasm = join(generated, `${name}_bg.wasm`);
  const level = name.endsWith("reader") ? "-O1" : "-O2";
  if (profile !== "quick") await runAside(tool("binaryen/bin/wasm-opt", level, "--strip-producers", wasm, "-o", wasm));
  const bytes = readFileSync(wasm);
  // Zopfli writes ordinary gzip, about 5% smaller than zlib's.
  const packed = profile === "quick" ? gzipSync(bytes) : await zopfli.gzipAsync(bytes, { numiterations: 5 });
  writeFileSync(join(generated, `${name}.wasm.gz`), packed);
}

/**
 * @param {"core" | "reader"} name
 * @param {"release" | "small" | "quick"} profile `quick` gives the same results, from a larger file
 */
export async function buildModule(name, profile) {
  const { cargo, flags, variables } = wasmToolchain();
  // Panic messages hold source paths, which should not name the machine that built them.
  const compiler = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`];
  const selection = ["--lib", "--crate-type=cdylib", "--no-default-features", `--features=wasm-${name}`];
  const target = [`--profile=${profile}`, `--target=${TARGET}`, "--target-dir=target/wasm"];
  const [bindgen] = await Promise.all([
    buildBindgen(),
    runAside([cargo, "rustc", "--locked", ...selection, ...target, ...flags], {
      ...variables,
      CARGO_ENCODED_RUSTFLAGS: compiler.join("\x1f"),
    }),
  ]);

  const compiled = compiledWith(profile);
  const hash = createHash("sha256").update(readFileSync(compiled)).digest("hex");
  const stamp = join(generated, `${name}.hash`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;

  await runAside([bindgen, compiled, generated, name]);
  const wasm = join(generated, `${name}_bg.wasm`);
  const { firstModule } = profile === "quick" ? { firstModule: undefined } : await import("./first-module.js");
  writeFileSync(join(generated, `first-${name}_bg.wasm`), firstModule?.(readFileSync(wasm)) ?? readFileSync(wasm));
  await Promise.all([pack(`first-${name}`, profile), pack(name, profile)]);
  if (name === "core") {
    const core = await import(pathToFileURL(join(generated, "core.js")).href);
    core.initSync({ module: readFileSync(wasm) });
    writeFileSync(join(generated, "table.json"), JSON.stringify(core.describe(), null, 2));
  }
  writeFileSync(stamp, hash);
}
