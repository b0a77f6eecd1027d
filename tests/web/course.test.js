/** The course: each exercise and each "Try this" does what it says, and a reader can find their way.
 * Each chapter is visited once, under the stated Content Security Policy. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { course, sheet } from "../../scripts/exercise-sheet.js";
import { root } from "../../scripts/shell.js";
import { holds } from "../../www/base/conditions.js";
import table from "../../www/base/table.json" with { type: "json" };
import { misfits, violations } from "./fitting.js";
import {
  fragment,
  native,
  openFiles,
  POLICY,
  scratchFile,
  setControl,
  settled,
  startSite,
  text,
  watchPolicy,
} from "./harness.js";

let site;
before(async () => {
  site = await startSite(new Map([["content-security-policy", POLICY]]));
});
after(() => site.close());

const factsOn = (page) => page.$eval("article", (article) => article.facts);
const isInSight = (element) => {
  const { top, bottom } = element.getBoundingClientRect();
  return top < innerHeight - 60 && bottom > 60;
};

/** Makes each canvas keep the words that were last drawn on it. */
const recordWords = (page) =>
  page.evaluateOnNewDocument(() => {
    const { fillText, scale } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.scale = function (...given) {
      if (this.getTransform().isIdentity) this.canvas.words = [];
      scale.apply(this, given);
    };
    CanvasRenderingContext2D.prototype.fillText = function (...given) {
      this.canvas.words?.push(given[0]);
      fillText.apply(this, given);
    };
  });

/** The numbers that a reader can see in a figure. */
const numbersIn = (page, figure) =>
  page.$eval(`[data-figure=${figure}]`, (element) => {
    const drawn = [...element.querySelectorAll("canvas")].flatMap((canvas) => canvas.words ?? []);
    return [element.innerText, ...drawn].join(" ").match(/−?\d+([.,]\d+)*%?/g);
  });

const DESKTOP = { width: 1440, height: 900, hasTouch: true };

async function follow(page, hash) {
  await page.evaluate((hash) => location.assign(hash), hash);
  await settled(page);
}

/** It meets WCAG 2.2 AA and needs no scrolling across, on a dark phone and on a light desktop. */
async function assertAccessible(page) {
  for (const [value, viewport] of [
    ["dark", { ...DESKTOP, width: 360, height: 740 }],
    ["light", DESKTOP],
  ]) {
    await page.setViewport(viewport);
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value }]);
    await page.waitForSelector(`html[data-theme=${value}]`);
    assert.deepEqual(await violations(page), [], value);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
  }
  const summaries = await page.$$eval("[role=img]", (all) => all.map((image) => image.getAttribute("aria-label")));
  assert.ok(summaries.length > 0 && summaries.every((summary) => summary && summary !== "No result yet."));
}

/** What is wrong with the present state as an embed in a phone's frame, a column and a screen: with each figure, or with the open exercise. */
async function embeddedFaults(page) {
  const hash = await fragment(page);
  await follow(page, `${hash}&embed=1&fit=1`);
  const shown = () => page.$eval(".single", (figure) => figure.dataset.figure);
  const faults = [];
  const seen = [];
  while (!seen.includes(await shown())) {
    seen.push(await shown());
    for (const [width, height] of [
      [360, 480],
      [700, 500],
      [1920, 1080],
    ]) {
      await page.setViewport({ ...DESKTOP, width, height });
      faults.push(...(await misfits(page)).map((fault) => `${seen.at(-1)} of ${hash} at ${width}: ${fault}`));
    }
    if (!hash.includes("exercise=")) await page.keyboard.press("PageDown");
    await settled(page);
  }
  const all = await page.$$eval("[data-figure]", (all) => all.map((own) => own.dataset.figure).sort());
  if (!hash.includes("exercise=")) assert.deepEqual(seen.toSorted(), all);
  await page.setViewport(DESKTOP);
  await follow(page, hash);
  return faults;
}

