/** The chapter where a file lands. */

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

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

const rows = (page) => page.$$eval("[data-cluster]", (rows) => rows.map((row) => row.dataset.cluster));
async function click(page, selector) {
  await page.click(selector);
  await settled(page);
}

/** Three named groups, each high in a column of its own. */
const TABLE = ["sample,iron,zinc,lead,salt,class"]
  .concat(
    Array.from({ length: 90 }, (_, i) => {
      const values = [0, 1, 2, 3].map((j) => (2 + 5 * (j === i % 3) + Math.sin((i + 1) ** 2 * (j + 1))).toFixed(3));
      return [`<b>s${i}`, ...values, `kind ${i % 3}`].join();
    }),
  )
  .join("\n");

test("a file lands here, with its names, and its tables are the command's", async () => {
  const [page, path] = [await site.open("", catchDownloads), scratchFile("ores.csv", TABLE)];
  await exploreFiles(page, path);
  await setControl(page, "clusters", 3);
  assert.deepEqual(await rows(page), ["A", "B", "C"]);
  assert.match(await text(page, ".verdict"), /^3 clusters, as asked\. .* stable/);
  assert.match(await text(page, "[data-cluster=B]"), /high zinc.*<b>s\d/);
  assert.equal(await page.$eval("[data-metric=nmi]", (own) => own.textContent), "1.000");
  for (const [label, format] of [
    ["Points as CSV", "points"],
    ["Table as CSV", "clusters"],
  ])
    assert.equal(
      String(await downloaded(page, () => press(page, label))),
      native(`cluster ${path} --clusters 3 --format ${format}`),
    );
  const svg = String(await downloaded(page, () => press(page, "SVG")));
  assert.equal(svg.match(/<circle/g).length, 90);

  await page.type(".chosen-point input", "S41\n");
  await settled(page);
  assert.match(await text(page, ".chosen-point"), /<b>s41clusterC/);
  await click(page, "[data-pick='B:2']");
  assert.match(await text(page, "[data-selection]"), /^30 selected points/);
});

test("links, saved pages and exported results keep the level, the names and the selection", async () => {
  let page = await site.open("#chapter=explore&digits=0123", catchDownloads);
  const answer = await rows(page);
  await click(page, "[data-level]:last-child");
  const finer = await rows(page);
  assert.ok(finer.length > answer.length && answer.every((name) => finer.includes(name)));
  assert.match(await text(page, ".clusters"), /part of [A-Z]/);
  await page.type("[data-cluster=A] input", "<i>=round\n");
  await click(page, "[data-pick=B]");
  const seen = async (page) => [
    await rows(page),
    await page.$eval("[data-cluster=A] input", (box) => box.value),
    await text(page, "[data-selection] h3"),
  ];
  const [expected, link] = [await seen(page), await fragment(page)];
  assert.equal(expected[1], "<i>=round");
  const html = scratchFile("saved.html", await downloaded(page, () => press(page, "Save as HTML")));
  await press(page, "Export");
  const result = scratchFile("result.json", await downloaded(page, () => press(page, "Result")));
  for (const address of [link, `file://${html}`]) assert.deepEqual(await seen(await site.open(address)), expected);
  page = await site.open();
  await exploreFiles(page, result);
  assert.deepEqual(await seen(page), expected);

  await setControl(page, "clusters", 2);
  assert.deepEqual(await seen(page).then(([rows, name]) => [rows.length, name]), [2, ""]);
  await setControl(page, "clusters", "estimate");
  assert.equal((await seen(page))[1], "<i>=round");
});
