/** `node bench/files.js FILE...`: how long the page takes from accepting each file to the results of both sides. */

import { openFiles, startSite } from "../tests/web/harness.js";
import { median } from "./measure.js";

const site = await startSite();
for (const path of process.argv.slice(2)) {
  const times = [];
  for (let round = 0; round < 3; round++) {
    const page = await site.open();
    await page.$eval("html", (html) => {
      window.began = {};
      new MutationObserver(() => {
        window.began[html.dataset.state] ??= performance.now();
      }).observe(html, { attributeFilter: ["data-state"] });
    });
    await openFiles(page, path);
    times.push(await page.evaluate(() => window.began.done - window.began.running));
  }
  console.log(`${path}: ${(median(times) / 1000).toFixed(1)} s`);
}
await site.close();