for (const [place, { name, title, rest, exercises }] of course().entries()) {
  test(`${name}: its parts are all there, and the exercises and suggestions do what they say`, async () => {
    const page = await site.open(
      `#recipe=${table.recipe}&chapter=${name}${["noise", "epsilon", "faces", "methods"].includes(name) ? "&trials=2" : ""}`,
      (page) => Promise.all([recordWords(page), watchPolicy(page), page.setViewport(DESKTOP)]),
    );
    const count = (pattern) => rest.match(pattern)?.length ?? 0;
    assert.equal(await text(page, "h1"), title);
    assert.equal((await page.$$(".formula math")).length, count(/\$\$/g) / 2);
    const sizes = await page.$$eval(".figure .panels", (all) => all.map((panels) => panels.clientHeight));
    assert.ok(sizes.length > 0 && sizes.every((height) => height > 50), `heights ${sizes}`);
    async function assertSound(link) {
      assert.equal(await settled(page), "done", link);
      assert.equal(await text(page, ".notice-list"), "", link);
      assert.doesNotMatch(await text(page, "main"), /NaN|undefined|null|_/, link);
    }
    await assertSound(name);
    const earlier = (facts) => Object.entries(facts).map(([fact, value]) => [`before.${fact}`, value]);
    const usual = earlier(await factsOn(page));
    assert.match(await text(page, ".source"), /paper/);
    assert.match(await text(page, ".citation"), /Wu, .*Information Theory/);
    const leadsTo = (rel) =>
      page.$$eval(`a[rel=${rel}]`, (all) => all.map((own) => /chapter=(\w+)/.exec(own.hash)[1])[0]);
    assert.deepEqual(
      [await leadsTo("prev"), await leadsTo("next")],
      [course()[place - 1]?.name, course()[place + 1]?.name],
    );
    await assertAccessible(page);
    const faults = await embeddedFaults(page);
    assert.ok([2, 3].includes(exercises.length));
    for (const [k, { choices, figure, answer: template }] of exercises.entries()) {
      const card = `[data-exercise="${k + 1}"]`;
      await page.$eval(`${card} .primary`, (button) => button.click());
      await page.waitForSelector(`${card} .buttons button:enabled`, { timeout: 120_000 });
      await settled(page);
      const [before, seenBefore] = [earlier(await factsOn(page)), await numbersIn(page, figure)];
      if (k === 0) faults.push(...(await embeddedFaults(page)));
      await page.click(`${card} .buttons button`);
      await page.waitForSelector(`${card}[data-answer]`, { timeout: 120_000 });
      await settled(page);
      const [facts, seen] = [
        { ...Object.fromEntries(before), ...(await factsOn(page)) },
        await numbersIn(page, figure),
      ];
      const [answer, said] = await page.$eval(card, (card) => [
        Number(card.dataset.answer),
        card.querySelector("[role=status]").textContent,
      ]);
      const values = await page.$$eval(`${card} [role=status] > p > strong`, (all) =>
        all.slice(1).map((own) => own.textContent),
      );
      const slots = [...template.matchAll(/\{\{(.+?)\}\}/g)].map(([, slot]) => slot);
      const unseen = slots.filter((slot, j) => !(slot.startsWith("before.") ? seenBefore : seen).includes(values[j]));
      const holding = choices.filter(({ condition }) => holds(condition, facts));
      if (!choices[answer]?.expected || holding.length !== 1 || unseen.length > 0 || /–|NaN|\{\{/.test(said))
        faults.push({ said, unseen, holding });
      assert.match(said, answer === 0 ? /You were right/ : /Not this time/);
      assert.ok((await page.$eval(card, isInSight)) && (await page.$eval(`[data-figure=${figure}]`, isInSight)));
      if (k === 0) faults.push(...(await embeddedFaults(page)));
    }
    const tries = await page.$$eval(".tries a", (links) => links.map((link) => [link.hash, link.dataset.promise]));
    assert.equal(tries.length, count(/^- \[.*\]\(#/gm));
    for (const [link, promise] of tries) {
      await page.evaluate((link) => Object.assign(location, { hash: link }) && 0, link);
      await settled(page);
      await page.$eval("html", () => document.querySelector(".notice .primary")?.click());
      await assertSound(link);
      const facts = { ...Object.fromEntries(usual), ...(await factsOn(page)) };
      if (!holds(promise, facts)) faults.push([link, promise, facts]);
    }
    faults.push(...(await page.evaluate(() => window.refused)));
    assert.equal(faults.length, 0, JSON.stringify(faults));
  });
}

test("the exercise sheet is that of the chapters", () => {
  assert.equal(readFileSync(`${root}docs/exercises.md`, "utf8").replaceAll("\r", ""), sheet());
});

test("a condition needs every comparison, and fails on a fact that is missing", () => {
  const facts = { a: 2, "before.a": 1 };
  const conditions = ["a = 2 before.a", "a <= 2 and a >= 2", "a < 2", "a > 1 and a < 1", "b < 1", "b >= 1"];
  assert.deepEqual(
    conditions.map((condition) => holds(condition, facts)),
    [true, true, false, false, false, false],
  );
});

test("a term explains itself to a pointer, a finger and a keyboard", async () => {
  const page = await site.open("#chapter=start");
  const meaning = () => text(page, ".bubble:not([hidden])");
  for (const how of ["hover", "tap", "focus"]) {
    await page[how]("[data-term=subspace]");
    assert.match(await meaning(), /through the origin/, how);
    await page.keyboard.press("Escape");
    assert.equal(await meaning(), "");
    await page.focus(".top a");
  }
});

test("the graph's edges are cut and added by keyboard", async () => {
  const page = await site.open("#chapter=spectral");
  for (const pieces of [2, 3]) {
    for (const point of [1, 12]) {
      await page.focus(`.node[aria-label^="Point ${point},"]`);
      await page.keyboard.press("Enter");
    }
    await settled(page);
    assert.deepEqual(await factsOn(page).then((facts) => [facts.pieces, facts.zeros]), [pieces, pieces]);
  }
});

test("the posed scene opens without a warning or an error", async () => {
  for (const seed of [1, 2, 3]) {
    const page = await site.open(`#data=scene&seed=${seed}`);
    const facts = await factsOn(page);
    assert.deepEqual([facts["left.ccr"], facts["right.ccr"], await text(page, "[data-warning]")], [1, 1, ""]);
  }
});

test("a chapter keeps the user's file and settings while they read another", async () => {
  const page = await site.open();
  await openFiles(page, scratchFile("mine.csv", native("generate")));
  await setControl(page, "seed", 9);
  const chapter = await page.$eval("[aria-current=page]", (link) => link.dataset.chapter);
  for (const next of ["lambda", "spectral", chapter]) {
    await page.click(`.top [role=group]:has([data-chapter=${next}]) button`);
    await page.click(`[data-chapter=${next}]`);
    await settled(page);
  }
  assert.match(await text(page, "article"), /mine\.csv/);
  assert.equal(await page.$eval("[data-control=seed] input", (input) => input.value), "9");
});
