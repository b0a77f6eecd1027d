/** What each release wrote opens whole. Searches may correct their answers, and everything else keeps its bits. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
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
  settled,
  startSite,
  text,
} from "./harness.js";
import { commandOutput, explored, observe, workOn } from "./released.js";
import { screenOf } from "./working.js";

const [FIRST, SECOND, THIRD] = ["245c07b", "8a36312", "6c17f72"];
const path = (name, release = FIRST) => `${root}tests/fixtures/${release}/${name}.json`;
const stored = (name, release) => JSON.parse(readFileSync(path(name, release), "utf8"));

let site;
before(async () => {
  site = await startSite();
});
after(() => site.close());

const typeOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/** Every field is still there, with its type. Null must stay null, and a list that had items must have some. */
function assertShape(found, expected, place) {
  assert.equal(typeOf(found), typeOf(expected), place);
  if (typeOf(expected) === "object")
    for (const key in expected) assertShape(found[key], expected[key], `${place}.${key}`);
  if (typeOf(expected) !== "array" || expected.length === 0) return;
  // These lists say what a search ran into, so they may be empty where they were not.
  assert.ok(found.length > 0 || /\.(warnings|moved|outliers)$/.test(place), `${place} is empty`);
  for (const item of found) {
    const model = expected.find((other) => typeOf(other) === typeOf(item)) ?? expected[0];
    assertShape(item, model, `${place}[]`);
  }
}

test("the check of shapes notices a field that is gone, null or emptied", () => {
  const expected = { sigma: 0.2, lambda: null, levels: [{ labels: [0] }] };
  assertShape({ ...expected, sigma: 0.3, added: 1 }, expected, "");
  for (const change of [{ sigma: null }, { sigma: undefined }, { lambda: 1 }, { levels: [] }, { levels: [{}] }])
    assert.throws(() => assertShape({ ...expected, ...change }, expected, ""));
});

for (const release of [FIRST, SECOND]) {
  test(`the command gives the JSON of ${release} for each method`, () => {
    for (const { data, line, output } of stored("commands", release)) {
      // These releases estimated the count by the eigengap alone, which can still be asked for.
      const isEstimated = output.method !== "auto" && line.startsWith("cluster") && !/--clusters|auto/.test(line);
      const found = commandOutput(data, isEstimated ? `${line} --eigengap` : line, {
        withAgreement: release !== FIRST,
      });
      if (line.includes("auto") || output.method === "auto") assertShape(found, output, line);
      else assert.deepEqual(found, output, line);
    }
  });
}

for (const release of [FIRST, SECOND, THIRD]) {
  test(`the links of ${release} open with the same settings, results and tables`, async () => {
    for (const { link, settings, sides, tables, ...more } of stored("links", release)) {
      const page = await site.open(link, catchDownloads);
      const found = await observe(page);
      const searches = ({ method }) => method === "auto" || /autosigma|clusters=estimate/.test(link);
      const isSearch = sides.some(searches) || link.includes("recipe=");
      assert.deepEqual(found.settings, { ...found.settings, ...settings }, link);
      const fixed = (side) => (searches(side) ? [side.method, side.labels.length] : side);
      assert.deepEqual(found.sides.map(fixed), sides.map(fixed), link);
      // A search's tables hold its clusters, which a later recipe may change.
      // Those of `explore` hold resampled cohesions and the map, and the last of `methods` has a row for `auto`.
      const kept = isSearch || link.includes("=explore") ? 0 : link.includes("=methods") ? -1 : undefined;
      assert.deepEqual(
        [found.tables.length, found.tables.slice(0, kept)],
        [tables.length, tables.slice(0, kept)],
        link,
      );
      for (const key in isSearch ? {} : more) assert.deepEqual(found[key], more[key], link);
      const isOutdated = (isSearch || link.includes("=methods")) && !link.includes(`recipe=${table.recipe}`);
      assert.match(await text(page, ".notice-list"), isOutdated ? /^[^×]*may differ\.×$/ : /^$/, link);
    }
  });
}

test("an exported result opens at its level, with its names and its selection", async () => {
  const page = await site.open();
  await exploreFiles(page, path("result", SECOND));
  assert.deepEqual(await explored(page), stored("result-shown", SECOND));
});

