/** What a reader is told to do works, and shows what the text says. So does each entry of each menu. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { course } from "../../scripts/exercise-sheet.js";
import { holds } from "../../www/base/conditions.js";
import table from "../../www/base/table.json" with { type: "json" };
import { fragment, press, setControl, settled, startSite, text } from "./harness.js";

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

const openChapter = (name, more = "") => site.open(`#v=1&recipe=${table.recipe}&chapter=${name}${more}`);
const factsOn = (page) => page.$eval("article", (article) => article.facts);

for (const { name } of course())
  test(`${name}: each entry of each menu gives a result`, async () => {
    const page = await openChapter(name, ["noise", "epsilon", "faces", "methods"].includes(name) ? "&trials=2" : "");
    const menus = await page.$$eval("[data-control] select", (all) =>
      all
        .filter((menu) => menu.checkVisibility())
        .map((menu) => [menu.closest("[data-control]").dataset.control, [...menu.options].map((own) => own.value)]),
    );
    const start = (await fragment(page)).slice(1);
    const faults = [];
    for (const [control, values] of new Map(menus)) {
      for (const value of values.filter((value) => value !== "file")) {
        const outcome = await setControl(page, control, value);
        const error = await text(page, ".notice.error");
        if (outcome !== "done" || error) faults.push(`${control}=${value}: ${error}`);
      }
      await page.evaluate((hash) => location.assign(`#${hash}`), start);
      await settled(page);
    }
    assert.deepEqual(faults, []);
  });

/** By chapter: the words of an instruction, what a reader then sets, and what the text promises of the figure. */
const INSTRUCTIONS = {
  motion: [
    ["change the method", { method: "ssc" }, "ccr > 0.9"],
    ["goes by distance", { method: "k-means" }, "ccr < 0.7"],
    ["With few gaps the guesses are good", { gone: 0.1 }, "fill.ccr > 0.9 and keep.ccr > 0.9"],
    ["both fail", { gone: 0.8 }, "fill.ccr < 0.8 and keep.ccr < 0.8"],
    ["falls far behind", { method: "ssc" }, "keep.ccr < 0.8 before.keep.ccr"],
  ],
  damage: [["Raise the noise", { sigma: 0.6 }, "cost > 1.3 before.cost"]],
  sandbox: [["see what it does to lines", { method: "k-means" }, "ccr < 0.75"]],
};

for (const [name, instructions] of Object.entries(INSTRUCTIONS))
  test(`${name}: each instruction shows what the text says`, async () => {
    for (const [words, settings, promise] of instructions) {
      const page = await openChapter(name);
      assert.ok((await text(page, "article")).replace(/\s+/g, " ").includes(words), words);
      const earlier = Object.entries(await factsOn(page)).map(([fact, value]) => [`before.${fact}`, value]);
      for (const [control, value] of Object.entries(settings)) await setControl(page, control, value);
      const facts = { ...Object.fromEntries(earlier), ...(await factsOn(page)) };
      assert.ok(holds(promise, facts), `${words}: ${JSON.stringify(facts)}`);
    }
  });

test("more outliers lower the score of the method that has no remedy", async () => {
  const page = await openChapter("damage");
  const scores = [];
  for (const strays of [0.1, 0.3, 0.5]) {
    await setControl(page, "strays", strays);
    scores.push((await text(page, "[data-figure=outliers]")).match(/[\d.]+(?=% of the points are where)/g).map(Number));
  }
  assert.ok(scores[0][0] > scores[1][0] && scores[1][0] > scores[2][0] && scores[2][1] > 95, scores.join(" "));
});

test("an exercise gives the student's drawing back", async () => {
  const page = await openChapter("sandbox", "&drawing=C5-C12");
  await page.$eval('[data-exercise="1"] .primary', (button) => button.click());
  await settled(page);
  assert.doesNotMatch(await fragment(page), /C5-C12/);
  await press(page, "Back to my own settings");
  assert.match(await fragment(page), /drawing=C5-C12/);
});

test("the bare address shows the problem, and one press solves it", async () => {
  for (const viewport of [
    { width: 1440, height: 900 },
    { width: 390, height: 844 },
    { width: 700, height: 500 },
  ]) {
    const page = await site.open("", (page) => page.setViewport(viewport));
    const inSight = await page.$$eval("a, button, input, select, summary", (all) =>
      all
        .filter((own) => own.checkVisibility() && own.getBoundingClientRect().bottom <= innerHeight)
        .map((own) => own.textContent),
    );
    assert.ok(inSight.length <= 20 && inSight.includes("Untangle the points"), inSight.join());
    assert.ok((await factsOn(page)).ccr < 0.6);
    await press(page, "Untangle the points");
    await settled(page);
    assert.equal((await factsOn(page)).ccr, 1);
  }
});

test("the front page's three ways lead on, with no notice", async () => {
  for (const [words, goal] of [
    ["Learn", ".chapter-start"],
    ["Try your own data", ".chapter-explore"],
    ["Teach with it", "dialog"],
  ]) {
    const page = await site.open("");
    await page.click(`.ways-on ::-p-text(${words})`);
    await page.waitForSelector(goal);
    assert.deepEqual([await settled(page), await text(page, ".notice-list")], ["done", ""]);
  }
});
