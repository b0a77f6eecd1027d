import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import sirv from "sirv";
import { root } from "../../scripts/shell.js";
import { hashOf } from "../../www/base/sets.js";
import {
  catchDownloads,
  downloaded,
  fragment,
  listen,
  native,
  nativeFolder,
  openFiles,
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
});
after(() => site.close());

const HOSTILE = "<!--<script>document.title='x'<b>&amp;$&.csv";

async function copiedLink(page) {
  await press(page, "Copy link");
  return (await page.waitForSelector("dialog textarea")).evaluate((area) => area.value);
}

test("small data rides in the link, and the dialog says so", async () => {
  const page = await site.open();
  await openFiles(page, scratchFile(HOSTILE, native("generate --ambient 12 --density 2")));
  await setControl(page, "sigma", 0.2);
  const expected = await shownMetrics(page, "reweighted");
  assert.doesNotMatch(await fragment(page), /points=/);
  const link = await copiedLink(page);
  assert.match(await text(page, "dialog p"), /contains your data/);
  const opened = await site.open(link);
  assert.deepEqual(await shownMetrics(opened, "reweighted"), expected);
  assert.ok((await text(opened, ".prose")).includes(HOSTILE));
  assert.match(await text(await site.open(link.slice(0, -200)), ".notice.error"), /damaged/);
});

test("a link of version 1 with data in it still opens", async () => {
  const page = await site.open(
    "#v=1&chapter=lab&data=file&name=four.csv&fingerprint=a4df710bac727043&sigma=0.2&points=eJyrVspLzE1VslJQSssvLdJLLi5T0lFQSsnMTc0rzszPA0oYAflliTmlqcVATrShjoKBjgKI1ENlGsYC1eUkJqXmgNUZwCQNY2sBhagZ1w",
  );
  const { connectivity: _, ...released } = await shownMetrics(page, "reweighted");
  assert.deepEqual(released, { ccr: 1, dcr: 1 / 3, tdr: 1, ari: 1, nmi: 1 });
  await openFiles(page, scratchFile("four.csv", "x,y,label\n1,0,a\n1,0.1,a\n0,1,b\n0.1,1,b\n"));
  assert.match(await fragment(page), /fingerprint=a4df710bac727043/);
});

test("large data is named by its fingerprint and asked for", async () => {
  const [right, wrong] = [1, 2].map((seed) => scratchFile("points.csv", native(`generate --seed ${seed}`)));
  const page = await site.open();
  await openFiles(page, right);
  await setControl(page, "sigma", 0.3);
  const [expected, link] = [await shownMetrics(page, "reweighted"), await copiedLink(page)];
  assert.match(await text(page, "dialog p"), /too large for a link/);
  let opened = await site.open(link);
  assert.match(await text(opened, ".notice p"), /needs the file “points.csv” \(fingerprint [0-9a-f]{16}\)/);
  await openFiles(opened, right);
  assert.deepEqual(await shownMetrics(opened, "reweighted"), expected);
  assert.equal(await text(opened, ".notice-list"), "");
  opened = await site.open(link);
  await openFiles(opened, wrong);
  assert.match(await text(opened, ".notice p"), /not the data/);
});

