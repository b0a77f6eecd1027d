/** A student's answers, the file that they hand in, and the lecturer's table. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { catchDownloads, downloaded, fragment, press, scratchFile, settled, startSite, text } from "./harness.js";

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

const NOTE = '=1+1 </script><img src=x onerror="document.title=1"> "σ", né\nline two';
const card = (number) => `[data-exercise="${number}"]`;
const noteOf = (page, holder) => page.$eval(`${holder} textarea`, (box) => box.value);

async function predict(page, number, choice) {
  await page.$eval(`${card(number)} .primary`, (button) => button.click());
  await page.locator(`${card(number)} .buttons button:nth-child(${choice}):enabled`).click();
  await page.waitForSelector(`${card(number)}[data-answer]`);
  await settled(page);
}

async function handIn(page, name) {
  await page.$eval(".exercises > header button", (button) => button.click());
  await page.locator("dialog [name=student]").fill(name);
  return String(await downloaded(page, () => press(page, "Save as one file")));
}

const blockStorage = (page) =>
  page.evaluateOnNewDocument(() =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("blocked", "SecurityError");
      },
    }),
  );

test("answers survive a reload, go into one file, and a class's files make one table", async () => {
  let page = await site.open("#chapter=start", catchDownloads);
  await predict(page, 1, 1);
  assert.match(await text(page, `${card(1)} [role=status]`), /^Not this time/);
  await page.click(`${card(1)} [aria-label^=Close]`);
  await predict(page, 1, 2);
  await page.type(`${card(1)} textarea`, NOTE);
  const said = await text(page, `${card(1)} [role=status]`);
  assert.doesNotMatch(await fragment(page), /answers/);
  await page.reload();
  await settled(page);
  assert.deepEqual([await text(page, `${card(1)} [role=status]`), await noteOf(page, card(1))], [said, NOTE]);

  page = await site.open("#chapter=dual&trials=50&question=Why%20%3Cb%3E%3F", catchDownloads);
  await press(page, "Answer");
  await page.keyboard.type("Because of the walls.");
  const [link, first] = [await fragment(page), await handIn(page, "Zoë <A>")];
  assert.equal(await fragment(page), link);

  const shown = await site.open();
  await shown.setJavaScriptEnabled(false);
  await shown.goto(`file://${scratchFile("homework.html", first)}`);
  assert.equal(await text(shown, "h1, h2"), "Homework of Zoë <A>\nStart 1: A right angle\nWhy <b>?");
  assert.equal(await text(shown, "blockquote"), `${NOTE}\nBecause of the walls.`);
  assert.ok((await text(shown, "section p")).includes(said));
  const pictures = await shown.$$eval("img", (all) => all.map((image) => [image.naturalWidth > 600, image.src]));
  assert.equal(new Set(pictures.filter(([isLarge]) => isLarge).map(([, source]) => source)).size, 3);
  const links = await shown.$$eval("a", (all) => all.map((own) => own.href));
  assert.match(await text(await site.open(links[1]), "[data-figure=distance] .caption"), /At 90°/);

  page = await site.open("#chapter=start", catchDownloads);
  await press(page, "Homework");
  await press(page, "Clear my answers");
  assert.equal(await noteOf(page, card(1)), "");
  await predict(page, 1, 2);
  await predict(page, 2, 1);
  const second = await handIn(page, "@Ben");
  await press(page, "Clear my answers");

  const files = Object.entries({ "a.html": first, "b.html": second, "cut.html": first.slice(0, 900), "x.csv": "1,2" });
  await (await page.$("#picker")).uploadFile(...files.map((file) => scratchFile(...file)));
  await page.waitForSelector("dialog.class");
  assert.match(await text(page, "dialog [role=alert]"), /“cut.html” is no homework file.*“x.csv”/);
  assert.equal(await page.$$eval("dialog tbody tr, dialog img", (all) => all.length), 2);
  assert.match(await text(page, "dialog tfoot"), /1 of 20 of 1/);
  const csv = String(await downloaded(page, () => press(page, "Table as CSV")));
  assert.match(csv, /\n"'@Ben","b.html","[^"]+","2","1","right","Still little better than a guess","","http/);
  assert.ok(csv.includes(`"right on a later try","Still little better than a guess","'${NOTE.replaceAll('"', '""')}"`));
});

test("where storage is blocked the link carries the answers, and another tab takes them in", async () => {
  let page = await site.open("#chapter=spectral&embed=1&fit=1&exercise=1", blockStorage);
  await predict(page, 1, 1);
  await page.type(`${card(1)} textarea`, "From the embed.");
  await fragment(page);
  await page.reload();
  await settled(page);
  assert.equal(await noteOf(page, card(1)), "From the embed.");
  const full = await page.$eval(".credit a", (link) => link.href);
  await press(page, "QR");
  assert.doesNotMatch(await (await page.waitForSelector("dialog a")).evaluate((link) => link.href), /answers/);

  page = await site.open("#chapter=spectral");
  await page.type(`${card(1)} textarea`, "From the tab.");
  page = await site.open(full);
  assert.equal(await noteOf(page, card(1)), "From the tab.\n\nFrom the embed.");
  assert.match(await text(page, `${card(1)} [role=status]`), /^Not this time/);
  assert.doesNotMatch(await fragment(page), /answers/);
  await page.evaluate(() => localStorage.clear());
});

test("malformed answers in a link do no harm", async () => {
  for (const answers of [
    "{",
    "null",
    '{"start.1":{"picks":[99],"right":"x","values":[{}]},"start.9":7,"__proto__":{}}',
  ]) {
    const page = await site.open(`#chapter=start&answers=${encodeURIComponent(answers)}`);
    await press(page, "Homework");
    await page.waitForSelector("dialog");
    assert.equal(await text(page, ".notice.error"), "");
    await page.evaluate(() => localStorage.clear());
  }
});

test("a student hands in their own drawing, and gets their answers back from the file", async () => {
  let page = await site.open("#chapter=sandbox&drawing=C5-C12&method=k-means", catchDownloads);
  await predict(page, 1, 2);
  await page.click(`${card(1)} [aria-label^=Close]`);
  await predict(page, 1, 1);
  page = await site.open("#chapter=sandbox&drawing=C5-C12&method=k-means", catchDownloads);
  await press(page, "Homework");
  await press(page, "Add this figure as I have set it");
  await page.locator("dialog .answered textarea").fill("Two clouds.");
  await page.keyboard.press("Escape");
  const file = await handIn(page, "A");
  assert.match(file, /drawing=C5-C12/);
  await press(page, "Clear my answers");

  await (await page.$("#picker")).uploadFile(scratchFile("a.html", file));
  await page.waitForSelector("dialog.class");
  assert.match(await text(page, "dialog tbody"), /✓ Not even three in fourThen tried: Nearly all/);
  await page.keyboard.press("Escape");
  await press(page, "Show it again");
  await press(page, "These are mine: go on with them");
  await page.waitForSelector("dialog .answered");
  assert.equal(await noteOf(page, "dialog .answered"), "Two clouds.");
  await page.evaluate(() => localStorage.clear());
});

test("two figures with one question have an answer each, and a blocked store is named at the box", async () => {
  let page = await site.open("#chapter=dual&trials=50&question=Why&task=a");
  await press(page, "Answer");
  await page.keyboard.type("First.");
  page = await site.open("#chapter=lambda&question=Why&task=b");
  assert.equal(await noteOf(page, ".asked"), "");
  await page.evaluate(() => localStorage.clear());
  page = await site.open("#chapter=lambda&question=Why&task=b", blockStorage);
  await press(page, "Answer");
  assert.match(await text(page, ".asked .note:not([hidden])"), /cannot keep your answers.*Save them as a file/);
});
