/** Compiles the two wasm modules and writes them, with their bindings, to www/generated. */

import { rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { TARGET, wasmToolchain } from "./setup.js";
import { output, root, runAside, tool } from "./shell.js";
import { digest, forget, generated, unlessFresh } from "./stamp.js";

/** Each is a crate with its feature `wasm`. */
const MODULES = {
  core: { crate: "subspace-lab", sources: ["src", "crates/base"], level: "-O2" },
  reader: { crate: "subspace-lab-read", sources: ["crates"], level: "-O1" },
};

/** @typedef {keyof typeof MODULES} Name */
export const NAMES = /** @type {Name[]} */ (Object.keys(MODULES));

/** No module holds these. */
const NATIVE = ["src/cli", "src/doors.rs", "src/generated.rs", "src/main.rs"];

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
 * Compiles a module, and writes it and its bindings.
 * @param {Name} name
 * @param {string} profile
 */
async function compile(name, profile) {
  const { crate } = MODULES[name];
  const { cargo, flags, variables } = wasmToolchain();
  // Panic messages hold source paths, which should not name the machine that built them.
  const compiler = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`];
  const selection = [`--package=${crate}`, "--lib", "--crate-type=cdylib", "--no-default-features", "--features=wasm"];
  const target = [`--profile=${profile}`, `--target=${TARGET}`, "--target-dir=target/wasm"];
  const [bindgen] = await Promise.all([
    buildBindgen(),
    runAside([cargo, "rustc", "--locked", ...selection, ...target, ...flags], {
      ...variables,
      CARGO_ENCODED_RUSTFLAGS: compiler.join("\x1f"),
    }),
  ]);
  const compiled = join(root, "target", "wasm", TARGET, profile, `${crate.replaceAll("-", "_")}.wasm`);
  await runAside([bindgen, compiled, generated, name]);
  // The page imports the module as text, which these types would contradict.
  rmSync(join(generated, `${name}_bg.wasm.d.ts`));
}

/**
 * Builds a module as small and fast as it gets, unless that was done from the same source.
 * @param {Name} name
 */
export async function buildModule(name) {
  const { sources, level } = MODULES[name];
  const inputs = [...sources, "Cargo.toml", "Cargo.lock", "scripts/build-wasm.js", "package-lock.json"];
  await unlessFresh(name, digest(inputs, [output([wasmToolchain().cargo, "--version"])], NATIVE), async () => {
    await compile(name, "web");
    const wasm = join(generated, `${name}_bg.wasm`);
    await runAside(tool("binaryen/bin/wasm-opt", level, "--strip-producers", wasm, "-o", wasm));
  });
}

/**
 * For a first `npm start`. It gives the same results, from a larger and slower file.
 * @param {Name} name
 */
export async function buildQuickly(name) {
  forget(name);
  await compile(name, "quick");
}

/** One module's last steps use a single core, so the other is compiled meanwhile. */
export const buildModules = () => Promise.all(NAMES.map(buildModule));
