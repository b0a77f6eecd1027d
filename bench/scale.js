/** Measures time and memory with many points: 20,000 in a tab, and up to 70,000 with the command. */

import { mkdirSync, writeFileSync } from "node:fs";
import { root } from "../scripts/shell.js";
import { press, startSite } from "../tests/web/harness.js";
import { COMMAND, generate, median, model, panTimes, runJson, watchMemory } from "./measure.js";

mkdirSync(`${root}target/bench`, { recursive: true });
for (const count of [7000, 70_000]) {
  const file = `${root}target/bench/points.csv`;
  writeFileSync(file, generate(model(count)));
  const { seconds, megabytes } = await runJson(COMMAND, `cluster ${file} --sigma 0.2 --clusters 10`.split(" "));
  console.log(`${count} points, native: ${seconds.total.toFixed(2)} s, ${megabytes.toFixed(0)} MB`);
}

const many = `${root}target/bench/clusters.csv`;
writeFileSync(many, generate("--subspaces 500 --dim 2 --ambient 50 --affinity 0.3 --sigma 0.2 --density 5"));
const { seconds, megabytes } = await runJson(
  COMMAND,
  `cluster ${many} --sigma 0.2 --clusters 500 --threads 1`.split(" "),
);
console.log(`5000 points in 500 clusters, one thread: ${seconds.total.toFixed(2)} s, ${megabytes.toFixed(0)} MB`);

const site = await startSite();
const page = await site.open(
  `#subspaces=10&dim=5&affinity=0.3&sigma=0.2&epsilon=0.01&density=400${process.env.LINK ?? ""}`,
);
await page.evaluate(() => {
  window.longest = 0;
  new PerformanceObserver((list) => {
    for (const task of list.getEntries()) window.longest = Math.max(window.longest, task.duration);
  }).observe({ type: "longtask" });
});
const memory = watchMemory(site.browser);

await press(page, "Run");
await page.waitForFunction(() => document.querySelector(".working:not([hidden]) progress")?.value > 0.05);
const cancel = await page.evaluate(async () => {
  const start = performance.now();
  document.querySelector(".working button").click();
  await new Promise(requestAnimationFrame);
  return performance.now() - start;
});
const start = performance.now();
await press(page, "Run again");
await page.waitForSelector("html[data-state=done] [data-value]", { timeout: 600_000 });
console.log(
  `20,000 points in a tab, both sides: ${((performance.now() - start) / 1000).toFixed(1)} s; cancel acts in ${cancel.toFixed(0)} ms`,
);

for (const view of ["graph", "matrix", "space"]) {
  await page.click(`button[data-view=${view}]`);
  const frames = await panTimes(page);
  console.log(
    `Pan and zoom, ${view}: median ${median(frames).toFixed(0)} ms for both sides, most ${Math.max(...frames).toFixed(0)} ms`,
  );
}
const longest = await page.evaluate(() => window.longest);
console.log(
  `Longest main-thread task: ${longest ? `${longest} ms` : "under 50 ms"}. All browser processes: ${memory().toFixed(0)} MB`,
);
await site.close();
