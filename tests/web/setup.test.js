/** A fresh clone has no packages, so each command must reach `npm ci` without importing one. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/shell.js";

for (const script of ["start", "build", "test", "bench"]) {
  test(`scripts/${script}.js installs the packages first on a fresh clone`, {
    skip: process.platform === "win32",
  }, (t) => {
    const clone = mkdtempSync(join(tmpdir(), "subspace-lab-"));
    t.after(() => rmSync(clone, { recursive: true }));
    for (const name of ["scripts", "src", "crates", "www", "package.json", "package-lock.json"]) {
      cpSync(join(root, name), join(clone, name), { recursive: true });
    }
    // This stand-in for npm fails, which ends the script there.
    const programs = join(clone, "bin");
    mkdirSync(programs);
    writeFileSync(join(programs, "npm"), '#!/bin/sh\necho "asked for npm $1"\nexit 1\n', { mode: 0o755 });

    const { stderr } = spawnSync(process.execPath, [`scripts/${script}.js`], {
      cwd: clone,
      env: { PATH: programs },
      encoding: "utf8",
    });
    assert.match(stderr, /^Installing.*\nasked for npm ci\n/);
  });
}
