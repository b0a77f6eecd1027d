/** The rest of the field on the page: more methods, a rule of one's own, gaps, the sandbox and the table of methods. */

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { delimiter } from "node:path";
import { after, before, test } from "node:test";
import { root } from "../../scripts/shell.js";
import {
  catchDownloads,
  downloaded,
  exploreFiles,
  fragment,
  native,
  nativeFolder,
  press,
  scratchFile,
  setControl,
  settled,
  shownMetrics,
  startSite,
  text,
} from "./harness.js";

let site;
before(async () => {
  site = await startSite();
  native("--version");
});
after(() => site.close());

const factsOn = (page) => page.$eval("article", (article) => article.facts);
const shell = (line) =>
  execSync(line, {
    cwd: root,
    env: { PATH: nativeFolder + delimiter + process.env.PATH },
    encoding: "utf8",
    stdio: "pipe",
  });

/** The CCR that each of the page's command lines gives. */
async function commanded(page) {
  const lines = (await page.$eval(".command textarea", (area) => area.value)).split("\n");
  return lines.map((line) => JSON.parse(shell(line)).metrics.ccr);
}

test("the command lines of the chapters on damage and motion give what their figures show", async () => {
  for (const [chapter, sides] of [
    ["damage", "plain flagged corrupted repaired fill keep"],
    ["motion", "scene fill keep"],
  ]) {
    const page = await site.open(`#chapter=${chapter}`);
    const facts = await factsOn(page);
    assert.deepEqual(
      await commanded(page),
      sides.split(" ").map((side) => facts[side === "scene" ? "ccr" : `${side}.ccr`]),
    );
  }
});

