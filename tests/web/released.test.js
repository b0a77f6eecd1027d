/** What 245c07b wrote opens whole. Searches may correct their answers, and everything else keeps its bits. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { root } from "../../scripts/shell.js";
import { catchDownloads, openFiles, startSite, text } from "./harness.js";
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
    assert.equal(await text(page, ".notice-list"), "", link);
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
