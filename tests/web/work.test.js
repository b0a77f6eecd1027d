/** Explore as a place to work. Whatever the reader does, the screen, the exports and a reopened link must agree. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import {
  catchDownloads,
  downloaded,
  exploreFiles,
  fragment,
  native,
  press,
  scratchFile,
  setControl,
  settled,
  startSite,
  text,
} from "./harness.js";
import {
  addPoints,
  assertAgreement,
  click,
  exported,
  filesOf,
  idOf,
  randomOf,
  rename,
  screenOf,
  TOPICS,
} from "./working.js";

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

for (const seed of [1, 3]) {
  test(`after random actions the screen, the exports, the link and the saved files agree (seed ${seed})`, async () => {
    const random = randomOf(seed);
    const files = filesOf(48, seed);
    let page = await site.open("", catchDownloads);
    await exploreFiles(page, ...files);
    const any = (list) => list[random(list.length)];
    const letter = async () => any(await screenOf(page))[0];
    const select = async () => {
      await page.locator(".chosen-point > input").fill(`x${1 + random(4)}`);
      await settled(page);
    };
    const actions = {
      name: async () => rename(page, await letter(), `n${random(99)}/é:!`),
      split: async () => click(page, `[data-cluster=${await letter()}] [data-action=split]`),
      async merge() {
        for (const own of [await letter(), await letter()])
          await click(page, `[data-cluster=${own}] [data-action=merge]`);
      },
      async move() {
        await select();
        await page.select("[data-figure=clusters] .selection-bar select", any(["", String(idOf(await letter()))]));
        await click(page, "[data-figure=clusters] [data-action=move]");
      },
      aside: () => select().then(() => click(page, "[data-figure=clusters] [data-action=aside]")),
      level: async () =>
        click(
          page,
          `[data-level="${any(await page.$$eval("[data-level]", (all) => all.map((own) => own.dataset.level)))}"]`,
        ),
      undo: () => click(page, ".map ::-p-text(Undo)"),
      redo: () => click(page, ".map ::-p-text(Redo)"),
      add: () => addPoints(page, filesOf(8, 10 + random(1e6), "more")),
      /** A name that is typed while a split or a model is being made is kept, whether that work is cancelled or not. */
      async impatient() {
        const [own, name] = [await letter(), `i${random(99)}`];
        const slow = any([`[data-cluster=${await letter()}] [data-action=split]`, "::-p-text(Save model)"]);
        const box = await page.$(`[data-cluster=${own}] input`);
        await (await page.$(slow)).evaluate(
          (button, box, value, isCancelled) => {
            button.click();
            Object.assign(box, { value }).dispatchEvent(new Event("input"));
            if (isCancelled) document.querySelector(".working button").click();
          },
          ...[box, name, random(2)],
        );
        await settled(page);
        assert.equal((await screenOf(page)).find((row) => row[0] === own)[1], name);
        assert.doesNotMatch(await text(page, ".notice-list"), /abort/);
      },
      async again() {
        const before = await screenOf(page);
        await exploreFiles(page, ...(random(2) ? files : files.toReversed()));
        assert.deepEqual(await screenOf(page), before);
      },
      /** Another file, which is cancelled at any moment or else left again. */
      async other() {
        const before = await screenOf(page);
        await (await page.$("#picker")).uploadFile(scratchFile("other.csv", native("generate --density 30")));
        await page.locator("dialog .primary:enabled").click();
        await new Promise((resolve) => setTimeout(resolve, random(900)));
        await page.$eval(
          ".working button",
          (cancel) => document.documentElement.dataset.state === "done" || cancel.click(),
        );
        await settled(page);
        if ((await fragment(page)).includes("other.csv")) await exploreFiles(page, ...files);
        assert.deepEqual(await screenOf(page), before);
      },
    };
    // A name comes first, and then every action once, in any order.
    const left = Object.keys(actions);
    for (let next = "name"; next; next = left.splice(random(left.length), 1)[0]) {
      await actions[next]();
      await page.$$eval(".notice [aria-label=Dismiss]", (all) => all.map((own) => own.click()));
      await assertAgreement(page);
    }
    const expected = await assertAgreement(page);
    const result = scratchFile("result.json", await exported(page, "Result"));
    const saved = scratchFile("saved.html", await downloaded(page, () => press(page, "Save as HTML")));
    await press(page, "Copy link");
    const link = await (await page.waitForSelector("dialog textarea")).evaluate((area) => area.value);
    for (const address of [link, `file://${saved}`])
      assert.deepEqual(await assertAgreement(await site.open(address, catchDownloads)), expected);
    page = await site.open("", catchDownloads);
    await exploreFiles(page, result);
    assert.deepEqual(await assertAgreement(page), expected);
  });
}

