/** The page that the Python package writes, as a file and in the widget's frame. `npm test` says which Python has the package. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/shell.js";
import { scratchFile, settled, startSite, text } from "./harness.js";

// The stored labels are none that solving would give, so they show that the page does not solve again.
const SCRIPT = `import subspace_lab as lab, numpy as np
X, _ = lab.generate()
fitted = lab.SubspaceClustering(3, sigma=0.2, weights=lambda c: np.exp(-abs(c))).fit(X)
fitted.labels_ = np.arange(60) % 4
names = [f"</script><b>{i}" for i in range(60)]
fitted.to_html("file.html", names=names)
open("widget.html", "wb").write(fitted.explore(names=names).page)`;

test("Python's page shows its result offline, and the widget passes the selection and the names back", async (context) => {
  const folder = dirname(scratchFile("file.html", ""));
  const python = process.env.SUBSPACE_LAB_PYTHON ?? `${root}target/python/bin/python`;
  execFileSync(python, ["-c", SCRIPT], { cwd: folder, env: { ...process.env, PYTHONPATH: `${root}python` } });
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
      window.heard = { page: new TextEncoder().encode(html) };
      const model = {
        get: (name) => heard[name],
        set: (name, value) => Reflect.set(heard, name, value),
        save_changes() {},
      };
      widget.render({ model, el: document.body });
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
});
