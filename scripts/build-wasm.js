/** Compiles the core and the readers to WebAssembly and writes them, with their bindings, to www/generated. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import zopfli from "@gfx/zopfli";
import { TARGET, wasmToolchain } from "./setup.js";
import { root, run, tool } from "./shell.js";

export const generated = join(root, "www", "generated");

/**
 * @param {import("./setup.js").Toolchain} toolchain
 * @param {"core" | "reader"} name
 * @param {string} profile
 */
async function buildModule({ cargo, flags, variables }, name, profile) {
  // Panic messages hold source paths, which should not name the machine that built them.
  const compiler = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`];
  const selection = ["--lib", "--crate-type=cdylib", "--no-default-features", `--features=wasm-${name}`];
  const target = [`--profile=${profile}`, `--target=${TARGET}`, "--target-dir=target/wasm"];
  run([cargo, "rustc", "--locked", ...selection, ...target, ...flags], {
    ...variables,
    CARGO_ENCODED_RUSTFLAGS: compiler.join("\x1f"),
  });

  const compiled = join(root, "target", "wasm", TARGET, profile, "subspace_lab.wasm");
  const hash = createHash("sha256").update(readFileSync(compiled)).digest("hex");
  const stamp = join(generated, `${name}.hash`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;

  const bindgen = [
    "--package=bindgen",
    "--example=bindgen",
    "--target-dir=target/tools",
    "--config=profile.dev.opt-level=1",
  ];
  run(["cargo", "run", "--quiet", "--locked", ...bindgen, "--", compiled, generated, name]);
  const wasm = join(generated, `${name}_bg.wasm`);
  run(tool("binaryen/bin/wasm-opt", name === "core" ? "-O2" : "-O1", "--strip-producers", wasm, "-o", wasm));
  // Zopfli writes ordinary gzip, about 5% smaller than zlib's.
  writeFileSync(join(generated, `${name}.wasm.gz`), await zopfli.gzipAsync(readFileSync(wasm), { numiterations: 5 }));
  writeFileSync(stamp, hash);
}

export async function buildWasm() {
  const toolchain = wasmToolchain();
  await buildModule(toolchain, "core", "release");
  await buildModule(toolchain, "reader", "small");
  const core = await import(pathToFileURL(join(generated, "core.js")).href);
  core.initSync({ module: readFileSync(join(generated, "core_bg.wasm")) });
  writeFileSync(join(generated, "table.json"), JSON.stringify(core.describe(), null, 2));
}