test("texts name the clusters, and a saved model keeps the names and the corrections", async () => {
  const [files, more] = [filesOf(80, 1), filesOf(8, 2, "more")];
  let page = await site.open("", catchDownloads);
  await exploreFiles(page, ...files);
  assert.equal(await page.$eval("[data-figure=classes]", (figure) => figure.hidden), true);
  await press(page, "Name by words");
  await settled(page);
  assert.deepEqual(
    await screenOf(page),
    TOPICS.map((topic, k) => ["ABCD"[k], topic, 20]),
  );
  // The click that follows the typing must not be lost.
  await rename(page, "A", "cards");
  await page.click("[data-cluster=D] [data-action=merge]");
  await page.click("[data-cluster=A] [data-action=merge]");
  await settled(page);
  await addPoints(page, more);
  const expected = [
    ["A", "cards", 44],
    ["B", "exchange rate", 22],
    ["C", "late transfer", 22],
  ];
  assert.deepEqual(await screenOf(page), expected);
  await press(page, "Method");
  assert.match(await text(page, "dialog textarea"), /merged 1 pair.*placed 8 further points/);
  await page.keyboard.press("Escape");
  const model = scratchFile("my.model", await downloaded(page, () => press(page, "Save model")));
  const { labels, cluster_names } = JSON.parse(native(`predict ${model} ${more[0]}`));
  assert.deepEqual(
    labels.slice(0, 4).map((id) => cluster_names[id]),
    ["cards", "exchange rate", "late transfer", "cards"],
  );
  await press(page, "Copy link");
  await page.locator("dialog .tick input").click();
  await page.waitForSelector("dialog ::-p-text(This link names)");
  assert.match(await text(page, "dialog"), /“points.csv”, “points.txt”, “more.csv” and “more.txt”/);

  page = await site.open();
  await exploreFiles(page, model, ...filesOf(40, 3));
  await page.waitForSelector(".notice ::-p-text(my.model)");
  await settled(page);
  assert.deepEqual(
    await screenOf(page),
    expected.map(([letter, name], k) => [letter, name, k ? 10 : 20]),
  );
});

test("a name belongs to its points, at every level and after a visit to the lab", async () => {
  const page = await site.open("#chapter=explore&digits=01234");
  const levels = await page.$$eval("[data-level]", (all) => all.map((own) => own.dataset.level));
  await click(page, `[data-level="${levels.at(-1)}"]`);
  for (const [letter] of await screenOf(page)) await rename(page, letter, letter.toLowerCase());
  const fine = await screenOf(page);
  await click(page, `[data-level="${levels[0]}"]`);
  const [largest] = (await screenOf(page)).sort((a, b) => b[2] - a[2]);
  assert.equal(largest[1], "");
  await rename(page, largest[0], "coarse");
  await click(page, `[data-level="${levels.at(-1)}"]`);
  assert.deepEqual(await screenOf(page), fine);
  assert.match(await text(page, ".clusters"), /part of coarse/);

  await setControl(page, "clusters", 3);
  for (const chapter of ["lab", "explore"]) await click(page, `.top [data-chapter=${chapter}]`);
  assert.deepEqual(
    (await screenOf(page)).map(([, name]) => name),
    ["", "", ""],
  );
  await setControl(page, "clusters", "estimate");
  assert.deepEqual(await screenOf(page), fine);
});

test("points keep their row numbers when others are dropped, and the method says so", async () => {
  const rows = native("generate --ambient 12")
    .split("\n")
    .with(2, `${",1".repeat(11)},0`);
  const page = await site.open("", catchDownloads);
  await (await page.$("#picker")).uploadFile(scratchFile("gaps.csv", rows.join("\n")));
  await (await page.waitForSelector("dialog [name='Missing values']")).select("drop");
  await page.locator("dialog .primary:enabled").click();
  await page.waitForSelector("[data-cluster]");
  await settled(page);
  assert.deepEqual(
    (await assertAgreement(page)).points.slice(0, 3).map(([row]) => row),
    ["1", "3", "4"],
  );
  assert.deepEqual(JSON.parse(await exported(page, "Result")).result.left_out, [1]);
  await press(page, "Method");
  assert.match(await text(page, "dialog textarea"), /1 row/);
});

