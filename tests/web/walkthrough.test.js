/** Runs the commands of docs/walkthrough.md and compares their output. `UPDATE=1` rewrites the page's output instead. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/shell.js";
import { native, nativeFolder, scratchFile } from "./harness.js";

const PAGE = `${root}docs/walkthrough.md`;
const BLOCK = /(?<=^```console\n).*?(?=^```$)/gms;

/** A command's output and messages, as a reader's shell would show them. */
function outputOf(command, cwd) {
  const env = { PATH: [nativeFolder, dirname(process.execPath), process.env.PATH].join(delimiter) };
  const { stdout, status } = spawnSync("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env, encoding: "utf8" });
  return { text: stdout.replace(/"seconds":\{[^}]*\}/g, '"seconds":{…}'), status };
}

test("the walk-through shows what its commands print", { skip: process.platform === "win32" }, (t) => {
  // This builds the command if need be.
  native("--version");
  const folder = dirname(scratchFile("digits.csv", readFileSync(`${root}www/assets/digits.csv`)));
  t.after(() => rmSync(folder, { recursive: true }));

  const failed = [];
  const run = (line) => {
    const { text, status } = outputOf(line.slice(2), folder);
    if (status !== 0) failed.push([line, status]);
    return `${line}\n${text}`;
  };
  const shown = readFileSync(PAGE, "utf8");
  const real = shown.replace(BLOCK, (block) =>
    block
      .match(/^\$ .*/gm)
      .map(run)
      .join(""),
  );

  // The prose relies on these, so an update may not change them.
  assert.deepEqual(failed, [["$ subspace-lab cluster spoilt.csv --clusters 10 > result.json", 2]]);
  assert.match(real, /^warning \(sigma-too-large\)/m);
  assert.doesNotMatch(real, /\bundefined\b/, "a field of the result has gone");

  if (process.env.UPDATE === "1") writeFileSync(PAGE, real);
  else assert.deepEqual(shown.split("\n"), real.split("\n"));
});
