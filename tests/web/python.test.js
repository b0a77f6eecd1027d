/** The page that the Python package writes, as a file and in the widget's frame. `npm test` says which Python has the package. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/shell.js";
import { catchDownloads, exploreFiles, scratchFile, settled, startSite, text } from "./harness.js";
import { exported, rename, screenOf } from "./working.js";

// The stored labels are none that solving would give, so they show that the page does not solve again.
const SCRIPT = `import subspace_lab as lab, numpy as np
X, _ = lab.generate()
fitted = lab.SubspaceClustering(3, sigma=0.2, weights=lambda c: np.exp(-abs(c))).fit(X)
fitted.labels_ = np.arange(60) % 4
names = [f"</script><b>{i}" for i in range(60)]
fitted.to_html("file.html", names=names)
open("widget.html", "wb").write(fitted.explore(names=names).page)`;

function runPython(script, cwd) {
  const python = process.env.SUBSPACE_LAB_PYTHON ?? `${root}target/python/bin/python`;
  execFileSync(python, ["-c", script], { cwd, env: { ...process.env, PYTHONPATH: `${root}python` } });
}

test("Python's page shows its result offline, and the widget passes the selection and the names back", async (context) => {
  const folder = dirname(scratchFile("file.html", ""));
  runPython(SCRIPT, folder);
  const site = await startSite();
  context.after(site.close);
  const page = await site.open(pathToFileURL(`${folder}/file.html`).href, (page) => page.setOfflineMode(true));
  assert.equal((await page.$$("[data-cluster]")).length, 4);
  assert.match(await text(page, "article"), /<\/script><b>0/);
  assert.match(await text(page, ".notice-list"), /^These clusters come from weights written in Python[^×]*×$/);

  const host = await site.browser.newPage();
  await host.evaluate(
    async (source, html) => {
      const widget = (await import(`data:text/javascript,${encodeURIComponent(source)}`)).default;
      window.heard = { work: {}, page: new TextEncoder().encode(html) };
      const model = {
        get: (name) => heard[name],
        set: (name, value) => Reflect.set(heard, name, value),
        save_changes() {},
        on() {},
      };
      window.show = () => widget.render({ model, el: document.body });
      show();
    },
    readFileSync(`${root}python/subspace_lab/widget.js`, "utf8"),
    readFileSync(`${folder}/widget.html`, "utf8"),
  );
  const frame = await (await host.waitForSelector("iframe")).contentFrame();
  await frame.waitForSelector("[data-cluster]");
  await settled(frame);
  await frame.type("[data-cluster=B] input", "second\n");
  await frame.$eval("[data-pick=B]", (button) => button.click());
  await host.waitForFunction(() => heard.selection?.length > 0);
  const { selection, labels, named } = await host.evaluate(() => ({ ...heard, page: 0 }));
  assert.deepEqual([selection, named], [[...labels.keys()].filter((i) => i % 4 === 1), [[1, "second"]]]);
  assert.deepEqual(
    labels,
    [...Array(60).keys()].map((i) => i % 4),
  );
  assert.equal(await frame.$eval(".credit a", (link) => link.checkVisibility()), false);

  await host.evaluate(() => document.body.replaceChildren() || show());
  const second = await (await host.waitForSelector("iframe")).contentFrame();
  await second.waitForSelector("[data-pick=B][aria-pressed=true]");
  await settled(second);
  assert.deepEqual(await host.evaluate(() => [heard.selection, heard.named]), [selection, named]);
});

test("clusters that are corrected in the page and then in Python come back with both sets of edits", async (context) => {
  const site = await startSite();
  context.after(site.close);
  const page = await site.open("#chapter=explore&digits=0123", catchDownloads);
  await rename(page, "A", "from the page");
  const file = scratchFile("result.json", await exported(page, "Result"));
  const script = `import subspace_lab as lab
work = lab.Analysis.load("result.json")
work.rename("C", "from Python")
work.merge("C", "B")
work.save("result.json")`;
  runPython(script, dirname(file));
  const again = await site.open();
  await exploreFiles(again, file);
  assert.deepEqual(
    (await screenOf(again)).slice(0, 2).map((row) => row.slice(0, 2)),
    [
      ["A", "from the page"],
      ["B", "from Python"],
    ],
  );
});
