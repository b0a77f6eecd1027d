/** Times the chapter `explore` in a tab: until the table shows, until the map settles, and for each step of panning. */

import { press, startSite } from "../tests/web/harness.js";
import table from "../www/base/table.json" with { type: "json" };
import { median, panTimes } from "./measure.js";

const site = await startSite();
for (const count of [2500, 20_000]) {
  const model = `subspaces=10&dim=5&affinity=0.3&sigma=0.2&density=${count / 50}`;
  const page = await site.open(`#recipe=${table.recipe}&chapter=explore`);
  await page.evaluate(() => {
    window.longest = 0;
    new PerformanceObserver((list) => {
      for (const task of list.getEntries()) window.longest = Math.max(window.longest, task.duration);
    }).observe({ type: "longtask" });
  });
  const start = performance.now();
  const seconds = () => ((performance.now() - start) / 1000).toFixed(1);
  await page.evaluate(
    (link) => location.assign(link),
    `#recipe=${table.recipe}&chapter=explore&data=synthetic&${model}`,
  );
  if (count > 2500) await press(page, "Run");
  await page.waitForSelector("::-p-text(They are subspaces)", { timeout: 600_000 });
  const described = seconds();
  await page.waitForSelector("html[data-state=done]", { timeout: 600_000 });
  console.log(`${count} points: the table after ${described} s, the settled map after ${seconds()} s`);
  const [steps, longest] = [await panTimes(page), await page.evaluate(() => window.longest)];
  console.log(`Pan and zoom: median ${median(steps).toFixed(0)} ms. Longest task: ${longest || "under 50"} ms`);
}
await site.close();
