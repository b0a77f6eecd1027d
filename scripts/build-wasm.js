/** Compiles the core to WebAssembly and writes it, with its bindings and table, to www/generated. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { TARGET, wasmToolchain } from "./setup.js";
import { root, run, tool } from "./shell.js";

export const generated = join(root, "www", "generated");

export async function buildWasm() {
  const { cargo, flags, variables } = wasmToolchain();
  // Panic messages hold source paths, which should not name the machine that built them.
  const compiler = ["-Ctarget-feature=+simd128", `--remap-path-prefix=${homedir()}=~`];
  const selection = ["--lib", "--crate-type=cdylib", "--no-default-features", "--features=wasm"];
  const target = [`--target=${TARGET}`, "--target-dir=target/wasm"];
  run([cargo, "rustc", "--release", "--locked", ...selection, ...target, ...flags], {
    ...variables,
    CARGO_ENCODED_RUSTFLAGS: compiler.join("\x1f"),
  });

  const compiled = join(root, "target", "wasm", TARGET, "release", "subspace_lab.wasm");
  const hash = createHash("sha256").update(readFileSync(compiled)).digest("hex");
  const stamp = join(generated, "core.hash");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;

  const bindgen = [
    "--package=bindgen",
    "--example=bindgen",
    "--target-dir=target/tools",
    "--config=profile.dev.opt-level=1",
  ];
  run(["cargo", "run", "--locked", ...bindgen, "--", compiled, generated]);
  const wasm = join(generated, "core_bg.wasm");
  run(tool("binaryen/bin/wasm-opt", "-O2", "--strip-producers", wasm, "-o", wasm));

  writeFileSync(join(generated, "core.wasm.gz"), gzipSync(readFileSync(wasm), { level: 9 }));

  const core = await import(pathToFileURL(join(generated, "core.js")).href);
  core.initSync({ module: readFileSync(wasm) });
  writeFileSync(join(generated, "table.json"), JSON.stringify(core.describe(), null, 2));
  writeFileSync(stamp, hash);
}