const fixture = (name, release = THIRD) => `${root}tests/fixtures/${release}/${name}`;

/** The present lab, with the state and data of a page that a release saved. */
function savedPage(release) {
  const [saved] = /<script type="application.json" id="saved">.*?<.script>/s.exec(
    readFileSync(fixture("saved-page.html", release), "utf8"),
  );
  const present = readFileSync(`${root}dist/subspace-lab.html`, "utf8");
  return pathToFileURL(
    scratchFile(
      "saved.html",
      present.replace(/<script>/, () => `${saved}<script>`),
    ),
  ).href;
}

test("the state and data of a saved page give the same results in the present lab", async () => {
  assert.deepEqual((await observe(await site.open(savedPage(SECOND)))).sides, stored("saved-page-shown", SECOND));
});

test("links and exported results with each kind of edit open whole", async () => {
  const { digits, carried } = stored("edited", THIRD);
  for (const [{ link, ...expected }, result] of [
    [digits, "result-digits.json"],
    [carried, "result.json"],
  ]) {
    const linked = await site.open(link, catchDownloads);
    assert.deepEqual(await workOn(linked), expected);
    // The link now has its labels, so it opens the same without the core of that release.
    assert.ok(await linked.$("script[src='released.js']"));
    await linked.reload();
    await settled(linked);
    assert.deepEqual([await workOn(linked), await linked.$("script[src='released.js']")], [expected, null]);
    const page = await site.open("", catchDownloads);
    await exploreFiles(page, fixture(result));
    assert.deepEqual(await workOn(page), expected);
  }
});

test("an edited link that names four files takes them in any order and grouping", async () => {
  const { link, ...expected } = stored("edited", THIRD).named;
  const [a, b, c, d] = ["points.csv", "points.txt", "more.csv", "more.txt"].map((name) => fixture(name));
  for (const groups of [[[d, a, c, b]], [[c], [b], [d], [a]], [[a, b], [d], [c]]]) {
    const page = await site.open(link, catchDownloads);
    for (const files of groups) {
      assert.equal(await page.$("[data-cluster]"), null);
      const asked = await text(page, ".notice-list");
      await (await page.$("#picker")).uploadFile(...files);
      await page.waitForFunction((asked) => document.querySelector(".notice-list").textContent !== asked, {}, asked);
      await settled(page);
    }
    assert.deepEqual(await workOn(page), expected);
  }
});

test("a saved model gives its labels and names", () => {
  const { labels, cluster_names } = JSON.parse(native(`predict ${fixture("named.model")} ${fixture("more.csv")}`));
  assert.deepEqual(labels, [0, 1, 2, 3, 0, 1, 2, 3]);
  assert.equal(cluster_names[3], "from the model");
});

test("a homework file goes into the table of a class", async () => {
  const page = await site.open("", catchDownloads);
  await (await page.$("#picker")).uploadFile(fixture("homework.html"));
  const table = String(await downloaded(page, () => press(page, "Table as CSV")));
  assert.match(table, /"Student one",.*"right","Still little better than a guess","A note, né <b>\."/);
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
  assert.match(await fragment(page), new RegExp(`&recipe=${table.recipe}&`));
});

test("a link with the present recipe opens without a note", async () => {
  assert.equal(await text(await site.open(`#v=1&recipe=${table.recipe}&right=auto`), ".notice-list"), "");
});

test("names from an earlier recipe are not put on the clusters of the present one", async () => {
  const page = await site.open("#v=1&recipe=2&chapter=explore&digits=01&names=%7B%22A%22:%22first%22%7D&pick=B");
  assert.deepEqual(new Set((await explored(page)).map((row) => row[1])), new Set([""]));
  assert.match(await text(page, ".notice-list"), /were left off: .first/);
});

test("edited clusters stay when the method runs again and finds others", async () => {
  const page = await site.open();
  await exploreFiles(page, path("result", SECOND));
  const before = await screenOf(page);
  await press(page, "Solve again");
  await settled(page);
  assert.deepEqual(await screenOf(page), before);
});