test("a file that stays on the disk, and is held in single precision, has the fingerprint of its doubles", async () => {
  const [count, dimension] = [25_000, 256];
  const values = Float64Array.from({ length: count * dimension }, (_, k) => ((k * k) % 1013) / 8);
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${count}, ${dimension}), }`.padEnd(117);
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1");
  const page = await site.open("#v=1&chapter=lab&sigma=0.2");
  await (await page.$("#picker")).uploadFile(
    scratchFile("large.npy", Buffer.concat([start, Buffer.from(values.buffer)])),
  );
  await (await page.waitForSelector("dialog .primary:enabled")).click();
  await page.waitForFunction(() => location.hash.includes("fingerprint="));
  assert.match(
    await fragment(page),
    new RegExp(`fingerprint=${hashOf([[dimension], new Uint32Array(values.buffer)])}`),
  );
});

test("a hosted file loads at once from the same origin, and from another after a click", async (context) => {
  const [csv, files] = [native("generate"), sirv(`${root}dist`, { dev: true })];
  let requests = 0;
  const other = await listen((request, response) => {
    if (!request.url.endsWith("points.csv")) return files(request, response);
    requests++;
    response.setHeader("access-control-allow-origin", "*").end(csv);
  });
  context.after(other.close);
  const expected = JSON.parse(native("cluster - --sigma 0.1 --clusters 3", csv)).metrics;
  const page = await site.open(`#data=${other.origin}/points.csv`);
  assert.equal(requests, 0);
  await press(page, "Load it");
  await settled(page);
  assert.deepEqual(await shownMetrics(page, "reweighted"), expected);
  assert.deepEqual(
    await shownMetrics(await site.open(`${other.origin}/#data=sets/points.csv`), "reweighted"),
    expected,
  );
  assert.match(await text(await site.open("#data=missing.csv"), ".notice.error"), /answered 404/);
  assert.match(await text(await site.open("#data=javascript:window.alert(1)"), ".notice.error"), /http or https/);
});

test("later, long and impossible links each say so", async () => {
  assert.match(await text(await site.open("#v=2"), ".notice p"), /later version/);
  const long = await site.open("#density=1500");
  assert.equal(await long.$("[data-value]"), null);
  await press(long, "Run");
  await long.waitForSelector("html[data-state=running]");
  for (const [link, command] of [
    ["#density=50000", /too many for a tab.*subspace-lab generate/s],
    ["#chapter=epsilon&trials=100000&density=40", /hours.*subspace-lab experiment epsilon/s],
  ]) {
    assert.match(await text(await site.open(link), ".notice.error"), command);
  }
});

test("a saved page opens offline with its state and data, keeps names as text, and saves again", async () => {
  let page = await site.open("", catchDownloads);
  await openFiles(page, scratchFile(HOSTILE, native("generate")));
  await setControl(page, "sigma", 0.25);
  const expected = await shownMetrics(page, "reweighted");
  for (const _ of [1, 2]) {
    const file = scratchFile("saved.html", await downloaded(page, () => press(page, "Save as HTML")));
    page = await site.open(pathToFileURL(file).href, async (page) => {
      await catchDownloads(page);
      await page.setOfflineMode(true);
    });
    assert.deepEqual(await shownMetrics(page, "reweighted"), expected);
    assert.ok((await text(page, ".prose")).includes(HOSTILE));
  }
});

test("the command line that the page shows reproduces it", async () => {
  native("generate");
  const shell = (line) =>
    execSync(line, {
      cwd: root,
      encoding: "utf8",
      stdio: "pipe",
      env: { ...process.env, PATH: `${nativeFolder}:${process.env.PATH}` },
    });
  const commands = (page) => page.$eval(".command textarea", (area) => area.value.split("\n"));
  for (const link of [
    "#seed=4&left=omp&tau=1&clusters=estimate",
    "#data=r3&left=omp",
    "#data=digits&digits=47&pca=9&left=omp",
  ]) {
    const page = await site.open(link);
    const found = (await commands(page)).map((line) => JSON.parse(shell(line)).metrics);
    assert.deepEqual(found, [await shownMetrics(page, "omp"), await shownMetrics(page, "reweighted")]);
  }
  for (const link of [
    "lambda&sigma=0.3",
    "dual&y1=-1,0.5",
    "noise&trials=2&best=1",
    "epsilon&trials=2&dim=3",
    "recovery&trials=50&kf=1",
  ]) {
    const page = await site.open(`#chapter=${link}`, catchDownloads);
    const csv = await downloaded(page, () => page.click(".tools ::-p-text(CSV)"));
    assert.equal(shell((await commands(page)).at(-1)), String(csv));
  }
});
