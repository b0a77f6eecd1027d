/** How long the lab takes to open, and to redraw after a slider moves, at the paper's size. */

import { startSite } from "../tests/web/harness.js";

const site = await startSite();
const page = await site.open("#v=1", (page) =>
  page.evaluateOnNewDocument(() => {
    new MutationObserver(() => {
      if (document.documentElement.dataset.state === "done") window.firstResult ??= performance.now();
    }).observe(document, { subtree: true, attributeFilter: ["data-state"] });
  }),
);
const { first, times } = await page.evaluate(async () => {
  const slider = document.querySelector("input[type=range][name=sigma]");
  const times = [];
  for (let step = 0; step < 120; step++) {
    // Every fourth move follows a pause, so that it meets workers that are busy with the means.
    await new Promise((resolve) => setTimeout(resolve, step % 4 === 0 ? 200 : 16));
    const drawn = new Promise((resolve) => {
      const watch = () => document.documentElement.dataset.state === "done" && resolve();
      new MutationObserver(watch).observe(document.documentElement, { attributes: true });
    });
    const start = performance.now();
    slider.value = String(0.05 + (step % 40) / 100);
    slider.dispatchEvent(new Event("input"));
    await drawn;
    times.push(performance.now() - start);
  }
  return { first: window.firstResult, times: times.sort((a, b) => a - b) };
});
await site.close();
const at = (share) => times[Math.floor(share * (times.length - 1))].toFixed(0);
console.log(`First result: ${first.toFixed(0)} ms after navigation`);
console.log(`Input to redraw: median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, most ${at(1)} ms`);