test("a rule with a mistake stays in its box and changes nothing, and the paper's formula gives the paper's result", async () => {
  const page = await site.open();
  const paper = await shownMetrics(page, "reweighted");
  await press(page, "Your own rule");
  async function enter(formula, until) {
    await setControl(page, "weights", formula);
    await page.waitForSelector(until);
    await settled(page);
  }
  await enter("1 / (abs(c) <b>", ".rule .problem:not(:empty)");
  assert.match(await text(page, ".rule .problem"), /character \d+ of 1 \/ \(abs\(c\) <▸b>/);
  assert.equal(await page.$eval(".rule input", (box) => box.value), "1 / (abs(c) <b>");
  assert.doesNotMatch(await fragment(page), /weights/);
  await enter("eps / (abs(c) + eps)", ".rule canvas:not([hidden])");
  assert.deepEqual(await shownMetrics(page, "reweighted"), paper);
  await enter("1", ".rule canvas:not([hidden])");
  const link = await fragment(page);
  const opened = await site.open(link);
  assert.deepEqual(await shownMetrics(opened, "reweighted"), await shownMetrics(opened, "two-step"));
});

test("what is drawn in the sandbox is in the link, and the command gives its clusters", async () => {
  const page = await site.open("#chapter=sandbox");
  await press(page, "Clear");
  await settled(page);
  assert.match(await text(page, ".caption"), /Draw some points/);
  const box = await (await page.$(".easel")).boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  async function drag(from, to) {
    await page.mouse.move(x + from[0], y + from[1]);
    await page.mouse.down();
    await page.mouse.move(x + to[0], y + to[1], { steps: 8 });
    await page.mouse.up();
    await settled(page);
  }
  await drag([-200, -100], [-40, -20]);
  await drag([200, -150], [40, -30]);
  const drawn = await fragment(page);
  assert.match(drawn, /drawing=\w+-\w+$/);
  assert.equal((await factsOn(page)).ccr, 1);
  await drag([-200, -100], [240, -180]);
  const [moved, facts] = [await fragment(page), await factsOn(page)];
  assert.ok(moved.length === drawn.length && facts.ccr < 1);
  assert.deepEqual(await commanded(page), [facts.ccr]);
  await page.keyboard.press("Delete");
  assert.equal((await fragment(page)).length, drawn.length - 4);
  assert.deepEqual(await factsOn(await site.open(moved)), facts);
});

test("the table of methods is the command's, but for the times", async () => {
  const page = await site.open("#left=k-subspaces&right=omp&sigma=0.3&affinity=0.9", catchDownloads);
  await press(page, "Table of methods");
  await page.locator("dialog [name=seeds]").fill("2");
  await page.locator("dialog [name=sweep]").fill("lambda=0.05,0.2");
  await page.locator("[aria-label='Settings of ssc']").fill("alpha=5 nonsense");
  await press(page, "Run");
  await page.waitForSelector("::-p-text(Write each setting of ssc as)");
  await page.locator("[aria-label='Settings of ssc']").fill("alpha=5");
  await press(page, "Run");
  await page.waitForSelector("::-p-text(The table is complete)", { timeout: 120_000 });
  const cellsOf = (line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/);
  const rows = (csv) =>
    csv
      .trim()
      .split("\n")
      .map((line) => cellsOf(line).slice(1).toSpliced(16, 2));
  const saved = rows(String(await downloaded(page, () => press(page, "CSV"))));
  assert.equal(saved.length, 11);
  assert.ok(await page.$("dialog img"));
  // `omp` keeps its own settings beside a method that needs σ.
  assert.equal(saved.find((row) => row[0] === "omp")[2], "1");
  assert.deepEqual(saved, rows(shell(await page.$eval("dialog textarea", (area) => area.value))));
});

test("tracks with gaps play in Explore, and an exported result keeps the gaps", async () => {
  const path = scratchFile("tracks.csv", native("generate --bodies 0.8,0.5,0.5,-0.1,-0.7,-0.6,1,0.4"));
  const page = await site.open("", catchDownloads);
  await (await page.$("#picker")).uploadFile(path);
  await page.locator('[name="Missing values"]').fill("keep");
  await page.locator("dialog .primary:enabled").click();
  await page.waitForSelector("[data-cluster]");
  await setControl(page, "clusters", 3);
  const facts = await factsOn(page);
  assert.ok(facts.ccr > 0.9 && (await page.$(".player:not([hidden])")));
  await press(page, "Export");
  const saved = await downloaded(page, () => press(page, "Result"));
  assert.ok(JSON.parse(saved).data.values.includes(null));
  const again = await site.open();
  await exploreFiles(again, scratchFile("result.json", saved));
  assert.deepEqual(await factsOn(again), facts);
});

test("a method without a graph can be explored", async () => {
  const page = await site.open("#chapter=explore&digits=012&method=k-means&clusters=3");
  assert.equal(await settled(page), "done");
  assert.equal((await page.$$("[data-cluster]")).length, 3);
});

test("the contents list every chapter, and open one", async () => {
  const page = await site.open();
  await press(page, "Contents");
  await page.waitForSelector("dialog a");
  const names = (selector) => page.$$eval(selector, (all) => all.map((link) => link.dataset.chapter));
  for (const column of ["first", "last"])
    assert.deepEqual(new Set(await names(`dialog section:${column}-child a`)), new Set(await names(".top nav a")));
  await page.click("dialog [data-chapter=sandbox]");
  await page.waitForSelector(".easel");
  assert.equal(await page.$("dialog"), null);
});

test("damage, the moving bodies and the sandbox's own strokes keep their bits", async () => {
  const page = await site.open("#chapter=sandbox&drawing=L1-C2");
  const outputs = [
    native("generate --outliers 0.2 --corrupted 0.1 --hidden 0.3"),
    native("generate --bodies 0.8,0.5,0.5,-0.1,-0.7,-0.6,1,0.4"),
    (await page.$eval(".command textarea", (area) => area.value)).split("|")[0],
  ];
  assert.deepEqual(
    outputs.map((output) => createHash("sha256").update(output).digest("hex").slice(0, 16)),
    ["c0921b4961c14e0d", "aac98711a8747aed", "3d218dfb1b56277f"],
  );
});