test("a second file that is cancelled or cannot be clustered leaves the work as it was", async () => {
  const page = await site.open("", catchDownloads);
  await exploreFiles(page, ...filesOf(48, 1));
  await rename(page, "B", "mine");
  const [expected, link] = [await assertAgreement(page), await fragment(page)];
  await (await page.$("#picker")).uploadFile(scratchFile("large.csv", native("generate --density 300 --sigma 0.4")));
  await page.locator("dialog .primary:enabled").click();
  await page.locator(".working button").click();
  await settled(page);
  assert.deepEqual([await assertAgreement(page), await fragment(page)], [expected, link]);

  for (const content of ["1,2,3\n", "0,0,0\n0,0,0\n0,0,0\n"]) {
    await (await page.$("#picker")).uploadFile(scratchFile("poor.csv", content));
    await page.waitForSelector("dialog .problem");
    assert.equal(await page.$("dialog .primary:enabled"), null);
    await page.keyboard.press("Escape");
  }
  assert.deepEqual(await assertAgreement(page), expected);
});

test("a link asks for both of its files, and an unrelated file inherits nothing", async () => {
  const files = filesOf(48, 1);
  let page = await site.open();
  await exploreFiles(page, ...files);
  await rename(page, "B", "mine");
  const [expected, link] = [await screenOf(page), await fragment(page)];
  await setControl(page, "data", "digits");
  await setControl(page, "data", "file");
  assert.deepEqual(await screenOf(page), expected);

  page = await site.open(link);
  assert.match(await text(page, ".notice"), /the files “points.csv” and “points.txt”/);
  await (await page.$("#picker")).uploadFile(files[0]);
  await page.waitForSelector(".notice ::-p-text(also needs)");
  await exploreFiles(page, files[1]);
  assert.deepEqual(await screenOf(page), expected);

  page = await site.open(`${link}&clusters=3&find=card`);
  await exploreFiles(page, filesOf(48, 2, "other")[0]);
  assert.doesNotMatch(await fragment(page), /clusters=|find=/);
  assert.ok((await screenOf(page)).every(([, name]) => name === ""));
});

test("the exported map has a key, the clusters' shapes, and an ellipsis on a long name", async () => {
  const page = await site.open("", catchDownloads);
  await exploreFiles(page, ...filesOf(48, 1));
  await rename(page, "A", "<a name that is far too long for any map to show in full>");
  const svg = async () => String(await downloaded(page, () => press(page, "SVG")));
  assert.match(await svg(), /&lt;a name that is[^<]*…</);
  assert.equal((await svg()).match(/<(circle|polygon|rect|path)/g).length >= 48, true);
  await page.select("[data-control=colour] select", "2");
  await settled(page);
  for (const end of await page.$eval(".ramp", (key) => [key.firstChild.data, key.lastChild.data]))
    assert.ok((await svg()).includes(end), end);
});

test("names come back with a column that was left out, and the notice between offers Undo", async () => {
  const page = await site.open();
  await exploreFiles(page, ...filesOf(48, 1));
  await rename(page, "B", "mine");
  const expected = await screenOf(page);
  assert.equal(await page.$eval(".exercises", (section) => section.hidden), true);
  for (const role of ["skipped", "value"]) {
    await press(page, "Change how it is read");
    await (await page.waitForSelector("dialog [name='column 5']")).select(role);
    await page.locator("dialog .primary:enabled").click();
    await settled(page);
    assert.match(await text(page, ".notice-list"), role === "skipped" ? /put aside\.Undo/ : /^$/);
  }
  assert.deepEqual(await screenOf(page), expected);
});

test("a model is tried once, belongs to its own drop, and places a single point", async () => {
  const page = await site.open("", catchDownloads);
  const pick = async (...files) => (await page.$("#picker")).uploadFile(...files);
  await exploreFiles(page, ...filesOf(48, 1));
  await rename(page, "B", "mine");
  const model = scratchFile("my.model", await downloaded(page, () => press(page, "Save model")));
  await rename(page, "B", "later");
  await pick(model, ...filesOf(40, 3));
  await press(page, "Cancel");
  await click(page, "[data-pick=A]");
  assert.equal((await screenOf(page))[1][1], "later");

  await pick(model, scratchFile("one.csv", "a,b,c,d,e,f\n1,9,1,1,1,1\n"));
  await page.waitForSelector(".notice ::-p-text(cluster B, “mine”)");

  const unfit = (seed) => scratchFile("wide.csv", native(`generate --seed ${seed}`));
  await exploreFiles(page, unfit(1));
  await pick(model);
  await page.waitForSelector(".notice ::-p-text(If the next file)");
  await exploreFiles(page, unfit(2));
  assert.doesNotMatch(await text(page, ".notice-list"), /model/);
});
