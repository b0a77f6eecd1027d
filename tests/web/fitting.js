/** What is wrong with a page or a fitted frame, as its reader would see it. */

import axe from "axe-core";

export async function violations(page) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await page.evaluate((runOnly) => window.axe.run({ runOnly, iframes: false }), tags);
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target).join(" | ")}`);
}

export const misfits = (frame) =>
  frame.evaluate(async () => {
    // A new size is drawn in the frame after the one that reports it.
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    const all = (selector) =>
      [...document.querySelectorAll(selector)].filter(
        (own) =>
          own.checkVisibility({ visibilityProperty: true }) && !own.closest(".scroller *, .chosen-point *, .open *"),
      );
    const named = (own) => `${own.tagName}.${own.className} ${own.textContent.slice(0, 20)}`;
    const faults = [];
    const { scrollWidth, scrollHeight } = document.documentElement;
    if (scrollWidth > innerWidth || scrollHeight > innerHeight) faults.push("it scrolls");
    if (Math.abs(document.querySelector(".credit").getBoundingClientRect().bottom - innerHeight) > 8)
      faults.push("it leaves room");

    const drawings = all("main :is(canvas, .chart-holder, .scroller)");
    const parts = [
      ...drawings,
      ...all(".caption:not(:empty), .scores dd, .legend li, .question, .exercise, .control, button, .credit a"),
    ];
    for (const part of parts) {
      const [box, card] = [part, part.parentElement.closest(".card") ?? document.body].map((own) =>
        own.getBoundingClientRect(),
      );
      if (
        box.left < card.left - 1 ||
        box.top < card.top - 1 ||
        box.right > card.right + 1 ||
        box.bottom > card.bottom + 1
      )
        faults.push(`${named(part)} is cut`);
      else if (part.matches(".exercise") && part.scrollHeight > part.clientHeight + 1)
        faults.push(`${named(part)} scrolls`);
      const front = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
      if (box.width > 0 && !part.contains(front) && !front?.matches(".handle, .handle *, .node"))
        faults.push(`${named(part)} is covered`);
    }
    const area =
      drawings.reduce((sum, own) => sum + own.clientWidth * own.clientHeight, 0) / (innerWidth * innerHeight);
    if (area < (document.querySelector(".pinned") ? 0.15 : 0.3))
      faults.push(`the drawings have ${area.toFixed(2)} of the frame`);

    const names = new Set(all("[data-control]:has(input, select, button)").map((own) => own.dataset.control));
    const count = names.size || Math.min(1, all(".handle, .pinned button").length);
    if (!document.querySelector(".open") && (count < 1 || count > 3)) faults.push(`it has ${count} controls`);
    return faults;
  });
