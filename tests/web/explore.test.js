/** The chapter where a file lands. */

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { root } from "../../scripts/shell.js";
import table from "../../www/base/table.json" with { type: "json" };
import {
  catchDownloads,
  downloaded,
  exploreFiles,
  fragment,
  native,
  openFiles,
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
  assert.match(await text(page, ".verdict"), /^3 clusters, as asked\. .* clear/);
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
  // A mark for each point, and one for each cluster in the key.
  assert.equal(svg.match(/<(circle|polygon)/g).length, 90 + 3);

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

test("a cube's pixels go to their places, also from a record that has only their names", async () => {
  const picture = (page) => page.$eval(".viewer", (canvas) => canvas.toDataURL());
  let page = await site.open("", catchDownloads);
  await exploreFiles(page, `${root}tests/fixtures/brought/cube.mat`);
  const mapped = await picture(page);
  await click(page, "[data-control=inplace] input");
  const placed = await picture(page);
  assert.notEqual(placed, mapped);
  await press(page, "Export");
  const saved = JSON.parse(await downloaded(page, () => press(page, "Result")));
  const { pixels, names } = saved.data;
  assert.deepEqual(
    names.map((_, i) => `row ${pixels[2 * i] + 1}, column ${pixels[2 * i + 1] + 1}`),
    names,
  );
  for (const without of ["pixels", "names"]) {
    const record = { ...saved, data: { ...saved.data, [without]: undefined } };
    page = await site.open();
    await exploreFiles(page, scratchFile("result.json", JSON.stringify(record)));
    assert.ok((await picture(page)) === placed, `without ${without}`);
  }
});

test("without labels nothing speaks of a truth, and the export says which number each letter is", async () => {
  const page = await site.open("", catchDownloads);
  await openFiles(page, scratchFile("bare.csv", TABLE.replaceAll(/,(class|kind \d)$/gm, "")));
  await setControl(page, "point", 3);
  const said = await text(page, ".scores > :not([hidden]), .legend, .follow > header, .inspector");
  assert.match(said, /DCR/);
  assert.doesNotMatch(said, /subspace \d|CCR|TDR|misclustered|(true|false) discovery/);
  const labels = await page.$eval("[data-side=left]", (side) => side.result.labels);
  assert.match(await text(page, ".follow > header"), new RegExp(`cluster ${"ABCDEFGHIJ"[labels[2]]} on the left`));
  await press(page, "Export");
  assert.match(await text(page, "dialog"), /A is 0, B is 1/);
});

test("a graph of similarities shows no image as a sum, and zooming a gallery leaves it full", async () => {
  const page = await site.open(`#recipe=${table.recipe}&data=digits&digits=012&left=reweighted&right=auto&view=items`);
  const said = await page.$$eval(".strip", (all) => all.map((own) => own.getAttribute("aria-label")));
  assert.match(said[0], /as a weighted sum/);
  assert.match(said[1], /is most like: image \d+,/);

  const inked = () =>
    page.$eval("[data-side=left] .viewer", (canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const pixels = new Uint32Array(data.buffer);
      return pixels.filter((pixel) => pixel >>> 24 > 0 && (pixel & 255) < 128).length / pixels.length;
    });
  const whole = await inked();
  for (const zoom of [2, 5]) {
    await page.evaluate((zoom) => location.assign(`${location.hash.replace(/&zoom=\d/, "")}&zoom=${zoom}`), zoom);
    await settled(page);
    assert.ok((await inked()) > whole / 2, `zoom ${zoom}`);
  }
});

test("the preview of a wide table shows its last column", async () => {
  const line = (i) => Array.from({ length: 300 }, (_, j) => (j < 299 ? Math.sin(i * j + i + j).toFixed(3) : i / 8));
  const page = await site.open();
  await (await page.$("#picker")).uploadFile(scratchFile("wide.csv", [3, 1, 7, 5].map(line).join("\n")));
  await page.waitForSelector("dialog tbody");
  assert.equal(await text(page, "dialog tbody td:last-child"), "0.375\n0.125\n0.875");
});

test("a large file gets a first look and then the whole answer, which only this chapter and `auto` take", async () => {
  const noise = (k) => [1, 2, 3].reduce((sum, j) => sum + ((43758.5 * Math.sin(3 * k + j)) % 1), 0);
  const line = (_, i) => [0, 1].map((j) => (9 * (i % 3 === j) + noise(2 * i + j) / 2).toFixed(4)).join();
  const page = await site.open();
  await page.evaluate(() => {
    window.verdicts = new Set();
    const note = () => window.verdicts.add(document.querySelector(".verdict")?.textContent);
    new MutationObserver(note).observe(document.body, { childList: true, subtree: true });
  });
  await exploreFiles(page, scratchFile("many.csv", Array.from({ length: 30_003 }, line).join("\n")));
  assert.match(await page.evaluate(() => [...window.verdicts].join()), /A first look at 700 of the 30,003 points/);
  assert.match(await text(page, "[data-cluster=C]"), /10,001/);
  await setControl(page, "method", "tsc");
  assert.match(await text(page, ".notices"), /too many for a tab with this chapter and method.*auto in Explore/);
});
