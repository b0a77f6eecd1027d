import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { after, before, test } from "node:test";
import { read } from "subspace-lab";
import { root } from "../../scripts/shell.js";
import {
  accept,
  catchDownloads,
  downloaded,
  fragment,
  native,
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

const fixture = (name) => `${root}tests/fixtures/formats/${name}`;
const pick = async (page, ...paths) => (await page.$("#picker")).uploadFile(...paths);
const understood = async (page) =>
  (await page.waitForSelector("dialog [role=status] strong")).evaluate((line) => line.textContent);
const problem = async (page) => (await page.waitForSelector("dialog .problem")).evaluate((line) => line.textContent);
const CLUSTER = "cluster - --method reweighted --sigma 0.1";

async function exported(page, what) {
  await page.click("[data-side=left] .tools button");
  return downloaded(page, () => press(page, what));
}

test("the API reads what the command reads", async () => {
  for (const name of ["compressed.mat", "named.npz", "book.xlsx"]) {
    const { points, labels } = await read(readFileSync(fixture(name)));
    assert.deepEqual(
      [points.flat(), labels],
      [
        [1, 0, 2, 3, 4, 0, 0, 5, 6, 7, 0, 8],
        [0, 0, 1, 1],
      ],
    );
  }
  assert.deepEqual((await read("id;x;y\na;1,5;2\nb;3;4\n")).names, ["a", "b"]);
  assert.ok(Number.isNaN((await read("1,2\n3,\n4,5")).points[1][1]));
});

test("the dialog shows what it understood, and each part can be changed", async () => {
  const page = await site.open();
  await pick(page, fixture("several.mat"));
  assert.match(await problem(page), /Several variables/);
  await page.select("select[name=Data]", "A");
  assert.match(await understood(page), /^4 points × 3 dimensions, without labels/);
  await page.select("select[name='Points are']", "columns");
  assert.match(await understood(page), /^3 points × 4 dimensions/);
  await accept(page);
  assert.match(
    await page.$eval(".command textarea", (area) => area.value),
    /several.mat --variable A --points columns/,
  );

  await pick(page, fixture("book.xlsx"));
  assert.match(await understood(page), /^4 points × 3 dimensions, in 2 labelled classes/);
  await page.select("[name='column 1']", "skipped");
  assert.match(await understood(page), /^4 points × 2 dimensions/);
  await press(page, "Cancel");
  await pick(page, fixture("points.npy"), fixture("labels.npy"));
  assert.match(await understood(page), /in 2 labelled classes/);
});

test("pasted cells without truth work in every view, and a bad file loses nothing", async () => {
  const cells = native("generate").replace(/,\w+$/gm, "").replaceAll(",", "\t");
  const page = await site.open();
  await page.evaluate((cells) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", cells);
    document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, cells);
  await understood(page);
  await accept(page);
  for (const view of ["graph", "space", "matrix", "embedding"]) {
    await page.click(`button[data-view=${view}]`);
    assert.equal(await settled(page), "done");
    const said = await text(page, ".scores > :not([hidden]), .legend");
    assert.match(said, /DCR.*(discovery|cluster found)/s);
    assert.doesNotMatch(said, /CCR|TDR|false disc|misclustered/);
  }
  const link = await fragment(page);
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["1,2\n3,4\n5\n"], "bad.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  });
  assert.match(await problem(page), /Row 3, column 2/);
  await press(page, "Cancel");
  assert.equal(await fragment(page), link);
  assert.deepEqual(await shownMetrics(page, "reweighted"), JSON.parse(native(CLUSTER, cells)).metrics);
});

test("images show by cluster and as sums, and tracks move until they are paused", async () => {
  const page = await site.open();
  await openFiles(page, fixture("images.zip"));
  await setControl(page, "clusters", "estimate");
  assert.match(await page.$eval(".viewer", (canvas) => canvas.ariaLabel), /^4 images in/);
  assert.match(await page.$eval(".strip:not([hidden])", (canvas) => canvas.ariaLabel), /times image/);
  await openFiles(page, fixture("motion.mat"));
  const picture = () => page.$eval(".viewer", (canvas) => canvas.toDataURL());
  await page.waitForFunction((still) => document.querySelector(".viewer").toDataURL() !== still, {}, await picture());
  await press(page, "Pause");
  const still = await picture();
  await settled(page);
  await settled(page);
  assert.equal(await picture(), still);
});

test("a dropped folder is read to its end, with its folders as labels", async () => {
  const folder = `${dirname(scratchFile("unused", ""))}/stripes`;
  // Chromium lists a folder a hundred entries at a time.
  for (const [name, count, pattern] of [
    ["across", 130, [1, 1, 0, 0]],
    ["down", 20, [1, 0, 1, 0]],
  ]) {
    mkdirSync(`${folder}/${name}`, { recursive: true });
    for (let k = 0; k < count; k++)
      writeFileSync(`${folder}/${name}/${k}.pgm`, `P2 2 2 255\n${pattern.map((on) => on * (50 + k)).join(" ")}\n`);
  }
  const page = await site.open();
  const session = await page.createCDPSession();
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await session.send("Input.dispatchDragEvent", { type, x: 700, y: 400, data });
  assert.match(await understood(page), /^150 /);
  await page.locator("dialog .primary").click();
  await page.waitForSelector("[data-cluster]");
  await page.click("::-p-text(Compare two methods)");
  await page.waitForSelector("[data-method=auto][data-metric=ccr][data-value]");
  assert.equal((await shownMetrics(page, "auto")).ccr, 1);
});

test("exports equal the command's, and the JSON opens again", async () => {
  const csv = native("generate")
    .replace(/^/gm, (_, at) => (at === 0 ? "name," : `=é${at},`))
    .replace(/=é\d+,$/, "");
  const page = await site.open("", catchDownloads);
  await openFiles(page, scratchFile("named.csv", csv));
  await setControl(page, "clusters", 4);
  assert.equal(String(await exported(page, "Labels")), native(`${CLUSTER} --clusters 4 --format csv`, csv));
  assert.equal(String(await exported(page, "Coefficients")), native(`${CLUSTER} --format mtx`, csv));
  assert.equal((await exported(page, "Picture")).toString("latin1", 1, 4), "PNG");
  const json = await exported(page, "Result");
  const opened = await site.open();
  await openFiles(opened, scratchFile("result.json", json));
  assert.deepEqual(await shownMetrics(opened, "reweighted"), JSON.parse(json).result.metrics);
  assert.match(await text(opened, ".follow > header"), /“=é\d+”/);
});

test("a result exported by version 1 still opens", async () => {
  const data = { name: "four.csv", dimension: 2, values: [1, 0, 1, 0.1, 0, 1, 0.1, 1], labels: [0, 0, 1, 1] };
  const saved = { format: "subspace-lab", version: 1, link: "#v=1&chapter=lab&data=file&sigma=0.2", data };
  const page = await site.open();
  await openFiles(page, scratchFile("result.json", JSON.stringify(saved)));
  const { connectivity: _, ...released } = await shownMetrics(page, "reweighted");
  assert.deepEqual(released, { ccr: 1, dcr: 1 / 3, tdr: 1, ari: 1, nmi: 1 });
});

test("the faces chapter runs on rendered heads and on a dropped file, as the command does", async () => {
  const page = await site.open("#chapter=faces&people=3&trials=2", catchDownloads);
  const table = async () => String(await downloaded(page, () => page.click(".chart .tools ::-p-text(CSV)")));
  assert.match(await text(page, ".samples h2"), /Rendered/);
  assert.equal(await table(), native("experiment faces --people 3 --trials 2"));
  const csv = native("generate");
  await openFiles(page, scratchFile("points.csv", csv));
  assert.equal(await table(), native("experiment faces -", csv));
});

test("missing values are offered in the preview, and the link keeps the choice and a chosen σ", async () => {
  const page = await site.open();
  await (await page.$("#picker")).uploadFile(`${root}tests/fixtures/brought/missing-cells.csv`);
  await (await page.waitForSelector("select[name='Missing values']")).select("drop");
  await page.waitForSelector("dialog ::-p-text(45 points)");
  await accept(page);
  assert.match(await fragment(page), /missing%22:%22drop.*&sigma=0\.\d+/);
});

test("the readers with large libraries work in wasm and in a saved page, and a spoilt file gets an error that names a remedy", async () => {
  const bytes = (name) => readFileSync(`${root}tests/fixtures/containers/${name}`);
  const { points } = await read(bytes("plain.csv"));
  for (const name of ["embeddings.parquet", "columns.feather", "latest-gzip.h5", "embeddings.safetensors"]) {
    assert.deepEqual((await read(bytes(name))).points, points, name);
    for (const share of [0.02, 0.9, 0.97]) {
      const spoilt = bytes(name);
      const at = Math.floor(share * spoilt.length);
      await read(spoilt.fill(255, at, at + 24)).catch(({ code, message }) => {
        assert.match(code, /^(bad-file|not-finite|too-large|empty-input)$/, `${name}: ${message}`);
        assert.doesNotMatch(message, /unreachable|panic/);
      });
    }
  }
  const saved = await site.open(`file://${root}dist/subspace-lab.html`);
  await openFiles(saved, `${root}tests/fixtures/programs/csr.h5ad`);
  assert.equal((await shownMetrics(saved, "auto")).ccr, 1);
});
