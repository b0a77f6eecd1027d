/** What 245c07b wrote opens whole. Searches may correct their answers, and everything else keeps its bits. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { root } from "../../scripts/shell.js";
import {
  catchDownloads,
  downloaded,
  fragment,
  openFiles,
  press,
  scratchFile,
  settled,
  startSite,
  text,
} from "./harness.js";
import { commandOutput, observe } from "./released.js";

const path = (name) => `${root}tests/fixtures/245c07b/${name}.json`;
const stored = (name) => JSON.parse(readFileSync(path(name), "utf8"));

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

/** Every field is still there, with its type. */
function assertShape(found, expected, place) {
  if (expected === null || found === null) return;
  assert.equal(typeof found, typeof expected, place);
  if (Array.isArray(expected)) for (const item of found) assertShape(item, expected[0] ?? null, `${place}[]`);
  else if (typeof expected === "object")
    for (const key in expected) assertShape(found[key], expected[key], `${place}.${key}`);
}

test("the command gives the same JSON for each method", () => {
  for (const { data, line, output } of stored("commands")) {
    if (line.includes("auto")) assertShape(commandOutput(data, line), output, line);
    else assert.deepEqual(commandOutput(data, line), output, line);
  }
});

test("links open with the same settings, results and tables", async () => {
  for (const { link, settings, sides, tables } of stored("links")) {
    const page = await site.open(link, catchDownloads);
    const found = await observe(page);
    const searches = ({ method }) => method === "auto" || link.includes("autosigma");
    assert.deepEqual(found.settings, { ...found.settings, ...settings }, link);
    const fixed = (side) => (searches(side) ? [side.method, side.labels.length > 0] : side);
    assert.deepEqual([found.sides.map(fixed), found.tables], [sides.map(fixed), tables], link);
    assert.match(await text(page, ".notice-list"), sides.some(searches) ? /^[^.]*may differ\.×$/ : /^$/, link);
  }
});

test("exported results open with their data and labels", async () => {
  for (const side of ["left", "right"]) {
    const page = await site.open();
    await openFiles(page, path(`result-${side}`));
    const { labels, metrics } = await page.$eval(`section[data-side=${side}]`, (panel) => panel.result);
    const { result } = stored(`result-${side}`);
    assert.deepEqual([labels, metrics.ccr], [result.labels, result.metrics.ccr]);
  }
});

test("a search's stored labels are shown, and exported again, until the user solves again", async () => {
  const saved = stored("result-right");
  saved.result.labels = saved.result.labels.map((_, i) => i % 2);
  const page = await site.open("", catchDownloads);
  const labels = () => page.$eval("section[data-side=right]", (panel) => panel.result.labels);
  await openFiles(page, scratchFile("result.json", JSON.stringify(saved)));
  assert.deepEqual(await labels(), saved.result.labels);
  await page.click("[data-side=right] [data-control=export] button");
  assert.deepEqual(JSON.parse(await downloaded(page, () => press(page, "Result"))).result, saved.result);
  await press(page, "Solve again");
  await settled(page);
  assert.notDeepEqual(await labels(), saved.result.labels);
  assert.match(await fragment(page), /&recipe=2&/);
});

test("a link with the present recipe opens without a note", async () => {
  assert.equal(await text(await site.open("#v=1&recipe=2&right=auto"), ".notice-list"), "");
});
