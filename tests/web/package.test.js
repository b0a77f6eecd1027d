import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { npm, root, tool } from "../../scripts/shell.js";
import { launchChromium, scratchFile } from "./harness.js";

test("the packed package works outside the checkout: in Node, with types, and through a bundler", async (context) => {
  const folder = dirname(scratchFile("package.json", '{ "type": "module" }'));
  const run = ([program, ...rest], cwd = folder) =>
    execFileSync(program, rest, { cwd, encoding: "utf8", stdio: "pipe" });
  const tarball = run(npm("pack", "--ignore-scripts", "--pack-destination", folder), root)
    .trim()
    .split("\n")
    .at(-1);
  run(npm("install", "--offline", `./${tarball}`));
  for (const file of ["index.html", "subspace-lab.html"])
    assert.ok(existsSync(join(folder, "node_modules/subspace-lab/dist", file)));

  const program = `import { cluster, generate } from "subspace-lab";
    generate({ seed: 2 })
      .then(({ points, labels }) => cluster(points, { method: "reweighted", sigma: 0.2, clusters: 3, labels, workers: 1 }))
      .then((result) => console.log(result.metrics.ccr));`;
  writeFileSync(join(folder, "use.js"), program);
  assert.equal(run([process.execPath, "use.js"]), "1\n");

  writeFileSync(join(folder, "use.ts"), `${program}\n// @ts-expect-error\ncluster([[1]], { method: "best" });`);
  run(tool("typescript/bin/tsc", "--strict", "--noEmit", "--module", "nodenext", "use.ts"));

  await build({ entryPoints: [join(folder, "use.js")], bundle: true, outfile: join(folder, "bundle.js") });
  writeFileSync(join(folder, "use.html"), '<meta charset="utf-8"><script src="bundle.js"></script>');
  const browser = await launchChromium();
  context.after(() => browser.close());
  const page = await browser.newPage();
  const printed = new Promise((resolve, reject) => page.once("console", resolve).once("pageerror", reject));
  await page.goto(pathToFileURL(join(folder, "use.html")).href);
  assert.equal((await printed).text(), "1");
});
